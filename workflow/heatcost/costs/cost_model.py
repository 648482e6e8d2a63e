"""The cost model: cost as a function of size, with all that its intervals and draws need."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtri, ndtri, stdtrit

from heatcost.arrays import Floats
from heatcost.costs import model_text
from heatcost.costs.source import NO_SOURCE, Source
from heatcost.io.setting_types import Form
from heatcost.messages import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each form of fit is a sum of terms: a coefficient, by its name, times this power of the size.
TERMS: dict[Form, dict[str, int]] = {
    "linear": {"intercept": 0, "slope": 1},
    "specific": {"intercept": 1, "slope": 2},
    "per_unit": {"slope": 1},
}


class Estimate(NamedTuple):
    """The total cost at some sizes, with its confidence interval and its prediction interval."""

    estimate: Floats
    mean_low: Floats
    mean_high: Floats
    prediction_low: Floats
    prediction_high: Floats


def design_matrix(form: Form, size: ArrayLike) -> Floats:
    """Evaluate the terms of a form at each size. The last axis of the result runs over them."""
    sizes = np.asarray(size, dtype=float)
    return np.stack([sizes**power for power in TERMS[form].values()], axis=-1)


@dataclass(frozen=True, eq=False, repr=False)
class CostModel:
    """The total cost of a component as a function of its size. NaN stands for an unknown number.

    `heatcost.fit` and `study.correlation` return one. Print it for a summary, and use `predict`,
    `sample`, `plot` and `coefficient_table`.

    Attributes
    ----------
    form : `linear` is `intercept + slope × size`, `specific` is `(intercept + slope × size) ×
        size`, and `per_unit` is `slope × size`.
    coefficients : One for each of the form's `terms`.
    covariance : The covariance matrix of the coefficients.
    size_min, size_max : The domain, which is the range of sizes in which the model is valid.
    residual_sd, scatter_exponent : The scatter. One quote's total cost has a standard deviation
        of `residual_sd × size ** scatter_exponent` around the mean cost.
    degrees_of_freedom : Those of Student's t, which all intervals and draws use.
    range_low, range_high : A published range of the price per unit, which has no stated level.
    source : The units and money, n, R², the findings, the prices and the rows set aside.
    pieces : For a piecewise curve, the model of each range of sizes, from small to large. The
        curve's own coefficients are then NaN.
    link : How the mean cost follows from the sum of the terms: it is that sum.
    """

    form: Form
    coefficients: Floats
    covariance: Floats
    size_min: float = math.nan
    size_max: float = math.nan
    residual_sd: float = math.nan
    scatter_exponent: float = math.nan
    degrees_of_freedom: float = math.nan
    range_low: float = math.nan
    range_high: float = math.nan
    source: Source = NO_SOURCE
    pieces: tuple[Self, ...] = ()
    link: ClassVar[str] = "identity"

    def predict(self, size: ArrayLike, level: float | None = None) -> pd.DataFrame:
        """Estimate the total cost at some sizes, with its confidence and prediction intervals.

        Parameters
        ----------
        size : One size or several, in `source.size_unit`. A piecewise curve takes the piece that
            covers each size, or else the nearest, and at a break the lower one.
        level : The level of the intervals, between 0 and 1. The default is `source.level`.

        Returns
        -------
        A row for each size, with costs in `source.money`. A Series of sizes keeps its index.

        - `size` and `estimate`.
        - `mean_low`, `mean_high`: the confidence interval of the mean cost.
        - `prediction_low`, `prediction_high`: the prediction interval of one new quote.
        - `range_low`, `range_high`: only for a published range, whose middle is the estimate.

        The intervals are NaN where the scatter is not known, as for most published lines.

        Raises
        ------
        InputError : If a size or the level is out of bounds, or if a study's correlation gives a
            cost of zero or less.

        Warns
        -----
        UserWarning : For a size outside the valid range or on a break, and for each of
            `source.cautions`.
        """
        table, cautions = self.predict_with_warnings(size, level)
        for text in cautions:
            warnings.warn(text.removeprefix("Warning: "), stacklevel=2)
        return table

    def predict_with_warnings(
        self, size: ArrayLike, level: float | None = None
    ) -> tuple[pd.DataFrame, list[str]]:
        """Give the table of `predict`, and return its warnings as text instead of issuing them."""
        sizes, level = _checked_sizes(size), self._level(level)
        pieces = self.pieces or (self,)
        numbers = piece_numbers(pieces, sizes)
        cautions: list[str] = []
        columns = {"size": sizes, **self.estimate(sizes, level)._asdict()}
        for number in np.unique(numbers):
            piece, own = pieces[number], sizes[numbers == number]
            if piece.source.refuses_no_cost and len(free := own[piece.cost(own) <= 0]):
                raise InputError(model_text.no_cost(piece, free[0]))
            cautions += model_text.estimate_warnings(self, piece, own)
        if any(piece.is_range for piece in pieces):
            for end in ("range_low", "range_high"):
                columns[end] = sizes * np.take([getattr(piece, end) for piece in pieces], numbers)
        index = size.index if isinstance(size, pd.Series) else None
        return pd.DataFrame(columns, index=index), list(dict.fromkeys(cautions))

    def sample(
        self,
        size: float,
        count: int = 1000,
        *,
        seed: int | None = None,
        shuffle: Callable[[Floats, str], Floats] | None = None,
    ) -> Floats:
        """Draw the cost of one new purchase, for a Monte Carlo analysis.

        The coefficients and the purchase's scatter follow one multivariate Student's t, so the
        draws agree with the prediction interval. A published range is drawn evenly. The draws
        are a Latin hypercube sample.

        Parameters
        ----------
        size : The size of the purchase, in the model's unit.
        count : The number of draws.
        seed : The same seed gives the same draws.
        shuffle : In place of `seed`, a function that takes a column of the hypercube and its
            name, and returns it in a random order. The names are those of the terms, `scatter`
            and `width`. Models that share the orders have costs that move together.

        Returns
        -------
        `count` total costs. Where the prediction interval reaches below zero, so do they.

        Raises
        ------
        InputError : If the model has neither intervals nor a range.
        """
        if shuffle is None:
            random = np.random.default_rng(seed)
            return self.sample(size, count, shuffle=lambda values, _: random.permutation(values))
        size = _checked_sizes(size).item()
        if self.pieces:
            return self.piece_at(size).sample(size, count, shuffle=shuffle)
        if self.is_range:
            shares = shuffle(_strata(count), "slope")
            return size * (self.range_low + (self.range_high - self.range_low) * shares)
        if not self.has_intervals:
            raise InputError("this correlation has no interval, so no cost can be drawn from it")
        mixing, errors = self.independent_errors()
        spreads = dict(
            zip(self.terms, design_matrix(self.form, size) @ mixing * errors, strict=True)
        )
        spreads["scatter"] = math.sqrt(self.scatter_variance(size))
        normal = _normal_quantiles(count)
        deviations = sum(spread * shuffle(normal, name) for name, spread in spreads.items())
        widths = shuffle(_t_widths(count, self.degrees_of_freedom), "width")
        return np.asarray(self.cost(size) + deviations * widths)

    def plot(
        self, ax: "Axes | None" = None, *, level: float | None = None, sizes: ArrayLike = ()
    ) -> "Axes":
        """Draw the cost over size, with the prices and the confidence and prediction bands.

        Parameters
        ----------
        ax : The Matplotlib Axes to draw on. The default is those of a new figure. Each model that
            is drawn on the same Axes takes their next colour.
        level : The level of the bands, between 0 and 1. The default is `source.level`.
        sizes : The smallest and the largest size to draw for a model that states no valid range.
            The default is 1 to 100.

        Returns
        -------
        The Axes. No setting of Matplotlib is changed.
        """
        from heatcost.costs.model_plot import plot_model

        return plot_model(self, ax, self._level(level), _checked_sizes(sizes))

    def coefficient_table(self, level: float | None = None) -> pd.DataFrame:
        """Tabulate the coefficients with their standard errors and confidence intervals.

        Parameters
        ----------
        level : The level of the intervals, between 0 and 1. The default is `source.level`.

        Returns
        -------
        A row for each term, and for a piecewise curve for each piece and term, with the columns
        `estimate`, `standard_error`, `low` and `high`. A published range has its own ends.
        """
        if self.pieces:
            tables = [piece.coefficient_table(self._level(level)) for piece in self.pieces]
            return pd.concat(tables, keys=[one.source.name for one in self.pieces], names=["piece"])
        ends = self.coefficient_intervals(self._level(level))
        columns = {
            "estimate": self.coefficients,
            "standard_error": np.sqrt(self.covariance.diagonal()),
            "low": [ends[f"{name}_low"] for name in self.terms],
            "high": [ends[f"{name}_high"] for name in self.terms],
        }
        return pd.DataFrame(columns, index=pd.Index(list(self.terms), name="term"))

    @classmethod
    def from_pieces(cls, pieces: Sequence[Self], source: Source = NO_SOURCE) -> Self:
        """Join models, in the order of their valid ranges, into one piecewise curve."""
        first, last = pieces[0], pieces[-1]
        curve = cls.from_numbers(first.form, math.nan, math.nan, first.size_min, last.size_max)
        return replace(curve, source=source, pieces=tuple(pieces))

    @classmethod
    def from_numbers(
        cls, form: Form, intercept: float, slope: float, *further: Any, **named: Any
    ) -> Self:
        """Make a model whose covariance is unknown. The valid range and the rest may follow."""
        stated = {"intercept": intercept, "slope": slope}
        coefficients = np.array([stated[name] for name in TERMS[form]], dtype=float)
        covariance = np.full((len(coefficients), len(coefficients)), math.nan)
        return cls(form, coefficients, covariance, *further, **named)

    def __eq__(self, other: object) -> bool:
        """Compare all but the source. Two unknown numbers are equal."""
        if not isinstance(other, CostModel):
            return NotImplemented
        numbers = {field.name for field in fields(self)} - {"form", "source", "pieces"}
        return (self.form, self.pieces) == (other.form, other.pieces) and all(
            np.array_equal(getattr(self, name), getattr(other, name), equal_nan=True)
            for name in numbers
        )

    @property
    def terms(self) -> dict[str, int]:
        """The name of each coefficient, and the power of the size that it multiplies."""
        return TERMS[self.form]

    @property
    def intercept(self) -> float:
        return float(self.coefficients[0]) if "intercept" in self.terms else 0.0

    @property
    def slope(self) -> float:
        return float(self.coefficients[-1])

    @property
    def has_intervals(self) -> bool:
        return self.degrees_of_freedom > 0 and bool(np.isfinite(self.covariance).all())

    @property
    def is_range(self) -> bool:
        return math.isfinite(self.range_low)

    def covers(self, size: float) -> bool:
        """Say whether a size is in the valid range. A bound that is not stated excludes nothing."""
        return not (size < self.size_min or size > self.size_max)

    def piece_at(self, size: float) -> Self:
        """Give the piece that prices a size, or the model itself if it has no pieces."""
        return self.pieces[int(piece_numbers(self.pieces, size))] if self.pieces else self

    def cost(self, size: ArrayLike) -> Floats:
        """Calculate the mean total cost at each size."""
        if self.pieces:
            costs = [piece.cost(size) for piece in self.pieces]
            return np.asarray(np.choose(piece_numbers(self.pieces, size), costs))
        return np.asarray(np.einsum("...i,i", design_matrix(self.form, size), self.coefficients))

    def mean_covariance(self, size: ArrayLike, other_size: ArrayLike) -> Floats:
        """Calculate the covariance of the mean costs at two sizes."""
        one, other = design_matrix(self.form, size), design_matrix(self.form, other_size)
        return np.asarray(np.einsum("...i,ij,...j", one, self.covariance, other))

    def mean_variance(self, size: ArrayLike) -> Floats:
        """Calculate the variance of the mean cost at each size."""
        return np.asarray(np.maximum(self.mean_covariance(size, size), 0))

    def scatter_variance(self, size: ArrayLike) -> Floats:
        """Calculate the variance of one quote around the true mean cost at each size."""
        return np.asarray((self.residual_sd * np.power(size, self.scatter_exponent)) ** 2)

    def t_value(self, level: float) -> float:
        """Give the number of standard deviations that an interval reaches to each side."""
        if not self.has_intervals:
            return math.nan
        return float(stdtrit(self.degrees_of_freedom, (1 + level) / 2))

    def estimate(self, size: ArrayLike, level: float) -> Estimate:
        """Calculate the cost and its intervals as plain arrays, with no check of the sizes."""
        if self.pieces:
            estimates = [piece.estimate(size, level) for piece in self.pieces]
            return Estimate(*np.choose(piece_numbers(self.pieces, size), estimates))
        cost, variance, t = self.cost(size), self.mean_variance(size), self.t_value(level)
        mean, quote = t * np.sqrt(variance), t * np.sqrt(variance + self.scatter_variance(size))
        return Estimate(cost, cost - mean, cost + mean, cost - quote, cost + quote)

    def coefficient_intervals(self, level: float) -> dict[str, float]:
        """Give the confidence intervals of the coefficients, as `intercept_low` to `slope_high`.

        The slope of a published range has the ends of that range.
        """
        reaches = self.t_value(level) * np.sqrt(self.covariance.diagonal())
        ends = dict.fromkeys(["intercept_low", "intercept_high"], math.nan)
        for name, value, reach in zip(self.terms, self.coefficients, reaches, strict=True):
            ends |= {f"{name}_low": float(value - reach), f"{name}_high": float(value + reach)}
        if self.is_range:
            ends |= {"slope_low": self.range_low, "slope_high": self.range_high}
        return ends

    def independent_errors(self) -> tuple[Floats, Floats]:
        """Split the uncertainty of the coefficients into one independent error for each term.

        This is the LDL decomposition, from the last term to the first. Unlike the libraries'
        Cholesky factor, it allows a coefficient without variance, such as the slope of a mean.

        Returns
        -------
        mixing : An upper triangular matrix with ones on its diagonal.
        errors : Standard deviations. The covariance is `mixing @ diag(errors²) @ mixing.T`.
        """
        rest, mixing = self.covariance.copy(), np.eye(len(self.terms))
        for term in reversed(range(len(rest))):
            if rest[term, term] > 0:
                mixing[:term, term] = rest[:term, term] / rest[term, term]
                rest[:term, :term] -= np.outer(mixing[:term, term], rest[:term, term])
        return mixing, np.sqrt(np.maximum(rest.diagonal(), 0))

    def scaled(self, factor: float) -> Self:
        """Multiply all costs by a factor, as a change of currency or price year does."""
        return replace(
            self,
            coefficients=self.coefficients * factor,
            covariance=self.covariance * factor**2,
            residual_sd=self.residual_sd * factor,
            range_low=self.range_low * factor,
            range_high=self.range_high * factor,
            source=NO_SOURCE,  # Its money and its prices hold no longer.
            pieces=tuple(piece.scaled(factor) for piece in self.pieces),
        )

    def __repr__(self) -> str:
        return model_text.summary(self)

    def _level(self, level: float | None) -> float:
        return checked_level(self.source.level if level is None else level)


def piece_numbers(pieces: Sequence[CostModel], size: ArrayLike) -> np.ndarray:
    """Choose the piece that covers each size, or else the nearest. A break takes the lower one."""
    sizes = np.asarray(size, dtype=float)
    beyond = [np.fmax(np.fmax(one.size_min - sizes, sizes - one.size_max), 0) for one in pieces]
    return np.asarray(np.argmin(beyond, axis=0))


def checked_level(level: float) -> float:
    """Refuse a level of an interval that is not between 0 and 1."""
    if not 0 < level < 1:
        raise InputError(f"the level {level:g} is not between 0 and 1; 95 % is 0.95")
    return level


def _checked_sizes(size: ArrayLike) -> Floats:
    sizes = np.ravel(np.asarray(size, dtype=float))
    if len(wrong := sizes[~(np.isfinite(sizes) & (sizes > 0))]):
        raise InputError(f"a size is a number above zero, not {wrong[0]:g}")
    return sizes


def _strata(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


@lru_cache(maxsize=1)
def _normal_quantiles(count: int) -> Floats:
    return np.asarray(ndtri(_strata(count)))


@lru_cache(maxsize=32)
def _t_widths(count: int, degrees_of_freedom: float) -> Floats:
    """Give the factors that turn normal draws into those of Student's t, which are slow to find."""
    return np.asarray(np.sqrt(degrees_of_freedom / chdtri(degrees_of_freedom, _strata(count))))
