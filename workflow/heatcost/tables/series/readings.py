"""A meter's readings, and which of their changes no flow explains."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.tables.series.zones import DAY_S, HOUR_S

Marks = NDArray[np.bool_]

# Assumptions, as multiples of the meter's own high rise. A logger that catches up after a pause
# can add ten times that in one step.
ORDINARY, DROP, JUMP = 2, 5, 20
# A meter that hardly moves shows no rise to go by, so what a house can draw is always believed.
HOUSE_KW = 30


@dataclass(frozen=True)
class Readings:
    """Readings [kWh], with the position and time of each one's row. A net meter is `two_way`."""

    kwh: Floats
    rows: NDArray[np.intp]
    utc_s: Floats
    clock_s: Floats
    two_way: bool

    def without(self, strays: Marks) -> Self:
        if not strays.any():
            return self
        names = ("kwh", "rows", "utc_s", "clock_s")
        return replace(self, **{name: getattr(self, name)[~strays] for name in names})

    @cached_property
    def changes(self) -> Floats:
        return np.diff(self.kwh)

    @cached_property
    def step_s(self) -> float:
        return float(np.median(np.diff(self.utc_s))) if len(self.changes) else HOUR_S

    @cached_property
    def high_kwh(self) -> float:
        """The high rise, which all but the few largest stay below."""
        moves, from_zero = (one[self.changes != 0] for one in (self.changes, self.kwh[:-1] == 0))
        # A rise from zero, or beside a fall of its size, may be the edge of a drop-out or a spike.
        before, after = np.roll(moves, 1), np.roll(moves, -1)
        before[:1] = after[-1:] = 0
        is_edge = (before < 0) & (moves > -before / 2) | (after < 0) & (moves > -after / 2)
        rises = moves[(moves > 0) & ~is_edge & ~from_zero]
        if self.two_way:
            rises = np.abs(moves)
        elif not len(rises):
            # A daily counter may rise only once a day, but then not to the same total.
            rises = moves[from_zero & (before < 0) & ~np.isclose(moves, -before, rtol=0.05)]
        if len(rises) < 2 <= len(self.changes) or not len(rises):
            return 0.0
        return float(np.quantile(rises, max(0.5, 0.99 - 3 / len(rises)), method="lower"))

    @cached_property
    def halvings(self) -> Marks:
        return (self.kwh[1:] >= 0) & (self.kwh[1:] < self.kwh[:-1] / 2) & (not self.two_way)

    @cached_property
    def drops(self) -> Marks:
        """Falls that take most of the reading, or are too large for a defrost."""
        if self.two_way:
            return self.jumps & (self.changes < 0)
        return self.halvings | (self.changes < -DROP * self.high_kwh)

    @cached_property
    def jumps(self) -> Marks:
        """Changes far beyond what the meter could have counted since it last moved."""
        is_fresh = np.append(True, self.changes[:-1] != 0) | (self.kwh[:-1] == 0)
        since_s = np.maximum.accumulate(np.where(is_fresh, self.utc_s[:-1], -np.inf))
        hours = np.maximum(1, (self.utc_s[1:] - since_s) / HOUR_S)
        most_kw = max(HOUSE_KW, self.high_kwh * HOUR_S / self.step_s)
        return np.asarray(np.abs(self.changes) > JUMP * self.high_kwh + most_kw * hours)

    @cached_property
    def is_daily(self) -> bool:
        """Whether it falls back on most of the days after it counted, as a daily counter does."""
        if not self.halvings.any():
            return False
        days = np.floor(self.clock_s[1:] / DAY_S)
        rising, falling = (
            np.count_nonzero(np.diff(days[at])) + 1 for at in (self.changes > 0, self.halvings)
        )
        return bool(rising > 1 and falling > (rising - 1) / 2)
