"""The cost model: cost as a function of size, with all that its intervals and draws need."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, ndtri, stdtrit

from heatcost.arrays import Floats
from heatcost.io.setting_types import Form
from heatcost.io.units import printed
from heatcost.messages import InputError, readable

# Each form of fit is a sum of terms: a coefficient, by its name, times this power of the size.
TERMS: dict[Form, dict[str, int]] = {
    "linear": {"intercept": 0, "slope": 1},
    "specific": {"intercept": 1, "slope": 2},
    "per_unit": {"slope": 1},
}
# The columns of `correlations.csv` that hold the coefficients and their covariance matrix.
COEFFICIENT_COLUMNS = ["intercept", "slope"]
COVARIANCE_COLUMNS = {
    ("intercept", "intercept"): "intercept_variance",
    ("slope", "slope"): "slope_variance",
    ("intercept", "slope"): "covariance",
    ("slope", "intercept"): "covariance",
}
OTHER_COLUMNS = [
    *("size_min", "size_max", "residual_sd", "scatter_exponent", "degrees_of_freedom"),
    *("range_low", "range_high"),
]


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


@dataclass(frozen=True, eq=False)
class CostModel:
    """The total cost of a component as a function of its size. NaN stands for an unknown number.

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
    link: ClassVar[str] = "identity"

    @classmethod
    def from_numbers(
        cls,
        form: Form,
        intercept: float,
        slope: float,
        size_min: float = math.nan,
        size_max: float = math.nan,
        **others: float,
    ) -> Self:
        """Make a model from single numbers, named as the columns of `correlations.csv` are."""
        terms, stated = TERMS[form], {"intercept": intercept, "slope": slope}
        covariance = [
            [others.get(COVARIANCE_COLUMNS[row, column], math.nan) for column in terms]
            for row in terms
        ]
        rest: dict[str, Any] = {
            name: value for name, value in others.items() if name not in COVARIANCE_COLUMNS.values()
        }
        coefficients = np.array([stated[name] for name in terms], dtype=float)
        return cls(form, coefficients, np.array(covariance, float), size_min, size_max, **rest)

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        """Make a model from `as_record`, or from the text of a row of `correlations.csv`."""
        names = [*COEFFICIENT_COLUMNS, *COVARIANCE_COLUMNS.values(), *OTHER_COLUMNS]
        cells = {name: record[name] for name in names if name in record}
        numbers = {name: math.nan if cell == "" else float(cell) for name, cell in cells.items()}
        if record.get("form") not in TERMS:
            raise ValueError(f"'{record.get('form')}' is no form of fit")
        return cls.from_numbers(record["form"], **numbers)

    def as_record(self) -> dict[str, Any]:
        """Give the model's columns of `correlations.csv`. A term that the form lacks is zero."""
        fixed = math.nan if math.isnan(self.degrees_of_freedom) else 0.0
        variances = dict.fromkeys(COVARIANCE_COLUMNS.values(), fixed)
        names = list(self.terms)
        for row, column in zip(*np.triu_indices(len(names)), strict=True):
            name = COVARIANCE_COLUMNS[names[row], names[column]]
            variances[name] = float(self.covariance[row, column])
        return {
            "form": self.form,
            **{name: self.coefficient(name) for name in COEFFICIENT_COLUMNS},
            **variances,
            **{name: float(getattr(self, name)) for name in OTHER_COLUMNS},
        }

    def __eq__(self, other: object) -> bool:
        """Compare the numbers. As text, two unknown ones are equal, which two NaN are not."""
        return isinstance(other, CostModel) and repr(self.as_record()) == repr(other.as_record())

    @property
    def terms(self) -> dict[str, int]:
        """The name of each coefficient, and the power of the size that it multiplies."""
        return TERMS[self.form]

    def coefficient(self, name: str) -> float:
        """Give a coefficient by its name, or zero if the form has no such term."""
        return float(dict(zip(self.terms, self.coefficients, strict=True)).get(name, 0))

    @property
    def intercept(self) -> float:
        return self.coefficient("intercept")

    @property
    def slope(self) -> float:
        return self.coefficient("slope")

    @property
    def has_intervals(self) -> bool:
        return self.degrees_of_freedom > 0 and bool(np.isfinite(self.covariance).all())

    @property
    def is_range(self) -> bool:
        return math.isfinite(self.range_low)

    def covers(self, size: float) -> bool:
        """Say whether a size is in the valid range. A bound that is not stated excludes nothing."""
        return not (size < self.size_min or size > self.size_max)

    def distance_outside(self, size: ArrayLike) -> Floats:
        """Calculate how far each size lies outside the valid range, which is zero within it."""
        sizes = np.asarray(size, dtype=float)
        return np.asarray(np.fmax(np.fmax(self.size_min - sizes, sizes - self.size_max), 0))

    def cost(self, size: ArrayLike) -> Floats:
        """Calculate the mean total cost at each size."""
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

    def prediction_variance(self, size: ArrayLike) -> Floats:
        """Calculate the variance of one new quote around the estimate at each size."""
        return self.mean_variance(size) + self.scatter_variance(size)

    def purchase_covariance(self, size: float, other: Self, other_size: float) -> float:
        """Calculate the covariance of two purchases from one supplier, which share their scatter.

        If `other` is another model, such as another piece of a curve, the two mean costs are taken
        to be fully correlated.
        """
        scatter = np.sqrt(self.scatter_variance(size) * other.scatter_variance(other_size))
        if other is self or other == self:
            return float(scatter + self.mean_covariance(size, other_size))
        return float(scatter + np.sqrt(self.mean_variance(size) * other.mean_variance(other_size)))

    def t_value(self, level: float) -> float:
        """Give the number of standard deviations that an interval reaches to each side."""
        if not self.has_intervals:
            return math.nan
        return float(stdtrit(self.degrees_of_freedom, (1 + level) / 2))

    def estimate(self, size: ArrayLike, level: float) -> Estimate:
        """Calculate the cost and its intervals as plain arrays, with no check of the sizes."""
        cost, variance, t = self.cost(size), self.mean_variance(size), self.t_value(level)
        mean, quote = t * np.sqrt(variance), t * np.sqrt(variance + self.scatter_variance(size))
        return Estimate(cost, cost - mean, cost + mean, cost - quote, cost + quote)

    def purchase_interval(self, size: float, level: float) -> Floats:
        """Give the two ends of the prediction interval at a size, or those of a published range."""
        if self.is_range:
            return np.array([self.range_low * size, self.range_high * size])
        estimate = self.estimate(size, level)
        return np.array([estimate.prediction_low, estimate.prediction_high])

    def coefficient_intervals(self, level: float) -> dict[str, float]:
        """Give the confidence intervals of the coefficients, as `intercept_low` to `slope_high`.

        The slope of a published range has the ends of that range.
        """
        reaches = self.t_value(level) * np.sqrt(self.covariance.diagonal())
        reach_of = dict(zip(self.terms, reaches.tolist(), strict=True))
        ends: dict[str, float] = {}
        for name in COEFFICIENT_COLUMNS:
            value, reach = self.coefficient(name), reach_of.get(name, math.nan)
            ends |= {f"{name}_low": value - reach, f"{name}_high": value + reach}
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

    def scaled(self, factor: float) -> Self:
        """Multiply all costs by a factor, as a change of currency or price year does."""
        return replace(
            self,
            coefficients=self.coefficients * factor,
            covariance=self.covariance * factor**2,
            residual_sd=self.residual_sd * factor,
            range_low=self.range_low * factor,
            range_high=self.range_high * factor,
        )

    def reaching(self, low: float, high: float) -> Self:
        """Widen the valid range to these sizes."""
        low, high = float(np.fmin(self.size_min, low)), float(np.fmax(self.size_max, high))
        return replace(self, size_min=low, size_max=high)

    def equation(self, money: str, size_unit: str) -> str:
        """Such as `cost = 5,696 EUR + 410 EUR/kW × size`. Either unit may be empty."""
        unit = printed(size_unit)
        per_unit = f"{money}/{unit}" if money and unit else ""
        if self.is_range:
            low, high = readable(self.range_low), readable(self.range_high)
            return f"cost = {low} to {high} {per_unit}".strip() + " × size"
        slope = f"{'−' if self.slope < 0 else '+'} {readable(abs(self.slope))}"
        intercept = readable(self.intercept, 5 if self.intercept == round(self.intercept, 1) else 4)
        text = {
            "linear": f"cost = {intercept} {money} {slope} {per_unit} × size",
            "specific": f"cost / size = ({intercept} {slope} × size) {per_unit}",
            "per_unit": f"cost = {readable(self.slope)} {per_unit} × size",
        }[self.form]
        if self.form == "linear" and self.slope == 0:
            text = f"cost = {intercept} {money}"
        return " ".join(text.replace("= -", "= −").split())

    def formula(self, *, specific: bool = False) -> str:
        """The total cost, or that per unit, without units: `5,696 + 410 × size`."""
        right = self.equation("", "").split(" = ")[1]
        if not specific:
            return f"{right} × size" if self.form == "specific" else right
        if self.form == "specific":
            return right.strip("()")
        terms = right.removesuffix(" × size").split(" ")
        return " ".join([terms[0], "/ size", *terms[1:]] if self.form == "linear" else terms)


def piecewise_cost(pieces: Sequence[CostModel], size: ArrayLike) -> Floats:
    """Calculate the mean cost at each size by the first piece that covers it, or the nearest."""
    nearest = np.argmin([piece.distance_outside(size) for piece in pieces], axis=0)
    return np.asarray(np.choose(nearest, [piece.cost(size) for piece in pieces]))


def _strata(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


@lru_cache(maxsize=1)
def _normal_quantiles(count: int) -> Floats:
    return np.asarray(ndtri(_strata(count)))


@lru_cache(maxsize=32)
def _t_widths(count: int, degrees_of_freedom: float) -> Floats:
    """Give the factors that turn normal draws into those of Student's t, which are slow to find."""
    return np.asarray(np.sqrt(degrees_of_freedom / chdtri(degrees_of_freedom, _strata(count))))
