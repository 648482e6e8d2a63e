"""TRI-HP D1.4: the audit of its cost correlations, and its figures."""
