"""A study's results as the artefacts may show them, and the size at which each cost is stated."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from heatcost.costs.correlation import Correlation, by_curve, piece_for
from heatcost.io.units import printed
from heatcost.messages import InputError, readable, suggestion
from heatcost.reporting.charts.chart import Chart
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
    """All that a chart, a chapter or a template may draw on.

    Attributes
    ----------
    money : The study's currency and price year, such as `EUR 2020`.
    rows : The rows of each result table, by the table's name.
    quotes, projects : Those two tables, which can be too long for a list of rows.
    sources : How to cite each paper, by its label in `reproduction.csv`.
    charts : The charts that were drawn.
    settings : The sections of the config that hold assumptions.
    sizes : The config's size for a component or a curve, at which its cost is stated.
    """

    money: str
    level: float
    labels: Mapping[str, str]
    size_units: Mapping[str, str]
    correlations: Sequence[Correlation]
    rows: Mapping[str, Sequence[Any]]
    quotes: pd.DataFrame
    projects: pd.DataFrame
    confidential: bool
    sources: Mapping[str, str]
    title: str = ""
    charts: Sequence[Chart] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    sizes: Mapping[str, float] = field(default_factory=dict)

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

    @cached_property
    def runs(self) -> dict[str, dict[str, Any]]:
        """The summary of each scenario's simulated year."""
        return {row["scenario"]: row["summary"] for row in self.rows["runs"]}

    def figures(self, wanted: Callable[[Chart], bool]) -> list[Figure]:
        """Give the drawn charts that are `wanted` as the figures of a chapter."""
        return [
            Figure(chart.name, f"{chart.title.rstrip('.')}. {chart.caption}".strip())
            for chart in self.charts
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
