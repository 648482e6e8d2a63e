"""SCOP and SEER from part-load tests, by the bin method of EN 14825 (D1.2, 13 and 14)."""
