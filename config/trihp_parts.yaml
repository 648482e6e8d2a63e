# The parts of TRI-HP D1.4 with their prices, and none of its scenarios or comparisons.
# docs/scenarios.md shows how to make your own scenario from them.
include: [trihp_physics_parts.yaml, trihp_pricing_parts.yaml]
