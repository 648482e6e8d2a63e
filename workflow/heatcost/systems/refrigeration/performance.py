"""A heat pump's steady map, solved from its cycle and exchangers before the year begins."""

import math
from functools import lru_cache
from typing import Annotated

import numpy as np

from heatcost.arrays import Floats
from heatcost.systems.compiling import compiled
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.refrigeration.cycle import (
    LOWEST_C,
    TEMPERATURES,
    Circuit,
    Powers,
    Refrigerant,
    load_refrigerant,
    new_circuit,
    run_cycle,
)
from heatcost.systems.refrigeration.settings import CompressorDesign, Machine
from heatcost.systems.refrigeration.settings import HeatPump as HeatPumpSettings
from heatcost.systems.structs import Struct

# Near 0 °C, at sea level.
AIR_KG_M3 = 1.27
AIR_J_KG_K = 1006.0
AIR_PRESSURE_PA = 101_325.0

GRID_K = 2.5
LOWEST_SOURCE_C, SOURCES = -40.0, 33
LOWEST_INLET_C, INLETS = 5.0, 35
SPEEDS = 6
Table = Annotated[Floats, (SOURCES, INLETS, SPEEDS)]

SETTLED_K = 1e-3
MOST_ROUNDS = 200


class PerformanceMap(Struct):
    """By the source's temperature, that of the water entering the condenser, and the speed.

    `margin_k` is the distance to the nearer operating limit, and negative beyond it.
    `saturated_kg_kg` is the water that air holds over ice at the evaporating temperature.
    """

    evaporator_w: Table
    condenser_w: Table
    compressor_w: Table
    shell_loss_w: Table
    evaporating_c: Table
    saturated_kg_kg: Table
    margin_k: Table


class Exchangers(Struct):
    """Each passes its `…_w_k` times the difference between the refrigerant and the inflow."""

    source_w_k: float
    sink_w_k: float
    min_evaporating_c: float
    max_evaporating_c: float
    min_condensing_c: float
    max_condensing_c: float


def air_in_contact_kg_s(settings: HeatPumpSettings) -> float:
    """Calculate the equivalent air flow that would leave at the evaporating temperature."""
    flow_w_k = settings.air_flow_m3_s * AIR_KG_M3 * AIR_J_KG_K
    return settings.scale * _passed_w_k(settings.evaporator_w_k, flow_w_k) / AIR_J_KG_K


def humidity_kg_kg(air_c: Floats, relative_humidity: Floats | float) -> Floats:
    """Calculate the mass of water per dry air, with Magnus's formula over liquid water."""
    vapour_pa = relative_humidity * 611.2 * np.exp(17.62 * air_c / (243.12 + air_c))
    return np.asarray(0.622 * vapour_pa / (AIR_PRESSURE_PA - vapour_pa))


def frost_humidity_kg_kg(surface_c: Floats) -> Floats:
    """Calculate the mass of water per dry air that is saturated over ice."""
    over_ice = 22.46 * surface_c / (272.62 + surface_c) - 17.62 * surface_c / (243.12 + surface_c)
    return humidity_kg_kg(surface_c, np.exp(over_ice))


@lru_cache(maxsize=32)
def performance_map(settings: HeatPumpSettings) -> PerformanceMap:
    """Solve an air-source heat pump's steady operation over the whole grid of its map."""
    water_w_k = settings.water_flow_kg_s * WATER_J_KG_K
    source_w_k = air_in_contact_kg_s(settings) * AIR_J_KG_K
    sink_w_k = settings.scale * _passed_w_k(settings.condenser_w_k, water_w_k)
    swept_l_s = settings.scale * settings.compressor.swept_l_s
    return solved_map(settings, swept_l_s, source_w_k, sink_w_k)


def speeds_of(compressor: CompressorDesign) -> Floats:
    return np.linspace(compressor.min_speed_rpm, compressor.max_speed_rpm, SPEEDS)


def solved_map(
    settings: HeatPumpSettings | Machine, swept_l_s: float, source_w_k: float, sink_w_k: float
) -> PerformanceMap:
    """Solve the map of a condensing cycle with a compressor and two exchangers of these sizes."""
    fluid, circuit = load_refrigerant(settings.refrigerant), new_circuit(settings, swept_l_s)
    exchangers = Exchangers.of(settings, source_w_k=source_w_k, sink_w_k=sink_w_k)
    found = PerformanceMap.blank()
    _fill(found, fluid, circuit, exchangers, speeds_of(settings.compressor))
    found.saturated_kg_kg = frost_humidity_kg_kg(found.evaporating_c)
    return found


def _passed_w_k(ua_w_k: float, flow_w_k: float) -> float:
    """Effectiveness times capacity flow, against a refrigerant at one temperature."""
    return -flow_w_k * math.expm1(-ua_w_k / flow_w_k)


@compiled
def _fill(
    found: PerformanceMap,
    fluid: Refrigerant,
    circuit: Circuit,
    exchangers: Exchangers,
    speeds_rpm: Floats,
) -> None:
    for source in range(SOURCES):
        source_c = LOWEST_SOURCE_C + GRID_K * source
        for speed in range(SPEEDS):
            evaporating_c, condensing_c = source_c, LOWEST_INLET_C
            for inlet in range(INLETS):
                inlet_c = LOWEST_INLET_C + GRID_K * inlet
                powers, evaporating_c, condensing_c = settle(
                    fluid,
                    circuit,
                    exchangers,
                    speeds_rpm[speed],
                    (source_c, inlet_c),
                    (evaporating_c, condensing_c + GRID_K),
                )
                at = source, inlet, speed
                found.evaporator_w[at] = powers.evaporator_w
                found.condenser_w[at] = powers.condenser_w
                found.compressor_w[at] = powers.compressor_w
                found.shell_loss_w[at] = powers.shell_loss_w
                found.evaporating_c[at] = evaporating_c
                found.margin_k[at] = min(
                    evaporating_c - exchangers.min_evaporating_c,
                    exchangers.max_condensing_c - condensing_c,
                )


@compiled
def settle(
    fluid: Refrigerant,
    circuit: Circuit,
    exchangers: Exchangers,
    speed_rpm: float,
    inflows_c: tuple[float, float],
    guess_c: tuple[float, float],
) -> tuple[Powers, float, float]:
    """Find the saturation temperatures at which both exchangers pass the cycle's heat.

    Valves hold the evaporator below its highest temperature, and the condenser above its lowest.
    """
    source_c, inlet_c = inflows_c
    evaporating_c, condensing_c = guess_c
    highest_c = LOWEST_C + fluid.step_k * (TEMPERATURES - 1)
    for _ in range(MOST_ROUNDS):
        evaporating_c = min(max(evaporating_c, LOWEST_C), exchangers.max_evaporating_c)
        condensing_c = max(condensing_c, exchangers.min_condensing_c)
        powers = run_cycle(fluid, circuit, evaporating_c, min(condensing_c, highest_c), speed_rpm)
        source_k = powers.evaporator_w / exchangers.source_w_k
        sink_k = powers.condenser_w / exchangers.sink_w_k
        needed_c = min(max(source_c - source_k, LOWEST_C), exchangers.max_evaporating_c)
        # The vapour's density, and so the heat, rises by about 3.5 % a kelvin: Newton's step.
        evaporator_off_k = (needed_c - evaporating_c) / (1 + 0.035 * abs(source_k))
        condenser_off_k = max(inlet_c + sink_k, exchangers.min_condensing_c) - condensing_c
        if abs(evaporator_off_k) + abs(condenser_off_k) < SETTLED_K:
            break
        evaporating_c += evaporator_off_k
        condensing_c += condenser_off_k / (1 + 0.01 * abs(sink_k))
    return powers, evaporating_c, condensing_c
