"""What a meter counted between its readings.

1. Every change counts with its sign, so a defrost or a small step back cancels out.
2. A drop that one rise undoes is a detour: a drop-out or a spike. Its readings are left out.
3. After another drop to about zero the meter has restarted, and counts on.
4. Any other drop or jump, as when a meter is exchanged, leaves its step unknown.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.series.time_zones import DAY_S, HOUR_S

Mask = NDArray[np.bool_]

# Assumptions, as multiples of the meter's own rises. A logger that catches up after a pause can
# add ten times as much in one step.
ORDINARY, DROP, JUMP = 2, 5, 20
# A meter that hardly moves shows no rise to go by. So what a house can draw is always believed,
# and for a large plant a small share of the meter's reading.
HOUSE_KW = 30
LEAST_JUMP_SHARE = 0.01


@dataclass(frozen=True)
class MeterReadings:
    """Readings [kWh], with the position and time of each one's row. A net meter is `two_way`."""

    kwh: Floats
    rows: NDArray[np.intp]
    utc_s: Floats
    clock_s: Floats
    two_way: bool

    def without(self, strays: Mask) -> Self:
        if not strays.any():
            return self
        names = ("kwh", "rows", "utc_s", "clock_s")
        return replace(self, **{name: getattr(self, name)[~strays] for name in names})

    @cached_property
    def changes(self) -> Floats:
        return np.diff(self.kwh)

    @cached_property
    def step_s(self) -> float:
        intervals_s = np.diff(self.utc_s)
        return float(np.quantile(intervals_s, 0.5, method="lower")) if len(intervals_s) else HOUR_S

    @cached_property
    def steps(self) -> Floats:
        """How many steps each change took."""
        return np.maximum(1, np.diff(self.utc_s) / self.step_s)

    @cached_property
    def high_kwh(self) -> float:
        """The rise that all but the few largest stay below."""
        moves, start_kwh = (one[self.changes != 0] for one in (self.changes, self.kwh[:-1]))
        before, after = np.append(0, moves)[:-1], np.append(moves, 0)[1:]
        ends_drop_out = np.isclose(moves, -before, rtol=0.05)
        starts_spike = np.isclose(moves, -after, rtol=0.05) & (start_kwh != 0)
        rises = np.abs(moves[((moves > 0) | self.two_way) & ~ends_drop_out & ~starts_spike])
        if len(rises) < 2:
            # Two readings alone give no cause for doubt.
            return float(rises.sum()) if len(self.changes) == 1 else 0.0
        return float(np.quantile(rises, max(0.5, 0.99 - 3 / len(rises)), method="lower"))

    @cached_property
    def top_kwh(self) -> float:
        """The high rise, or a larger one that came twice in a row, as when heating starts.

        Two rises beside a fall may belong to one fault, so they do not count.
        """
        moves = np.pad(self.changes[self.changes != 0], 2)
        before, first, second, after = sliding_window_view(moves, 4).T
        twice_kwh = np.minimum(first, second)[(before >= 0) & (after >= 0)]
        return float(twice_kwh.max(initial=self.high_kwh))

    @cached_property
    def halvings(self) -> Mask:
        return (self.kwh[1:] >= 0) & (self.kwh[1:] < self.kwh[:-1] / 2) & (not self.two_way)

    @cached_property
    def drops(self) -> Mask:
        """Falls that take most of the reading, or are too large for a defrost."""
        if self.two_way:
            return self.jumps & (self.changes < 0)
        return self.halvings | (self.changes < -DROP * self.high_kwh)

    @cached_property
    def jumps(self) -> Mask:
        """Changes far beyond what the meter could have counted since it last moved."""
        has_moved = np.append(True, self.changes[:-1] != 0)
        since_s = np.maximum.accumulate(np.where(has_moved, self.utc_s[:-1], -np.inf))
        hours = np.maximum(1, (self.utc_s[1:] - since_s) / HOUR_S)
        most_kw = max(HOUSE_KW, self.top_kwh * HOUR_S / self.step_s)
        most_kwh = JUMP * self.top_kwh + most_kw * hours
        return np.abs(self.changes) > np.maximum(most_kwh, LEAST_JUMP_SHARE * self.kwh[:-1])

    @cached_property
    def is_daily(self) -> bool:
        """Whether it falls back on most of the days after it counted, as a daily counter does."""
        if self.step_s >= DAY_S or not self.halvings.any():
            return False
        days = self.clock_s[1:] // DAY_S
        rising, falling = (len(np.unique(days[at])) for at in (self.changes > 0, self.halvings))
        return rising > 1 and falling > (rising - 1) / 2

    @cached_property
    def _day_start_s(self) -> float:
        """The hour at which it falls back most often. Not every counter keeps local midnight."""
        hours_s = HOUR_S * np.arange(24)[:, None]
        before_s, after_s = self.clock_s[:-1][self.halvings], self.clock_s[1:][self.halvings]
        before_s = np.minimum(before_s, after_s - HOUR_S)
        spans = (before_s - hours_s) // DAY_S < (after_s - hours_s) // DAY_S
        return float(HOUR_S * spans.sum(axis=1).argmax())

    def period_of(self, clock_s: Floats) -> NDArray[np.datetime64]:
        """Return a daily counter's own day at each time, or for any other meter the month."""
        start_s, unit = (self._day_start_s, "D") if self.is_daily else (0, "M")
        return (clock_s - start_s).astype("datetime64[s]").astype(f"datetime64[{unit}]")


class CountedEnergy(NamedTuple):
    """The `rows` with a sound reading, and the `kwh` from each to the next; NaN if unknown.

    Where the meter `restarts`, that is only what it counted after the restart.
    """

    rows: NDArray[np.intp]
    kwh: Floats
    restarts: Mask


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

    def doubt(detour: tuple[int, int]) -> tuple[bool, int]:
        leaves, returns = detour
        return meter.kwh[leaves + 1] != meter.kwh[returns], returns - leaves

    strays, is_explained = np.zeros((2, len(meter.kwh)), dtype=bool)
    for leaves, returns in sorted(_detours(meter), key=doubt):
        if not is_explained[[leaves, returns]].any():
            is_explained[[leaves, returns]] = strays[leaves + 1 : returns + 1] = True
    return np.asarray(strays)


def _detours(meter: MeterReadings) -> Iterator[tuple[int, int]]:
    """Pair each drop with the nearest rise of its size: before it a spike, after it a drop-out.

    A pair has the positions of the change that leaves the meter's course and the one that returns.
    """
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
                detours.append((rise, drop))
        for rise in rises[rises > drop][:1]:
            # A counter that keeps winter time restarts an hour later in summer.
            from_s = max(meter.clock_s[drop] - HOUR_S, restart_s)
            start, end = meter.period_of(np.array([from_s, meter.clock_s[rise + 1]]))
            if not (start < end and meter.halvings[drop] and changes[rise] <= ordinary_kwh):
                detours.append((drop, rise))
        yield from detours
        if not detours:
            restart_s = meter.clock_s[drop + 1]
