"""A solar and air-source combisystem, after Poppi et al. 2016."""
