"""A block of flats with a heat pump, PV and a battery: the systems of TRI-HP D1.4."""
