"""Time series: when each row holds, and the mean power of each step."""
