"""Pieper et al. 2018: the audit of its table of specific costs, and of its statements."""
