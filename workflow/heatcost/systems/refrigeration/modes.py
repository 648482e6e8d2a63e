"""The maps of a heat pump of 1 kW at B0W35, for each of its sources and tasks.

A liquid source counts by its mean temperature. The water's flow is set so that it leaves at the
wanted temperature, which is therefore the maps' second axis. There are two exceptions. With CO₂,
hot water counts by its inlet. In cooling, the first axis is the chilled water and the second the
air or brine that takes the heat.
"""

from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.messages import InputError
from heatcost.systems.components.heat_pump import HeatPump
from heatcost.systems.refrigeration import performance, transcritical
from heatcost.systems.refrigeration.cycle import load_refrigerant, new_circuit, run_cycle
from heatcost.systems.refrigeration.performance import AIR_J_KG_K, PerformanceMap
from heatcost.systems.refrigeration.settings import AirCoil, GasCooler, Machine

LIQUID, AIR = range(2)
HEATING, HOT_WATER, BOTH, COOLING = range(4)
RATED_W = 1000.0
# EN 14511 cools the brine from 0 to −3 °C.
RATED_BRINE_C, RATED_SUPPLY_C = -1.5, 35.0

Maps = dict[tuple[int, int], PerformanceMap]


@lru_cache(maxsize=16)
def modes_of(machine: Machine, air: AirCoil | None, hot_water_c: float) -> NDArray[Any]:
    """Solve a `HeatPump` for each source and task. Runs share them, and must not change them."""
    approaches_k = {LIQUID: machine.evaporator_k} | ({AIR: air.approach_k} if air else {})
    if machine.gas_cooler:
        maps, source_w = _transcritical(machine, machine.gas_cooler, approaches_k, hot_water_c)
    else:
        maps, source_w = _subcritical(machine, approaches_k)
    modes = HeatPump.zeros(2 * 4).reshape(2, 4)
    for mode, found in maps.items():
        modes[mode].performance = found
    if air:
        in_contact_kg_s = source_w / air.approach_k / AIR_J_KG_K
        modes["frosting_kg_s"][AIR, :COOLING] = in_contact_kg_s / air.defrost_efficiency
    return modes


def _subcritical(machine: Machine, approaches_k: dict[int, float]) -> tuple[Maps, float]:
    """Solve the maps of a condensing cycle, and its source heat at B0W35 [W]."""
    per_litre = run_cycle(
        load_refrigerant(machine.refrigerant),
        new_circuit(machine, 1.0),
        RATED_BRINE_C - machine.evaporator_k,
        RATED_SUPPLY_C + machine.condenser_k,
        machine.compressor.max_speed_rpm,
    )
    swept_l_s = RATED_W / per_litre.condenser_w
    source_w, water_w_k = swept_l_s * per_litre.evaporator_w, RATED_W / machine.condenser_k
    solved = partial(performance.solved_map, machine, swept_l_s)
    # Against the water's mean temperature, the condenser has half the spread more to bridge.
    chiller_w_k = RATED_W / (machine.condenser_k + transcritical.HEATING_SPREAD_K / 2)
    maps: Maps = {}
    for side, approach_k in approaches_k.items():
        maps[side, HEATING] = maps[side, HOT_WATER] = solved(source_w / approach_k, water_w_k)
        maps[side, COOLING] = solved(chiller_w_k, source_w / approach_k)
    return maps, source_w


def _transcritical(
    machine: Machine, cooler: GasCooler, approaches_k: dict[int, float], hot_water_c: float
) -> tuple[Maps, float]:
    rated_path = transcritical.heating_path(RATED_SUPPLY_C)
    rated = transcritical.best_cycles(machine, cooler, rated_path, machine.compressor.max_speed_rpm)
    heat_w, taken_w = (
        float(np.interp(RATED_BRINE_C - machine.evaporator_k, transcritical.EVAPORATING_C, powers))
        for powers in (rated.gas_cooler_w, rated.evaporator_w)
    )
    if not heat_w > 0:
        raise InputError("heat_pump.gas_cooler: no pressure keeps its pinch_k at B0W35")
    swept_m3_s = RATED_W / heat_w
    source_w = swept_m3_s * taken_w
    axis_c = performance.LOWEST_INLET_C + performance.GRID_K * np.arange(performance.INLETS)
    paths = {
        HEATING: [transcritical.heating_path(supply_c) for supply_c in axis_c],
        HOT_WATER: [transcritical.through((1.0, inlet_c, hot_water_c)) for inlet_c in axis_c],
        BOTH: [transcritical.tripartite_path(cooler, one_c, hot_water_c) for one_c in axis_c],
    }
    maps = {
        (side, task): transcritical.transcritical_map(
            machine, cooler, paths[task], swept_m3_s, source_w / approach_k
        )
        for side, approach_k in approaches_k.items()
        for task in paths
    }
    return maps, source_w
