"""The work of each job: read what earlier stages left, call the package, and save the outcome."""
