"""What the artefacts may show of private files. docs/disclosure.md states the rules."""
