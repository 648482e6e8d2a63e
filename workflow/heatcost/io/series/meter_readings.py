"""A meter's readings, and which of their changes no flow explains."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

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
