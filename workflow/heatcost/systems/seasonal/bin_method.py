"""The bin method of EN 14825. Declared values that cannot be right raise an `InputError`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields

import numpy as np

from heatcost.arrays import Floats
from heatcost.messages import InputError, listing
from heatcost.systems.seasonal.seasons import COOLING, HEATING, Season

HEATING_TESTS_C = (-7, 2, 7, 12)
COOLING_TESTS_C = (35, 30, 25, 20)
DEFAULT_DEGRADATION = 0.9
# A capacity within this share above the load counts as meeting it without cycling.
CAPACITY_TOLERANCE = 0.1
# Wide bounds, to catch a slipped decimal mark or W for kW.
MOST_EFFICIENCY = 40
CAPACITY_OVER_LOAD = (0.5, 100)
HIGHEST_BIVALENT_C = 7


@dataclass(frozen=True)
class PartLoad:
    """One declared test of a unit.

    Attributes
    ----------
    outdoor_c : Outdoor temperature of the test [°C].
    capacity_kw : Heating or cooling capacity [kW].
    efficiency : COP or EER [-].
    degradation : Degradation coefficient for cycling, Cdh or Cdc [-].
    """

    outdoor_c: float
    capacity_kw: float
    efficiency: float
    degradation: float = DEFAULT_DEGRADATION


@dataclass(frozen=True)
class IdlePower:
    """The electric power with the compressor at rest [W]: Poff, PTO, PSB and PCK, in this order."""

    off_w: float
    thermostat_off_w: float
    standby_w: float
    crankcase_w: float


def scop(
    design_load_kw: float,
    tests: Sequence[PartLoad],
    *,
    bivalent: PartLoad,
    limit: PartLoad,
    idle: IdlePower,
    climate: str = "average",
    reversible: bool = True,
) -> float:
    """Calculate the seasonal COP by the bin method of EN 14825 (D1.2, Equation 13).

    Parameters
    ----------
    design_load_kw : Heating load at the climate's design temperature [kW].
    tests : Those at -7, 2, 7 and 12 °C, as far as season and unit reach, and optionally at -15 °C.
    bivalent, limit : The tests at Tbiv and TOL. One below the design temperature is taken to be at
        it, which is where the standard has it made.
    idle : The electric power with the compressor at rest.
    climate : `average`, `warmer` or `colder`.
    reversible : Whether the unit also cools. If not, its hours in off mode count too.

    Returns
    -------
    The SCOP [-], with an electric heater for what the heat pump cannot supply.
    """
    if climate not in HEATING:
        raise InputError(f"climate '{climate}' is none of {listing(list(HEATING))}")
    if not limit.outdoor_c <= bivalent.outdoor_c <= HIGHEST_BIVALENT_C:
        raise InputError(
            f"Tbiv {bivalent.outdoor_c:g} °C is not between TOL {limit.outdoor_c:g} °C and "
            f"{HIGHEST_BIVALENT_C} °C"
        )
    season = HEATING[climate]
    coldest_c = max(limit.outdoor_c, season.design_c)
    regular = {test.outdoor_c: test for test in tests if test.outdoor_c >= coldest_c}
    _require([at for at in HEATING_TESTS_C if at >= coldest_c], regular)
    by_outdoor_c = {coldest_c: limit, max(bivalent.outdoor_c, coldest_c): bivalent, **regular}
    _check(season, design_load_kw, by_outdoor_c, covered_from_c=bivalent.outdoor_c)
    outdoor_c, capacity_kw, cop = _at_load(season, design_load_kw, by_outdoor_c)

    bins_c = season.bins_c
    last_slope = (cop[-1] - cop[-2]) / (outdoor_c[-1] - outdoor_c[-2])
    bin_cop = np.interp(bins_c, outdoor_c, cop) + last_slope * (bins_c - outdoor_c[-1]).clip(min=0)
    if bin_cop[-1] <= 0:
        raise InputError("the COP falls so steeply from 7 to 12 °C that it has no value at 15 °C")
    load_kw = design_load_kw * season.part_load(bins_c)
    # From Tbiv up the unit meets the load by definition, however its capacities were rounded.
    short_kw = (load_kw - np.interp(bins_c, outdoor_c, capacity_kw, left=0)).clip(min=0)
    heater_kw = np.where(bins_c < bivalent.outdoor_c, short_kw, 0)
    electric_kw = (load_kw - heater_kw) / bin_cop + heater_kw
    off_hours = 0 if reversible else season.off_hours
    return _seasonal(season, design_load_kw, electric_kw, idle, off_hours)


def seer(design_load_kw: float, tests: Sequence[PartLoad], *, idle: IdlePower) -> float:
    """Calculate the seasonal EER by the bin method of EN 14825 (D1.2, Equation 14).

    Parameters
    ----------
    design_load_kw : Cooling load at 35 °C [kW].
    tests : Those at 35, 30, 25 and 20 °C. Beyond them, the nearest one's EER holds.
    idle : The electric power with the compressor at rest.

    Returns
    -------
    The SEER [-].
    """
    by_outdoor_c = {test.outdoor_c: test for test in tests}
    _require(COOLING_TESTS_C, by_outdoor_c)
    _check(COOLING, design_load_kw, by_outdoor_c)
    outdoor_c, _, eer = _at_load(COOLING, design_load_kw, by_outdoor_c)
    load_kw = design_load_kw * COOLING.part_load(COOLING.bins_c)
    electric_kw = load_kw / np.interp(COOLING.bins_c, outdoor_c, eer)
    return _seasonal(COOLING, design_load_kw, electric_kw, idle, COOLING.off_hours)


def _at_load(
    season: Season, design_load_kw: float, tests: Mapping[float, PartLoad]
) -> tuple[Floats, Floats, Floats]:
    """Return the tests' temperatures, capacities and efficiencies after cycling to the load."""
    rows = [(at, one.capacity_kw, one.efficiency, one.degradation) for at, one in tests.items()]
    outdoor_c, capacity_kw, efficiency, degradation = np.array(sorted(rows)).T
    ratio = design_load_kw * season.part_load(outdoor_c) / capacity_kw
    ratio[ratio * (1 + CAPACITY_TOLERANCE) >= 1] = 1
    return outdoor_c, capacity_kw, efficiency * ratio / (degradation * ratio + 1 - degradation)


def _seasonal(
    season: Season, design_load_kw: float, electric_kw: Floats, idle: IdlePower, off_hours: int
) -> float:
    for field in fields(idle):
        if not 0 <= (watts := getattr(idle, field.name)) <= 1000 * design_load_kw:
            mode = field.name.removesuffix("_w").replace("_", "-")
            raise InputError(f"the {mode} power, {watts:g} W, is not between 0 and the design load")
    hours = np.array(season.bin_hours)
    active = design_load_kw * (hours @ season.part_load(season.bins_c)) / (hours @ electric_kw)
    idle_wh = (
        season.thermostat_off_hours * (idle.thermostat_off_w + idle.crankcase_w)
        + season.standby_hours * (idle.standby_w + idle.crankcase_w)
        + off_hours * (idle.off_w + idle.crankcase_w)
    )
    demand_kwh = design_load_kw * season.full_load_hours
    return float(demand_kwh / (demand_kwh / active + idle_wh / 1000))


def _require(outdoor_c: Sequence[int], tests: Mapping[float, PartLoad]) -> None:
    if lacking := [at for at in outdoor_c if at not in tests]:
        raise InputError(f"there is no test at {listing(lacking)} °C")


def _check(
    season: Season,
    design_load_kw: float,
    tests: Mapping[float, PartLoad],
    covered_from_c: float = -np.inf,
) -> None:
    if not 0 < design_load_kw < np.inf:
        raise InputError(f"the design load, {design_load_kw:g} kW, is not above zero")
    name = "EER" if season is COOLING else "COP"
    for at, test in tests.items():
        load_kw = design_load_kw * float(season.part_load(np.array(at)))
        least, most = CAPACITY_OVER_LOAD
        fault = ""
        if not least * load_kw * (at >= covered_from_c) < test.capacity_kw <= most * load_kw:
            fault = f"a capacity of {test.capacity_kw:g} kW does not fit a load of {load_kw:.4g} kW"
        elif not 0 < test.efficiency <= MOST_EFFICIENCY:
            fault = f"the {name} {test.efficiency:g} is not above 0 and up to {MOST_EFFICIENCY}"
        elif not 0 <= test.degradation <= 1:
            fault = f"the degradation coefficient {test.degradation:g} is not between 0 and 1"
        if fault:
            raise InputError(f"at {test.outdoor_c:g} °C, {fault}")
