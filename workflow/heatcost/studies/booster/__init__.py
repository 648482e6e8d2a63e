"""A heat pump on waste water against a gas boiler, after Hervás-Blasco et al. 2017."""
