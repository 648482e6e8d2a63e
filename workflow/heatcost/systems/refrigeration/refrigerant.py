"""A refrigerant's properties, tabulated once from CoolProp, which is slow to import."""

from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray
from scipy.constants import zero_Celsius

from heatcost.arrays import Floats
from heatcost.files import file_hash
from heatcost.systems.caching import cached_arrays
from heatcost.systems.compiling import compiled
from heatcost.systems.settings.equipment import HIGHEST_CONDENSING_C
from heatcost.systems.structs import Struct

LOWEST_C = -55.0
TEMPERATURES = 124
SUPERHEATS = 49
SUPERHEAT_STEP_K = 2.5


class Refrigerant(Struct):
    """Tables by saturation temperature at the dew point. The vapour's are also by superheat."""

    step_k: float
    pressure_pa: Annotated[Floats, TEMPERATURES]
    liquid_j_kg: Annotated[Floats, TEMPERATURES]
    vapour_j_kg: Annotated[Floats, (TEMPERATURES, SUPERHEATS)]
    vapour_j_kg_k: Annotated[Floats, (TEMPERATURES, SUPERHEATS)]
    vapour_kg_m3: Annotated[Floats, (TEMPERATURES, SUPERHEATS)]


class Vapour(NamedTuple):
    enthalpy_j_kg: float
    entropy_j_kg_k: float
    density_kg_m3: float


@cache
def load_refrigerant(name: str) -> Refrigerant:
    def tabulate() -> dict[str, NDArray[Any]]:
        return {
            "table": np.frombuffer(cast("np.record", _tabulate(name)).tobytes(), np.uint8).copy()
        }

    origin = [version("CoolProp"), file_hash(Path(__file__)), name, HIGHEST_CONDENSING_C[name]]
    table = cached_arrays("refrigerants", origin, tabulate)["table"]
    return cast("Refrigerant", table.view((np.record, Refrigerant.dtype))[0])


def _tabulate(name: str) -> Refrigerant:
    import CoolProp

    state = CoolProp.AbstractState("HEOS", name)
    table: Refrigerant = Refrigerant.zeros(1)[0]
    table.step_k = (HIGHEST_CONDENSING_C[name] + 1 - LOWEST_C) / (TEMPERATURES - 1)
    for row in range(TEMPERATURES):
        saturation_k = zero_Celsius + LOWEST_C + row * table.step_k
        state.unspecify_phase()
        state.update(CoolProp.QT_INPUTS, 0, saturation_k)
        table.liquid_j_kg[row] = state.hmass()
        state.update(CoolProp.QT_INPUTS, 1, saturation_k)
        table.pressure_pa[row] = state.p()
        state.specify_phase(CoolProp.iphase_gas)
        for column in range(SUPERHEATS):
            if column:
                vapour_k = saturation_k + column * SUPERHEAT_STEP_K
                state.update(CoolProp.PT_INPUTS, table.pressure_pa[row], vapour_k)
            table.vapour_j_kg[row, column] = state.hmass()
            table.vapour_j_kg_k[row, column] = state.smass()
            table.vapour_kg_m3[row, column] = state.rhomass()
    return table


@compiled
def _row(fluid: Refrigerant, saturation_c: float) -> tuple[int, float]:
    place = (saturation_c - LOWEST_C) / fluid.step_k
    row = min(max(int(place), 0), TEMPERATURES - 2)
    return row, place - row


@compiled
def saturated(fluid: Refrigerant, table: Floats, saturation_c: float) -> float:
    """Interpolate one of the fluid's tables at a saturation temperature."""
    row, part = _row(fluid, saturation_c)
    return float(table[row] + part * (table[row + 1] - table[row]))


@compiled
def superheated(fluid: Refrigerant, saturation_c: float, superheat_k: float) -> Vapour:
    column = min(max(int(superheat_k / SUPERHEAT_STEP_K), 0), SUPERHEATS - 2)
    across = superheat_k / SUPERHEAT_STEP_K - column
    row, down = _row(fluid, saturation_c)
    return Vapour(
        _between(fluid.vapour_j_kg, row, down, column, across),
        _between(fluid.vapour_j_kg_k, row, down, column, across),
        _between(fluid.vapour_kg_m3, row, down, column, across),
    )


@compiled
def vapour_with(fluid: Refrigerant, saturation_c: float, table: Floats, value: float) -> Vapour:
    """Find the vapour whose enthalpy or entropy, whichever `table` holds, has this value.

    Slightly wet vapour, as propane gives when compressed, is extrapolated.
    """
    row, down = _row(fluid, saturation_c)
    column = 0
    while column < SUPERHEATS - 2 and _between(table, row, down, column, 1.0) < value:
        column += 1
    low, high = _between(table, row, down, column, 0.0), _between(table, row, down, column, 1.0)
    superheat_k = SUPERHEAT_STEP_K * (column + (value - low) / (high - low))
    return superheated(fluid, saturation_c, superheat_k)


@compiled
def _between(table: Floats, row: int, down: float, column: int, across: float) -> float:
    left = table[row, column] + down * (table[row + 1, column] - table[row, column])
    right = table[row, column + 1] + down * (table[row + 1, column + 1] - table[row, column + 1])
    return float(left + across * (right - left))
