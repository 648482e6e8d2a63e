"""What a meter counted between its readings.

1. Every change counts with its sign, so a defrost or a small step back cancels out.
2. A drop that one rise undoes is a detour: a drop-out or a spike. Its readings are left out.
3. After another drop to about zero the meter has restarted or rolled over, and counts on.
4. Any other drop or jump, as when a meter is exchanged, leaves its step unknown.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.tables.series.readings import HOUSE_KW, ORDINARY, Marks, Readings
from heatcost.tables.series.zones import DAY_S, HOUR_S

# Where a display of some digits, or a register of 16 or 32 bits, rolls over.
CAPACITIES_KWH = np.sort(np.outer([1, 2**16, 2**32], 10.0 ** np.arange(-4, 12)), axis=None)


class UnknownMidnightError(Exception):
    """Only the local time can tell a restart from a drop-out. The argument is the reading's row."""


class Counted(NamedTuple):
    """The `rows` with a sound reading, and the `kwh` from each to the next; NaN if unknown.

    Where the meter `restarts`, that is only what it counted after the restart.
    """

    rows: NDArray[np.intp]
    kwh: Floats
    restarts: Marks


class Detour(NamedTuple):
    """Between two detours the true course looks like one too, but it moves or lasts longer."""

    moves: bool
    length: int
    leaves: int
    returns: int


def count(meter: Readings, *, is_local_clock: bool) -> Counted:
    meter = meter.without(np.isnan(meter.kwh))
    while (strays := _strays(meter, is_local_clock)).any():
        meter = meter.without(strays)

    before, after, falls = meter.kwh[:-1], meter.kwh[1:], meter.changes < 0
    steps = np.maximum(1, np.diff(meter.utc_s) / meter.step_s)
    ordinary_kwh = ORDINARY * meter.high_kwh * steps
    is_from_zero = falls & (after >= 0) & (after <= ordinary_kwh)
    # A daily counter's restart shows as no drop after a dull day, or while readings are missing.
    overnight = meter.is_daily and (np.diff(meter.clock_s // DAY_S) > 0) & (before > 0)
    drops = meter.drops | (overnight & (is_from_zero | (steps > 1.5)))
    rest_kwh = CAPACITIES_KWH[np.searchsorted(CAPACITIES_KWH[:-1], before)] - before
    # A counter that restarts may come near such a number by chance, unless it stands high.
    rolls_over = is_from_zero & (rest_kwh + after <= ordinary_kwh) & (100 * ordinary_kwh < before)
    restarts = drops & is_from_zero & ~rolls_over
    cases = [rolls_over, restarts, drops | meter.jumps]
    kwh = np.select(cases, [rest_kwh + after, after, np.nan], meter.changes)
    return Counted(meter.rows, kwh, restarts)


def _strays(meter: Readings, is_local_clock: bool) -> Marks:
    """The readings of detours; else a low value that stands before or after the real ones."""
    strays, is_explained = np.zeros((2, len(meter.kwh)), dtype=bool)
    for *_, leaves, returns in sorted(_detours(meter, is_local_clock)):
        if not is_explained[[leaves, returns]].any():
            is_explained[[leaves, returns]] = strays[leaves + 1 : returns + 1] = True
    if not strays.any() and len(moves := np.flatnonzero(meter.changes)):
        first, last = moves[[0, -1]]
        strays[: first + 1] |= meter.jumps[first] and meter.changes[first] > 0
        strays[last + 1 :] |= meter.jumps[last] and meter.changes[last] < 0
    return np.asarray(strays)


def _detours(meter: Readings, is_local_clock: bool) -> Iterator[Detour]:
    """Pair each drop with the nearest rise of its size: before it a spike, after it a drop-out."""
    kwh, changes, restart_s = meter.kwh, meter.changes, -np.inf
    # A daily counter may reach the total of a whole day in one step.
    a_day_kwh = max(HOUSE_KW, 5 * meter.high_kwh)
    ordinary_kwh = a_day_kwh if meter.is_daily else ORDINARY * meter.high_kwh
    bounds = [-1, *np.flatnonzero(meter.drops).tolist(), len(changes)]
    for previous, drop, following in zip(bounds, bounds[1:], bounds[2:], strict=False):
        depth = -changes[drop]
        rises = previous + 1 + np.flatnonzero(changes[previous + 1 : following] > 0.9 * depth)
        steps = 1 + np.abs(meter.utc_s[rises] - meter.utc_s[drop]) / meter.step_s
        rises = rises[changes[rises] <= 1.1 * depth + ORDINARY * meter.high_kwh * steps]
        pairs = []
        for up in rises[rises < drop][-1:]:
            is_a_days_total = meter.is_daily and changes[up] <= a_day_kwh
            if kwh[up] and kwh[drop + 1] and not is_a_days_total:
                pairs.append((up, drop))
        for up in rises[rises > drop][:1]:
            may_restart = meter.halvings[drop] and changes[up] <= ordinary_kwh
            if not (may_restart and _period_ends(meter, drop, up, restart_s, is_local_clock)):
                pairs.append((drop, up))
        yield from (Detour(kwh[out + 1] != kwh[back], back - out, out, back) for out, back in pairs)
        restart_s = restart_s if pairs else meter.clock_s[drop + 1]


def _period_ends(meter: Readings, drop: int, rise: int, restart_s: float, is_local: bool) -> bool:
    """Whether the counter's day or month ended between two changes, and after its last restart."""
    # A counter that keeps winter time restarts an hour after midnight in summer.
    times_s = [max(meter.clock_s[drop] - HOUR_S, restart_s), meter.clock_s[rise + 1]]
    period = "datetime64[D]" if meter.is_daily else "datetime64[M]"
    start, end = np.array(times_s, "int64").astype("datetime64[s]").astype(period)
    if start == end and meter.is_daily and not is_local:
        raise UnknownMidnightError(meter.rows[drop + 1])
    return bool(start != end)
