"""Simulating buildings and their plants through a year. Nothing here knows of money."""
