"""Physical constants that the settings and the models share."""

J_PER_KWH = 3.6e6
# A litre of water counts as a kilogram.
WATER_J_KG_K = 4190.0
MELTING_J_KG = 333_500.0
