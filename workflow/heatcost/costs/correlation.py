"""A cost model with what it prices and where it comes from: a row of `correlations.csv`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, NamedTuple, Self

from heatcost.costs.cost_model import CostModel, piece_numbers
from heatcost.costs.model_text import valid_range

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
    """What is priced. A quote belongs to the correlations that have its subject."""

    component: str
    country: str
    scope: str


@dataclass(frozen=True)
class Correlation:
    """One cost model of a study. The pieces of a piecewise curve are several, with one `curve`.

    Attributes
    ----------
    correlation : The id.
    model : The costs, in `currency` of `price_year`.
    equation : Its number in the source, if it is published.
    to_study_money : The factor that takes its costs to the study's currency and price year.
    leave_one_out_error, power_law_error : The mean relative error in predicting a left-out quote.
    level : The level of its intervals, where that is not the study's.
    preferred : Whether it is the one that prices its subject.
    prior_share : The published line's share in a blend [-].
    relative_scatter : A published fit's residual standard deviation over its mean price [-].
    category, heat_source : What a line of project costs is for. Other lines have no category.
    is_private : Whether it, or a finding on it, rests on a private file.
    public_source : Its source, without the names of private files.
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
        """The model in the study's currency and price year."""
        return self.model.scaled(self.to_study_money)

    @property
    def citation(self) -> str:
        return f"{self.source} Eq. {self.equation}" if self.equation else self.source

    @property
    def valid_range(self) -> str:
        return valid_range(self.model, self.size_unit)

    @property
    def cautions(self) -> list[str]:
        """The warnings that go with an estimate at any size."""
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
        """Give the correlation's own level of intervals, or else the study's."""
        return study_level if math.isnan(self.level) else self.level

    def as_record(self) -> dict[str, Any]:
        """Give all fields, with those of the model among them, as plain numbers and text."""
        own = {name: value for name, value in vars(self).items() if name != "model"}
        return own | self.model.as_record()

    def as_row(self, level: float) -> dict[str, Any]:
        """Give the record with the confidence intervals of its coefficients at `level`."""
        stated_level = level if self.model.has_intervals else math.nan
        return self.as_record() | self.model.coefficient_intervals(level) | {"level": stated_level}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """Make a correlation from `as_record`, or from the text of a row of `correlations.csv`."""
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
    """Name a piece by its breaks, as `pv-CH-to20`, `pv-CH-20to50` or `pv-CH-from50`."""
    if low is None:
        return curve if high is None else f"{curve}-to{high:g}"
    return f"{curve}-from{low:g}" if high is None else f"{curve}-{low:g}to{high:g}"


def by_curve(correlations: Iterable[Correlation]) -> dict[str, list[Correlation]]:
    """Collect the pieces of each curve, from small sizes to large."""
    curves: dict[str, list[Correlation]] = {}
    for correlation in correlations:
        curves.setdefault(correlation.curve, []).append(correlation)
    return {
        curve: sorted(pieces, key=lambda piece: piece.model.size_min)
        for curve, pieces in curves.items()
    }


def piece_for(pieces: Sequence[Correlation], size: float) -> Correlation:
    """Choose the piece that covers a size, or else the nearest. A break takes the lower one."""
    return pieces[int(piece_numbers([piece.model for piece in pieces], size))]
