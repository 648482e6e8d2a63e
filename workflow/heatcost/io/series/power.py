"""A flow's power step by step, with what its meter counted where the steps are unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.series.meters import CountedEnergy, Mask
from heatcost.io.series.steps import Positions, Timeline


@dataclass(frozen=True)
class Power:
    """One value for each step of a timeline.

    Attributes
    ----------
    kw : The step's mean power; NaN in a gap.
    mean_kw : The same, with the mean of each gap across which a meter counted. Only sums over
        whole gaps are true of it.
    joins : Whether the step lies in the same such gap as the step before.
    restarts : Whether the meter restarted in that gap, so that `mean_kw` lacks a part.
    """

    kw: Floats
    mean_kw: Floats
    joins: Mask
    restarts: Mask

    @classmethod
    def of_steps(cls, kw: Floats) -> Self:
        never = np.zeros(len(kw), dtype=bool)
        return cls(kw, kw, never, never)

    @classmethod
    def of_meter(cls, counted: CountedEnergy, line: Timeline) -> Self:
        if not len(counted.kwh):
            return cls.of_steps(np.full(len(line.hours), np.nan))
        edges = line.edge_of_row[counted.rows]
        mean_kw = counted.kwh / np.add.reduceat(line.hours[: edges[-1]], edges[:-1])
        is_step = (np.diff(counted.rows) == 1) & ~line.is_gap[counted.rows[:-1]] & ~counted.restarts
        never = np.zeros(len(is_step), dtype=bool)
        between = cls(np.where(is_step, mean_kw, np.nan), mean_kw, never, counted.restarts)
        return between.divided(edges, len(line.hours))

    @classmethod
    def added(cls, parts: Sequence[Self]) -> Self:
        """Add up the parts of a flow. The sum is unknown wherever a part is."""
        return cls(
            reduce(np.add, (part.kw for part in parts)),
            reduce(np.add, (part.mean_kw for part in parts)),
            reduce(np.logical_or, (part.joins for part in parts)),
            reduce(np.logical_or, (part.restarts for part in parts)),
        )

    @property
    def bridges_gaps(self) -> bool:
        return bool((np.isnan(self.kw) & ~np.isnan(self.mean_kw)).any())

    def times(self, factor: float) -> Self:
        return type(self)(factor * self.kw, factor * self.mean_kw, self.joins, self.restarts)

    def positive_part(self) -> Self:
        return type(self)(self.kw.clip(min=0), self.mean_kw.clip(min=0), self.joins, self.restarts)

    def divided(self, edges: Positions, steps: int) -> Self:
        """Spread the values over a finer line of `steps`, on which their own bounds are `edges`."""
        if len(self.kw) == steps:
            return self
        parts = np.diff(edges, prepend=0, append=steps)
        kw, mean_kw = (np.r_[np.nan, one, np.nan].repeat(parts) for one in (self.kw, self.mean_kw))
        joins = np.isnan(kw) & ~np.isnan(mean_kw)
        joins[edges[:-1]] = self.joins
        return type(self)(kw, mean_kw, joins, np.r_[False, self.restarts, False].repeat(parts))

    def during(self, steps: slice) -> Self:
        """Keep these steps, without what was counted across a gap that reaches beyond them."""
        mean_kw = self.mean_kw[steps].copy()
        for end, bound in ((0, steps.start), (-1, steps.stop)):
            if self.joins[bound : bound + 1].any():
                mean_kw[end] = np.nan
        return type(self)(self.kw[steps], mean_kw, self.joins[steps], self.restarts[steps])
