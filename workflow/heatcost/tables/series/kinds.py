"""Telling the energy of each step from a meter's readings, where a column leaves no doubt."""

from typing import Literal

import numpy as np

from heatcost.arrays import Floats
from heatcost.tables.series.zones import DAY_S

# `nothing` is zero or empty throughout, and `constant` has one other value.
Kind = Literal["step", "meter", "nothing", "constant", "doubtful"]

# About half of a flow's changes are falls. A meter falls only when it restarts or in a defrost.
FEWEST_FALLS_OF_A_FLOW = 1 / 3
MOST_FALLS_OF_A_METER = 0.02
FEWEST_RISES_OF_A_METER = 12
# A share of a value that is no more than jitter.
SLIGHT = 0.02


def kind_of(values: Floats, clock_s: Floats) -> Kind:
    """Zeros say nothing: a flow that stops, a restart and a logger without an answer all give 0."""
    is_telling = np.abs(values) > 0
    values, clock_s = values[is_telling], clock_s[is_telling]
    changes = np.diff(values)
    if not (moves := np.count_nonzero(changes)):
        return "constant" if len(values) else "nothing"
    falls = np.count_nonzero(changes < 0)
    low, high = np.quantile(values[:: len(values) // 10_000 + 1], [0.25, 0.75])
    if high - low < SLIGHT * high:
        # It stands far above its changes, as a lifetime total does, or a very steady flow.
        return "meter" if moves > 1 and falls < FEWEST_FALLS_OF_A_FLOW * moves else "doubtful"
    # PV rises for a whole morning, so a meter must rise for a day.
    if moves >= FEWEST_RISES_OF_A_METER and falls <= MOST_FALLS_OF_A_METER * moves:
        return "meter" if clock_s[-1] - clock_s[0] >= DAY_S else "doubtful"
    # A counter that restarts each day is read several times a day, and falls once a night.
    nights = np.count_nonzero(np.diff(clock_s // DAY_S))
    clear_falls = np.count_nonzero(changes < -SLIGHT * np.abs(values[:-1]))
    may_be_daily = clear_falls <= nights and len(values) > 1.5 * (nights + 1)
    return "step" if falls >= FEWEST_FALLS_OF_A_FLOW * moves and not may_be_daily else "doubtful"
