"""The plants that a scenario can name as its `system`."""
