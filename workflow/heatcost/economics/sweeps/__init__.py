"""Sizing sweeps: the designs of a scenario, and which of them is best."""
