"""What moved since a release, and why."""
