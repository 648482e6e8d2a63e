"""The published studies that heatcost reproduces, each in a folder of its own."""
