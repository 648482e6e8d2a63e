"""A study's results as the artefacts may show them, and the size at which each cost is stated."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from heatcost.costs.correlation import Correlation, by_curve, piece_for
from heatcost.io.units import printed
from heatcost.messages import InputError, readable, suggestion
from heatcost.reporting.document import Figure


@dataclass(frozen=True)
class StatedCost:
    """A curve's cost at one size, in the study's money, with the interval of its mean.

    For a published range, `low` and `high` are its ends. `size` is 1 where any size would do.
    """

    piece: Correlation
    size: float
    cost: float
    low: float
    high: float
    level: float

    @property
    def size_text(self) -> str:
        return f"{readable(self.size)} {printed(self.piece.size_unit)}"

    @property
    def is_extrapolated(self) -> bool:
        return not self.piece.model.covers(self.size)


@dataclass(frozen=True)
class Results:
    """
    Attributes
    ----------
    rows : what the stages handed on, by the names of the fields of their outcome.
    settings : the sections of the config that hold assumptions.
    sizes : the config's size for a component or a curve.
    """

    title: str
    money: str
    level: float
    labels: Mapping[str, str]
    correlations: Sequence[Correlation]
    rows: Mapping[str, Sequence[Any]]
    settings: Mapping[str, Any]
    sizes: Mapping[str, float]
    confidential: bool

    def __post_init__(self) -> None:
        known = {
            *self.labels,
            *(name for one in self.correlations for name in (one.component, one.curve)),
        }
        known |= {row[key] for row in self.rows["withheld"] for key in ("component", "curve")}
        for name in sorted(self.sizes.keys() - known):
            hint = suggestion(name, sorted(known))
            raise InputError(f"publishing.sizes: '{name}' is no component or correlation{hint}")

    @property
    def currency(self) -> str:
        return self.money.split()[0]

    @cached_property
    def curves(self) -> dict[str, list[Correlation]]:
        return by_curve(self.correlations)

    @cached_property
    def stated_costs(self) -> dict[str, StatedCost]:
        """Without the curves that have no size to go by, or that give no cost at theirs."""
        sizes = {name: self._size(pieces) for name, pieces in self.curves.items()}
        costs = {name: self.cost_at(name, size) for name, size in sizes.items() if size > 0}
        return {name: one for name, one in costs.items() if one.cost > 0}

    def cost_at(self, curve: str, size: float) -> StatedCost:
        piece = piece_for(self.curves[curve], size)
        line, level = piece.study_model, piece.level_or(self.level)
        cost, low, high, *_ = map(float, line.estimate(size, level))
        if line.is_range:
            low, high = line.range_low * size, line.range_high * size
        return StatedCost(piece, size, cost, low, high, level)

    def label(self, one: Correlation) -> str:
        """What a line prices, without its country."""
        parts = [one.component, one.category, one.heat_source]
        words = ", ".join(part.replace("_", " ") for part in parts if part).capitalize()
        return words if one.category else self.labels.get(one.component, words)

    def figures(self, wanted: Callable[[Mapping[str, str]], bool]) -> list[Figure]:
        """The drawn charts whose description is `wanted`."""
        return [
            Figure(chart["name"], f"{chart['title'].rstrip('.')}. {chart['caption']}".strip())
            for chart in self.rows["charts"]
            if wanted(chart)
        ]

    def _size(self, pieces: Sequence[Correlation]) -> float:
        """The config's, or else the geometric middle of the valid range, to two figures."""
        first = pieces[0]
        if stated := self.sizes.get(first.curve) or self.sizes.get(first.component):
            return stated
        low, high = first.model.size_min, pieces[-1].model.size_max
        if math.isnan(middle := math.sqrt(low * high)):
            return 1 if first.model.form == "per_unit" else math.nan
        rounded = float(f"{middle:.2g}")
        return rounded if low <= rounded <= high else middle
