"""Boreholes: pygfunction's g-function, with the load aggregation of Claesson and Javed (2012)."""

import math
from collections.abc import Iterable
from typing import Annotated

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.signal import fftconvolve

from heatcost.arrays import Floats
from heatcost.io.weather.year import DAYS, HOURS, by_day
from heatcost.systems.caching import Arrays, cached_table
from heatcost.systems.compiling import compiled
from heatcost.systems.components.settings import Boreholes
from heatcost.systems.structs import Struct

# Cells double in width after every five. These reach so far that a year's load never leaves them.
CELLS = 70
CELL_HOURS = 2.0 ** (np.arange(CELLS) // 5)
TABULATED_HOURS = np.geomspace(1, 101 * HOURS, 36)
BURIED_M = 2.0

# The loads change most in the first years.
EARLY_YEARS = (1, 3)


class Borefield(Struct):
    """The boreholes during one year. Heat that is taken from the ground is positive.

    `earlier_k` is by how much the years before have cooled the boreholes' wall in each hour.
    `wall_c` holds for this hour, before its own load. `lowest_c` is the brine's so far.
    """

    ground_c: float
    resistance_k_w: float
    cell_k_w: Annotated[Floats, CELLS]
    cell_turnover: Annotated[Floats, CELLS]
    cell_w: Annotated[Floats, CELLS]
    earlier_k: Annotated[Floats, HOURS]
    taken_w: Annotated[Floats, HOURS]
    lowest_c: float = math.inf
    hour: int = 0
    wall_c: float


def new_borefield(settings: Boreholes, earlier_k: Floats) -> Borefield:
    cell_k_w = np.diff(step_response_k_w(settings, CELL_HOURS.cumsum()), prepend=0)
    return Borefield(
        ground_c=settings.ground_c,
        resistance_k_w=settings.resistance_m_k_w / settings.length_m + cell_k_w[0],
        cell_k_w=cell_k_w,
        cell_turnover=1 / CELL_HOURS,
        cell_w=np.zeros(CELLS),
        earlier_k=earlier_k,
        taken_w=np.zeros(HOURS),
        wall_c=settings.ground_c - earlier_k[0],
    )


def ground_heat_j(field: Borefield) -> float:
    """Measure the heat that this year's loads have left in the ground."""
    return -3600 * float((field.cell_w * CELL_HOURS).sum())


def step_response_k_w(settings: Boreholes, hours: Floats) -> Floats:
    """Calculate how far the borehole wall cools per watt that is taken for so many hours."""
    diffusivity_m2_s = settings.conductivity_w_m_k / (1e6 * settings.capacity_mj_m3_k)
    depth_m = settings.length_m / settings.count
    shape = settings.count, depth_m, settings.spacing_m, settings.radius_m
    g = PchipInterpolator(np.log(TABULATED_HOURS), _g_function(*shape, diffusivity_m2_s)["g"])
    per_watt = 1 / (2 * math.pi * settings.conductivity_w_m_k * settings.length_m)
    return np.asarray(g(np.log(hours)) * per_watt)


@cached_table("ground", "pygfunction")
def _g_function(
    count: int, depth_m: float, spacing_m: float, radius_m: float, diffusivity_m2_s: float
) -> Arrays:
    """Solve the g-function of a nearly square field at the `TABULATED_HOURS`."""
    import pygfunction

    rows, columns = np.divmod(np.arange(count), math.ceil(math.sqrt(count)))
    field = pygfunction.borefield.Borefield(
        depth_m, BURIED_M, radius_m, spacing_m * columns, spacing_m * rows
    )
    # The last digits depend on the number of threads.
    return {"g": field.evaluate_g_function(diffusivity_m2_s, 3600 * TABULATED_HOURS).round(7)}


@compiled
def brine_c(field: Borefield, taken_w: float) -> float:
    """Calculate the mean of inlet and outlet, as if that heat were taken for the whole hour."""
    return field.wall_c - field.resistance_k_w * taken_w


@compiled
def take_from_ground(field: Borefield, taken_w: float, seconds: float) -> None:
    field.taken_w[field.hour] += taken_w * seconds / 3600
    field.lowest_c = min(field.lowest_c, brine_c(field, taken_w))


@compiled
def end_hour(field: Borefield) -> None:
    """Move on by an hour, in which each cell hands an hour's worth of its load to the next."""
    take_from_ground(field, 0.0, 0.0)
    cell_w = field.cell_w
    cell_w[0] = field.taken_w[field.hour]
    cooled_k = 0.0
    for cell in range(CELLS - 1, 0, -1):
        cell_w[cell] += field.cell_turnover[cell] * (cell_w[cell - 1] - cell_w[cell])
        cooled_k += field.cell_k_w[cell] * cell_w[cell]
    cell_w[0] = 0.0
    field.hour = (field.hour + 1) % HOURS
    field.wall_c = field.ground_c - field.earlier_k[field.hour] - cooled_k


def years_to_simulate(settings: Boreholes) -> list[int]:
    """Choose the few years, counted from one, that stand for the boreholes' life."""
    years = {*EARLY_YEARS, settings.rated_year, settings.design_years}
    return sorted(year for year in years if year <= settings.design_years)


class BorefieldHistory:
    """The boreholes over their life, from a few simulated years, recorded in rising order.

    The loads of the years between are interpolated in the logarithm of time, as the ground's
    response is. What all earlier years leave in the ground is superposed on each simulated one.
    """

    def __init__(self, settings: Boreholes) -> None:
        def pulses_k_w(hours: Floats) -> Floats:
            return np.diff(step_response_k_w(settings, hours), prepend=0)

        self.hourly_k_w = pulses_k_w(np.arange(1.0, 2 * HOURS + 1))
        self.daily_k_w = pulses_k_w(24 * np.arange(1.0, settings.design_years * DAYS + 1))
        self.daily_w: dict[int, Floats] = {}
        self.lowest_c: dict[int, float] = {}
        self.last_hourly_w = np.zeros(HOURS)

    def earlier_k(self, year: int) -> Floats:
        """Superpose the cooling of the borehole wall by all earlier years, for each hour.

        The last year counts by its hours, and those before it by their days.
        """
        if year == 1:
            return np.zeros(HOURS)
        recent_k = fftconvolve(self.last_hourly_w, self.hourly_k_w)[HOURS : 2 * HOURS]
        older_w = np.vstack([_between(self.daily_w, range(1, year - 1)), np.zeros((2, DAYS))])
        days = older_w.size
        older_k = fftconvolve(older_w.ravel(), self.daily_k_w[:days])[days - DAYS - 1 : days]
        hour_ends = np.arange(1, HOURS + 1)
        return np.asarray(recent_k + np.interp(hour_ends, 24 * np.arange(DAYS + 1), older_k))

    def record(self, year: int, field: Borefield) -> None:
        self.last_hourly_w = field.taken_w.copy()
        self.daily_w[year] = by_day(field.taken_w).mean(axis=1)
        self.lowest_c[year] = field.lowest_c

    def lowest_brine_c(self) -> Floats:
        """Interpolate the lowest brine temperature of each year, up to the last simulated one."""
        years, lowest_c = zip(*self.lowest_c.items(), strict=True)
        return np.asarray(np.interp(np.log(np.arange(1, years[-1] + 1)), np.log(years), lowest_c))


def _between(by_year: dict[int, Floats], years: Iterable[int]) -> Floats:
    """Interpolate the daily loads of these years. After the last known year, that one repeats."""
    known, wanted = np.log(list(by_year)), np.log(list(years))
    rows = np.zeros((len(wanted), DAYS))
    for is_this, values in zip(np.eye(len(known)), by_year.values(), strict=True):
        rows += np.interp(wanted, known, is_this)[:, None] * values
    return rows
