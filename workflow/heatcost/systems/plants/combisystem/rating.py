"""A heat pump at its rating points, as on a test bench."""

import math

import numpy as np

from heatcost.systems.components.heat_pump import Operation, new_heat_pump, operation_for
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.refrigeration.performance import humidity_kg_kg
from heatcost.systems.settings import equipment

# Air, its relative humidity, and the water's outlet. EN 14511 has a wet bulb of 1 °C at 2 °C;
# the humidity at −12 °C is an assumption.
RATING_POINTS = {"a2w35": (2.0, 0.84, 35.0), "am12w35": (-12.0, 0.75, 35.0)}


def rating(
    settings: equipment.HeatPump, air_c: float, relative_humidity: float, outlet_c: float
) -> Operation:
    """Find the steady operation at full speed, with defrosting, for a water outlet temperature."""
    pump = new_heat_pump(settings, 1.0)
    humidity = float(humidity_kg_kg(np.array(air_c), relative_humidity))
    inlet_c = outlet_c
    for _ in range(10):
        found = operation_for(pump, air_c, humidity, inlet_c, math.inf)
        inlet_c = outlet_c - found.heat_w / (pump.water_kg_s * WATER_J_KG_K)
    return found


def rated_indicators(settings: equipment.HeatPump) -> dict[str, tuple[float, str]]:
    """Calculate capacity and COP, with the fan, at the rating points within the limits."""
    figures = {}
    for name, point in RATING_POINTS.items():
        found = rating(settings, *point)
        if found.margin_k >= 0:
            electric_w = found.compressor_w + settings.scale * settings.fan_w
            figures[f"capacity_{name}_kw"] = (found.heat_w / 1000, "kW")
            figures[f"cop_{name}"] = (found.heat_w / electric_w, "-")
    return figures
