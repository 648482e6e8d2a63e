"""The settings that the plants share."""
