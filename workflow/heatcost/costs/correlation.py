"""A line with what it is of and where it comes from, and its row in `correlations.csv`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple, Self

from heatcost.costs.cost_model import CostModel
from heatcost.io.units import printed
from heatcost.messages import readable

Basis = Literal["published", "refit", "blended"]

COLUMNS = [
    *("correlation", "component", "country", "scope", "basis", "n", "intercept", "slope"),
    *("intercept_low", "intercept_high", "slope_low", "slope_high", "level", "r_squared"),
    *("size_min", "size_max", "size_unit", "currency", "price_year", "source"),
    *("equation", "curve", "form", "method", "row_basis", "quality", "assumptions", "note"),
    *("preferred", "prior_share", "category", "heat_source", "relative_scatter"),
    *("leave_one_out_error", "power_law_error", "to_study_money", "range_low", "range_high"),
    *("intercept_variance", "slope_variance", "covariance"),
    *("residual_sd", "scatter_exponent", "degrees_of_freedom"),
]


class Subject(NamedTuple):
    """What is priced. Quotes and correlations meet by it."""

    component: str
    country: str
    scope: str


@dataclass(frozen=True)
class Correlation:
    """One line. The pieces of a piecewise correlation are several, with one `curve`.

    Attributes
    ----------
    correlation : the id.
    equation : its number in the source, if it is published.
    to_study_money : the factor that takes its costs to the study's currency and price year.
    leave_one_out_error, power_law_error : mean relative error in predicting a left-out quote.
    level : of its intervals, where that is not the study's.
    preferred : whether it is the one that prices its subject.
    prior_share : how much of a blend is the published line's.
    relative_scatter : a published fit's residual standard deviation over its mean price.
    category, heat_source : what a line of project costs is for. Other lines have no category.
    is_private : whether it, or a finding on it, rests on a private file.
    public_source : its source, without the names of private files.
    """

    correlation: str
    curve: str
    component: str
    country: str
    scope: str
    basis: Basis
    model: CostModel
    size_unit: str
    currency: str
    price_year: int
    source: str
    n: float = math.nan
    r_squared: float = math.nan
    equation: str = ""
    method: str = ""
    row_basis: str = "observed"
    quality: str = ""
    assumptions: str = ""
    note: str = ""
    leave_one_out_error: float = math.nan
    power_law_error: float = math.nan
    to_study_money: float = 1.0
    level: float = math.nan
    preferred: bool = False
    prior_share: float = math.nan
    relative_scatter: float = math.nan
    category: str = ""
    heat_source: str = ""
    is_private: bool = False
    public_source: str = ""

    @property
    def subject(self) -> Subject:
        return Subject(self.component, self.country, self.scope)

    @property
    def study_model(self) -> CostModel:
        """The line in the study's currency and price year."""
        return self.model.scaled(self.to_study_money)

    @property
    def citation(self) -> str:
        return f"{self.source} Eq. {self.equation}" if self.equation else self.source

    @property
    def valid_range(self) -> str:
        low, high = self.model.size_min, self.model.size_max
        if math.isnan(low) and math.isnan(high):
            return "not stated"
        return f"{readable(low)} to {readable(high)} {printed(self.size_unit)}"

    @property
    def cautions(self) -> list[str]:
        """What to know of an estimate by this line, at any size."""
        has_no_interval = not (self.model.has_intervals or self.model.is_range)
        texts = {
            "Warning: this is a poor fit; the report says why.": self.quality == "poor",
            "Warning: this correlation rests on synthetic rows.": self.row_basis == "synthetic",
            "The source gives neither its points nor their scatter, so there is no interval.": (
                self.basis == "published" and has_no_interval
            ),
        }
        return [text for text, holds in texts.items() if holds]

    def level_or(self, study_level: float) -> float:
        return study_level if math.isnan(self.level) else self.level

    def as_record(self) -> dict[str, Any]:
        """Flat, with the line's fields among the others."""
        own = {name: value for name, value in vars(self).items() if name != "model"}
        return own | self.model.as_record()

    def as_row(self, level: float) -> dict[str, Any]:
        """The record with its coefficients' intervals at `level`."""
        stated_level = level if self.model.has_intervals else math.nan
        return self.as_record() | self.model.coefficient_intervals(level) | {"level": stated_level}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """From `as_record`, or from the text of a row of `correlations.csv`."""
        return cls(model=CostModel.from_record(record), **_typed(cls, record))


def _typed(kind: Any, record: Mapping[str, Any]) -> dict[str, Any]:
    values = {}
    for field in fields(kind):
        if field.name in record:
            value = record[field.name]
            if field.type is float:
                value = math.nan if value == "" else float(value)
            elif field.type is bool:
                value = str(value).lower() == "true"
            values[field.name] = int(value) if field.type is int else value
    return values


def piece_id(curve: str, low: float | None, high: float | None) -> str:
    """`pv-CH-to20`, `pv-CH-20to50`, `pv-CH-from50`; the curve's own id where it has no breaks."""
    if low is None:
        return curve if high is None else f"{curve}-to{high:g}"
    return f"{curve}-from{low:g}" if high is None else f"{curve}-{low:g}to{high:g}"


def by_curve(correlations: Iterable[Correlation]) -> dict[str, list[Correlation]]:
    """The pieces of each curve, from small sizes to large."""
    curves: dict[str, list[Correlation]] = {}
    for correlation in correlations:
        curves.setdefault(correlation.curve, []).append(correlation)
    return {
        curve: sorted(pieces, key=lambda piece: piece.model.size_min)
        for curve, pieces in curves.items()
    }


def piece_for(pieces: Sequence[Correlation], size: float) -> Correlation:
    """The piece that covers a size (at a break, the lower one), or else the nearest."""
    return min(pieces, key=lambda piece: float(piece.model.distance_outside(size)))
