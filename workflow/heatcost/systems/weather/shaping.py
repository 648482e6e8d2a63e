"""Random series that persist, and ways to make a series meet monthly statistics.

All treat the year as a ring, so that 31 December runs into 1 January.
"""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter

from heatcost.arrays import Floats
from heatcost.io.weather.year import DAYS, HOURS, MONTH_DAYS, MONTH_OF_DAY

MONTH_EDGES = np.append(0, MONTH_DAYS.cumsum())
MOST_ROUNDS = 80
RELATIVE_TOLERANCE = 1e-4


def lagged(values: Floats, memory: float) -> Floats:
    """A first-order lag that keeps the share `memory` of its value at each step."""
    twice = lfilter([1 - memory], [1, -memory], np.tile(values, 2))
    return np.asarray(twice[len(values) :])


def persistent_noise(rng: np.random.Generator, steps: int, correlation: float) -> Floats:
    """Standard normal values with this correlation between neighbours."""
    noise = lagged(rng.standard_normal(steps), correlation)
    return (noise - float(noise.mean())) / float(noise.std())


def blend(leader: Floats, noise: Floats, correlation: float | Floats) -> Floats:
    """Standard normal values with this correlation to the standard normal `leader`."""
    return np.asarray(correlation * leader + np.sqrt(1 - correlation**2) * noise)


def places_in_month(daily: Floats) -> Floats:
    """Each day's rank in its month, as evenly spaced probabilities between 0 and 1."""
    rank = np.argsort(np.lexsort((daily, MONTH_OF_DAY))) - MONTH_EDGES[MONTH_OF_DAY]
    return np.asarray((rank + 0.5) / MONTH_DAYS[MONTH_OF_DAY])


def smooth(means: Floats, steps: int = HOURS) -> Floats:
    """A smooth daily or hourly series that keeps each of these monthly or daily means exactly.

    It is the slope of a spline through their running sum.
    """
    edges = MONTH_EDGES if len(means) == 12 else np.arange(DAYS + 1)
    lengths = np.diff(edges)
    level = np.average(means, weights=lengths)
    running = np.append(0, ((means - level) * lengths).cumsum())
    running[-1] = 0
    spline = CubicSpline(edges, running, bc_type="periodic")
    return np.asarray(level + np.diff(spline(np.linspace(0, DAYS, steps + 1))) * steps / DAYS)


def matching_factor(measure: Callable[[Floats], Floats], targets: Floats, steps: int) -> Floats:
    """A positive factor for each step, without jumps, at which `measure` gives twelve `targets`.

    A month's measure must rise with its factor, and at most about in proportion. Where a target
    cannot be met, the factor comes as near as it can.
    """
    middles = (MONTH_EDGES[:-1] + MONTH_DAYS / 2) / DAYS
    middles = np.concatenate([middles[-1:] - 1, middles, middles[:1] + 1])
    times = (np.arange(steps) + 0.5) / steps
    logs = np.zeros(12)
    for _ in range(MOST_ROUNDS):
        factor: Floats = np.exp(np.interp(times, middles, np.pad(logs, 1, mode="wrap")))
        misses = np.log(targets / measure(factor))
        if np.abs(misses).max() < RELATIVE_TOLERANCE:
            break
        logs += misses.clip(-0.5, 0.5)
    return factor
