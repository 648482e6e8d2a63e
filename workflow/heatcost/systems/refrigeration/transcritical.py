"""The transcritical CO₂ cycle, whose gas cooler is solved by its pinch at the best pressure."""

from typing import NamedTuple

import numpy as np
from scipy.constants import zero_Celsius

from heatcost.arrays import Floats
from heatcost.systems.caching import Arrays, cached_table
from heatcost.systems.refrigeration import performance
from heatcost.systems.refrigeration.cycle import LEAST_EFFICIENCY
from heatcost.systems.refrigeration.performance import GRID_K, PerformanceMap
from heatcost.systems.refrigeration.settings import GasCooler, Machine

# The pressure stays above the critical 73.8 bar.
PRESSURES_BAR = np.arange(75.0, 141.0, 1.5)
EVAPORATING_C = np.arange(-45.0, 26.0, 2.5)
GAS_C = np.arange(0.0, 120.0, 0.25)
POINTS_IN_A_SECTION = 13
HEATING_SPREAD_K = 5.0


class WaterPath(NamedTuple):
    """The water's temperature where the CO₂ has these shares of its heat still to give."""

    shares: Floats
    water_c: Floats


class Cycles(NamedTuple):
    """One for each of `EVAPORATING_C`, per m³/s swept. All is zero where no pressure will do."""

    evaporator_w: Floats
    gas_cooler_w: Floats
    compressor_w: Floats
    shell_loss_w: Floats
    pressure_bar: Floats


def through(*sections: tuple[float, float, float]) -> WaterPath:
    """Join a gas cooler's sections from the cold end: each a share of heat, inlet and outlet."""
    ends = np.cumsum([0.0, *(share for share, _, _ in sections)])
    return WaterPath(
        np.linspace(ends[:-1], ends[1:], POINTS_IN_A_SECTION, axis=1).ravel(),
        np.concatenate(
            [np.linspace(cold_c, hot_c, POINTS_IN_A_SECTION) for _, cold_c, hot_c in sections]
        ),
    )


def heating_path(supply_c: float) -> WaterPath:
    return through((1.0, supply_c - HEATING_SPREAD_K, supply_c))


def tripartite_path(cooler: GasCooler, heating_c: float, hot_water_c: float) -> WaterPath:
    """The hot water is preheated to the heating's return, and reheated from there."""
    cold_c, share = cooler.preheater_inlet_c, cooler.hot_water_share
    return_c = heating_c - HEATING_SPREAD_K
    warm_c = min(max(return_c, cold_c), hot_water_c)
    preheated = share * (warm_c - cold_c) / (hot_water_c - cold_c)
    return through(
        (preheated, cold_c, warm_c),
        (1 - share, return_c, heating_c),
        (share - preheated, warm_c, hot_water_c),
    )


def best_cycles(machine: Machine, cooler: GasCooler, path: WaterPath, speed_rpm: float) -> Cycles:
    """Find the gas cooler pressure with the highest COP, for each evaporating temperature.

    The CO₂ leaves as cold as it can while it stays `pinch_k` above the water everywhere. The
    compressor has pistons, and so no built-in volume ratio.
    """
    fluid, compressor = _properties(machine.superheat_k), machine.compressor
    at_speed = 1 - compressor.speed_loss * np.log(speed_rpm / compressor.best_speed_rpm) ** 2
    peak = compressor.isentropic_efficiency * compressor.inverter_efficiency
    efficiency = max(peak * at_speed, LEAST_EFFICIENCY)
    lost = compressor.shell_loss_share * (1 - efficiency)

    # The axes are the evaporating temperature, the pressure and the place in the gas cooler.
    suction_j_kg = fluid["suction_j_kg"][:, None]
    work_j_kg = (fluid["isentropic_j_kg"] - suction_j_kg) / efficiency
    discharge_j_kg = suction_j_kg + (1 - lost) * work_j_kg
    least_j_kg = _gas_j_kg(fluid, path.water_c + cooler.pinch_k)
    spare_j_kg = discharge_j_kg[..., None] - least_j_kg
    heat_j_kg = (spare_j_kg / np.maximum(1 - path.shares, 1e-9)).min(axis=2)
    taken_j_kg = suction_j_kg - (discharge_j_kg - heat_j_kg)

    works = (heat_j_kg > 0) & (taken_j_kg > 0) & (cooler.max_pressure_bar >= PRESSURES_BAR)
    best = np.arange(len(EVAPORATING_C)), np.where(works, heat_j_kg / work_j_kg, 0).argmax(axis=1)
    pressure_bar = PRESSURES_BAR[best[1]]
    ratio = pressure_bar / fluid["suction_bar"]
    filling = compressor.volumetric_efficiency - compressor.leakage * (ratio - 1)
    flow_kg_s = works[best] * fluid["suction_kg_m3"] * np.maximum(filling, LEAST_EFFICIENCY)
    flow_kg_s *= speed_rpm / compressor.max_speed_rpm
    return Cycles(
        evaporator_w=flow_kg_s * taken_j_kg[best],
        gas_cooler_w=flow_kg_s * heat_j_kg[best],
        compressor_w=flow_kg_s * work_j_kg[best],
        shell_loss_w=flow_kg_s * work_j_kg[best] * lost,
        pressure_bar=works[best] * pressure_bar,
    )


def transcritical_map(
    machine: Machine,
    cooler: GasCooler,
    paths: list[WaterPath],
    swept_m3_s: float,
    source_w_k: float,
) -> PerformanceMap:
    """Solve the map of a CO₂ heat pump. `paths` has one for each place on its second axis."""
    found = PerformanceMap.blank()
    sources_c = performance.LOWEST_SOURCE_C + GRID_K * np.arange(performance.SOURCES)
    for speed, speed_rpm in enumerate(performance.speeds_of(machine.compressor)):
        for place, path in enumerate(paths):
            cycles, at = best_cycles(machine, cooler, path, speed_rpm), np.s_[:, place, speed]
            needed_c = EVAPORATING_C + swept_m3_s * cycles.evaporator_w / source_w_k
            free_c = np.interp(sources_c, np.maximum.accumulate(needed_c), EVAPORATING_C)
            found.evaporating_c[at] = settled_c = free_c.clip(max=machine.max_evaporating_c)
            for table, per_swept_w in (
                (found.evaporator_w, cycles.evaporator_w),
                (found.condenser_w, cycles.gas_cooler_w),
                (found.compressor_w, cycles.compressor_w),
                (found.shell_loss_w, cycles.shell_loss_w),
            ):
                table[at] = swept_m3_s * np.interp(settled_c, EVAPORATING_C, per_swept_w)
            margin_k = settled_c - machine.min_evaporating_c
            found.margin_k[at] = np.where(found.condenser_w[at] > 0, margin_k, -100.0)
    found.saturated_kg_kg = performance.frost_humidity_kg_kg(found.evaporating_c)
    return found


def _gas_j_kg(fluid: Arrays, gas_c: Floats) -> Floats:
    """Interpolate the enthalpy at these temperatures, for each pressure."""
    place = np.interp(gas_c, GAS_C, np.arange(len(GAS_C)))
    below = place.astype(int).clip(max=len(GAS_C) - 2)
    colder, warmer = fluid["gas_j_kg"][:, below], fluid["gas_j_kg"][:, below + 1]
    return np.asarray(colder + (place - below) * (warmer - colder))


@cached_table("refrigerants", "CoolProp")
def _properties(superheat_k: float) -> Arrays:
    from CoolProp.CoolProp import PropsSI

    def of(wanted: str, pressure_pa: Floats, given: str, values: Floats) -> Floats:
        pressure_pa, values = np.broadcast_arrays(pressure_pa, values)
        found = PropsSI(wanted, "P", pressure_pa.ravel(), given, values.ravel(), "R744")
        return np.asarray(found).reshape(values.shape)

    high_pa, evaporating_k = 1e5 * PRESSURES_BAR, EVAPORATING_C + zero_Celsius
    low_pa = PropsSI("P", "T", evaporating_k, "Q", 1, "R744")
    suction = {name: of(name, low_pa, "T", evaporating_k + superheat_k) for name in "HSD"}
    return {
        "suction_bar": low_pa / 1e5,
        "suction_j_kg": suction["H"],
        "suction_kg_m3": suction["D"],
        "isentropic_j_kg": of("H", high_pa, "S", suction["S"][:, None]),
        "gas_j_kg": of("H", high_pa[:, None], "T", GAS_C + zero_Celsius),
    }
