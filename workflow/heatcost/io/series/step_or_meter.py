"""Telling the energy of each step from a meter's readings, where a column leaves no doubt."""

from typing import Literal

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.series.meters import DROP, Mask
from heatcost.io.series.time_zones import DAY_S

# `nothing` is zero or empty throughout, and `resting` has one other value or barely rises.
Kind = Literal["step", "meter", "nothing", "resting", "doubtful"]

# About half of a flow's changes are falls. A meter falls only when it restarts or in a defrost.
FEWEST_FALLS_OF_A_FLOW = 1 / 3
MOST_FALLS_OF_A_METER = 0.02
# Fewer changes than these may be chance, or a logger's faults.
MANY = 12
# A share of a value that is no more than jitter.
SLIGHT = 0.02


def step_or_meter(values: Floats, clock_s: Floats) -> Kind:
    """Judge by their course whether energies are those of each step or a meter's readings.

    Zeros are left out, as a flow that stops, a restart and a logger without an answer all give 0.
    """
    is_telling = np.abs(values) > 0
    telling, clock_s = values[is_telling], clock_s[is_telling]
    if not len(telling):
        return "nothing"
    changes = np.diff(telling)
    moves, falls = np.count_nonzero(changes), np.count_nonzero(changes < 0)
    slight_rises = np.count_nonzero((changes > 0) & (changes < SLIGHT * telling[:-1]))
    if moves <= 2 and slight_rises == moves:
        return "resting"
    if _stands_high(telling) and slight_rises > moves / 2:
        is_meter = not falls or (moves >= MANY and falls < moves / 4)
    else:
        # PV rises for a whole morning, so a meter must rise for a day.
        is_long = moves >= MANY and clock_s[-1] - clock_s[0] >= DAY_S
        is_meter = is_long and falls <= MOST_FALLS_OF_A_METER * moves
    if is_meter:
        return "meter"
    if falls < FEWEST_FALLS_OF_A_FLOW * moves or _may_be_faults(telling):
        return "doubtful"
    return "step" if _keeps_falling(values) or not _may_be_daily(telling, clock_s) else "doubtful"


def _may_be_faults(values: Floats) -> bool:
    """Tell whether a meter could have these few falls: steep, lone, or from a steady level."""
    if _clear_falls(values).sum() >= MANY:
        return False
    changes = np.diff(values)
    rises, falls = np.sort(changes[changes > 0]), -changes[changes < 0]
    is_steep = len(rises) > 0 and falls.min() > DROP * rises[(len(rises) - 1) // 2]
    is_lone = len(falls) == 1 and values.max() > DROP * values.min()
    return is_steep or is_lone or _stands_high(values)


def _may_be_daily(values: Floats, clock_s: Floats) -> bool:
    """Tell whether there are several values a day, and at most one fall for each night."""
    nights = np.count_nonzero(np.diff(clock_s // DAY_S))
    return bool(_clear_falls(values).sum() <= nights and len(values) > 1.5 * (nights + 1))


def _keeps_falling(values: Floats) -> bool:
    """Tell whether the values often fall twice in a row, which no counter does."""
    falls = _clear_falls(values)
    return bool(np.count_nonzero(falls[:-1] & falls[1:]) > 2)


def _clear_falls(values: Floats) -> Mask:
    return np.diff(values) < -SLIGHT * np.abs(values[:-1])


def _stands_high(values: Floats) -> bool:
    """Tell whether most values stand far above their changes, as a lifetime total's do."""
    low, high = np.quantile(values[:: len(values) // 10_000 + 1], [0.25, 0.75])
    return bool(high - low < SLIGHT * high)
