"""A study's settings: what they may be, and loading them."""
