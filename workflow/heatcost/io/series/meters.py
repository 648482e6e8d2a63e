"""What a meter counted between its readings.

1. Every change counts with its sign, so a defrost or a small step back cancels out.
2. A drop that one rise undoes is a detour: a drop-out or a spike. Its readings are left out.
3. After another drop to about zero the meter has restarted, and counts on.
4. Any other drop or jump, as when a meter is exchanged, leaves its step unknown.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.series.meter_readings import DROP, HOUSE_KW, ORDINARY, Mask, MeterReadings
from heatcost.io.series.time_zones import HOUR_S


class CountedEnergy(NamedTuple):
    """The `rows` with a sound reading, and the `kwh` from each to the next; NaN if unknown.

    Where the meter `restarts`, that is only what it counted after the restart.
    """

    rows: NDArray[np.intp]
    kwh: Floats
    restarts: Mask


class Detour(NamedTuple):
    """The positions of the change that `leaves` the meter's course and the one that `returns`."""

    leaves: int
    returns: int


def count_energy(meter: MeterReadings) -> CountedEnergy:
    """Calculate what a meter counted between its readings, by the rules above."""
    meter = meter.without(np.isnan(meter.kwh))
    while (strays := _on_detours(meter)).any():
        meter = meter.without(strays)
    meter = meter.without(_outer_zeros(meter))

    before, after, drops = meter.kwh[:-1], meter.kwh[1:], meter.drops
    is_near_zero = (after >= 0) & (after <= ORDINARY * meter.top_kwh * meter.steps)
    restarts = (meter.changes < 0) & is_near_zero
    if meter.is_daily:
        # Its restart shows as no drop after a dull day, or while readings are missing.
        days = meter.period_of(meter.clock_s)
        drops = drops | (days[:-1] < days[1:]) & (before > 0) & (restarts | (meter.steps > 1.5))
    restarts &= drops
    kwh = np.select([restarts, drops | meter.jumps], [after, np.nan], meter.changes)
    return CountedEnergy(meter.rows, kwh, restarts)


def _outer_zeros(meter: MeterReadings) -> Mask:
    """Mark the zeros that a logger wrote before the meter first answered, or after it last did."""
    strays = np.zeros(len(meter.kwh), dtype=bool)
    if len(moves := np.flatnonzero(meter.changes)):
        first, last = moves[[0, -1]]
        is_total = np.abs(meter.changes) > HOUSE_KW + DROP * meter.top_kwh * meter.steps
        strays[: first + 1] |= meter.kwh[0] <= 0 and is_total[first]
        strays[last + 1 :] |= meter.kwh[-1] <= 0 and is_total[last] and not meter.is_daily
    return strays


def _on_detours(meter: MeterReadings) -> Mask:
    """Mark the readings of drop-outs and spikes.

    The true course between two detours looks like one too, but it moves or lasts longer.
    """

    def doubt(detour: Detour) -> tuple[bool, int]:
        leaves, returns = detour
        return meter.kwh[leaves + 1] != meter.kwh[returns], returns - leaves

    strays, is_explained = np.zeros((2, len(meter.kwh)), dtype=bool)
    for leaves, returns in sorted(_detours(meter), key=doubt):
        if not is_explained[[leaves, returns]].any():
            is_explained[[leaves, returns]] = strays[leaves + 1 : returns + 1] = True
    return np.asarray(strays)


def _detours(meter: MeterReadings) -> Iterator[Detour]:
    """Pair each drop with the nearest rise of its size: before it a spike, after it a drop-out."""
    kwh, changes, restart_s = meter.kwh, meter.changes, -np.inf
    ordinary_kwh = ORDINARY * meter.top_kwh
    if meter.is_daily:
        # It may reach the total of a whole day in one step.
        ordinary_kwh = max(HOUSE_KW, DROP * meter.top_kwh)
    bounds = [-1, *np.flatnonzero(meter.drops).tolist(), len(changes)]
    for previous, drop, following in zip(bounds, bounds[1:], bounds[2:], strict=False):
        is_as_large = changes[previous + 1 : following] > -0.9 * changes[drop]
        rises = previous + 1 + np.flatnonzero(is_as_large)
        detours = []
        for rise in rises[rises < drop][-1:]:
            if kwh[rise] and kwh[drop + 1] and changes[rise] > ordinary_kwh:
                detours.append(Detour(rise, drop))
        for rise in rises[rises > drop][:1]:
            # A counter that keeps winter time restarts an hour later in summer.
            from_s = max(meter.clock_s[drop] - HOUR_S, restart_s)
            start, end = meter.period_of(np.array([from_s, meter.clock_s[rise + 1]]))
            if not (start < end and meter.halvings[drop] and changes[rise] <= ordinary_kwh):
                detours.append(Detour(drop, rise))
        yield from detours
        if not detours:
            restart_s = meter.clock_s[drop + 1]
