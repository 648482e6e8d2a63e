"""The block's heat pump at its rating points, as on a test bench."""

import math
from typing import Any

from numpy.typing import NDArray

from heatcost.systems.components.heat_pump import Operation, operation_for
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.refrigeration import modes

# The CO₂ unit's tests had cold water of 10 to 20 °C.
COLD_WATER_C = 15.0


def modes_for(settings: BlockOfFlats, hot_water_c: float | None = None) -> NDArray[Any]:
    supply_c = hot_water_c or settings.hot_water_tank.supply_c
    return modes.modes_of(settings.heat_pump.machine, settings.air, supply_c)


def at_b0w35(settings: BlockOfFlats) -> Operation:
    """Find the operation at B0W35 and full speed, per kW of capacity."""
    mode = modes_for(settings)[modes.LIQUID, modes.HEATING]
    return operation_for(mode, modes.RATED_BRINE_C, 0.0, modes.RATED_SUPPLY_C, math.inf)


def making_hot_water(settings: BlockOfFlats, supply_c: float) -> Operation:
    """Find the operation for hot water from brine at 0 °C at full speed, per kW of capacity."""
    is_transcritical = settings.heat_pump.gas_cooler is not None
    found = modes_for(settings, supply_c if is_transcritical else None)
    water_c = COLD_WATER_C if is_transcritical else supply_c
    mode = found[modes.LIQUID, modes.HOT_WATER]
    return operation_for(mode, modes.RATED_BRINE_C, 0.0, water_c, math.inf)


def rated_indicators(settings: BlockOfFlats) -> dict[str, tuple[float, str]]:
    """Calculate the compressor's COP at the rating points within the operating limits."""
    points = {
        "cop_b0w35": at_b0w35(settings),
        "cop_hot_water_60": making_hot_water(settings, 60.0),
        "cop_hot_water_65": making_hot_water(settings, 65.0),
    }
    return {
        name: (one.heat_w / one.compressor_w, "-") for name, one in points.items() if one.heat_w > 0
    }
