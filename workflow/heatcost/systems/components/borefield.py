"""Boreholes: pygfunction's g-function, with the load aggregation of Claesson and Javed (2012)."""

import math
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import numpy as np
from scipy.interpolate import PchipInterpolator

from heatcost.arrays import Floats
from heatcost.files import file_hash
from heatcost.io.weather.year import HOURS
from heatcost.systems.caching import Arrays, cached_arrays
from heatcost.systems.compiling import compiled
from heatcost.systems.settings.heat_sources import Boreholes
from heatcost.systems.structs import Struct

# Cells double in width after every five. These reach so far that a year's load never leaves them.
CELLS = 70
CELL_HOURS = 2.0 ** (np.arange(CELLS) // 5)
TABULATED_HOURS = np.geomspace(1, 101 * HOURS, 36)
BURIED_M = 2.0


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
    g = _g_function(
        settings.count, depth_m, settings.spacing_m, settings.radius_m, diffusivity_m2_s
    )
    per_watt = 1 / (2 * math.pi * settings.conductivity_w_m_k * settings.length_m)
    return np.asarray(g(np.log(hours)) * per_watt)


@lru_cache(maxsize=64)
def _g_function(
    count: int, depth_m: float, spacing_m: float, radius_m: float, diffusivity_m2_s: float
) -> PchipInterpolator:
    """Interpolate the g-function in the logarithm of hours, for a nearly square field."""

    def solve() -> Arrays:
        import pygfunction

        rows, columns = np.divmod(np.arange(count), math.ceil(math.sqrt(count)))
        field = pygfunction.borefield.Borefield(
            depth_m, BURIED_M, radius_m, spacing_m * columns, spacing_m * rows
        )
        # The last digits depend on the number of threads.
        return {"g": field.evaluate_g_function(diffusivity_m2_s, 3600 * TABULATED_HOURS).round(7)}

    shape = [count, depth_m, spacing_m, radius_m, diffusivity_m2_s]
    origin = [version("pygfunction"), file_hash(Path(__file__)), shape]
    return PchipInterpolator(np.log(TABULATED_HOURS), cached_arrays("ground", origin, solve)["g"])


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
