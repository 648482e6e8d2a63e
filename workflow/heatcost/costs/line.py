"""A cost line with all that its intervals need."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from heatcost.arrays import Floats
from heatcost.io.setting_types import Form
from heatcost.io.units import printed
from heatcost.messages import readable


class Estimate(NamedTuple):
    """Total cost at some sizes, the interval of the mean, and that of one new quote."""

    estimate: Floats
    mean_low: Floats
    mean_high: Floats
    prediction_low: Floats
    prediction_high: Floats


@dataclass(frozen=True)
class Line:
    """`intercept + slope·size`, of the total cost or of the cost per unit. NaN is unknown.

    Attributes
    ----------
    form : `linear`, where the line is the total; `specific`, where it is the cost per unit; or
        `per_unit`, where the slope is a constant price and the intercept is zero.
    size_min, size_max : the valid range.
    residual_sd, scatter_exponent : one quote's total cost scatters around the line with a
        standard deviation of `residual_sd * size**scatter_exponent`.
    range_low, range_high : a published range of the price per unit, which has no stated level.
    """

    form: Form
    intercept: float
    slope: float
    size_min: float = math.nan
    size_max: float = math.nan
    intercept_variance: float = math.nan
    slope_variance: float = math.nan
    covariance: float = math.nan
    residual_sd: float = math.nan
    scatter_exponent: float = math.nan
    degrees_of_freedom: float = math.nan
    range_low: float = math.nan
    range_high: float = math.nan

    @property
    def has_intervals(self) -> bool:
        return self.degrees_of_freedom > 0 and math.isfinite(self.slope_variance)

    @property
    def is_range(self) -> bool:
        return math.isfinite(self.range_low)

    def covers(self, size: float) -> bool:
        """Whether the size is in the valid range. A bound that is not stated excludes nothing."""
        return not (size < self.size_min or size > self.size_max)

    def cost(self, size: ArrayLike) -> Floats:
        sizes = np.asarray(size, dtype=float)
        return np.asarray((self.intercept + self.slope * sizes) * self._units(sizes))

    def mean_variance(self, size: ArrayLike) -> Floats:
        """Variance of the line's total cost."""
        sizes = np.asarray(size, dtype=float)
        variance = self.intercept_variance + 2 * self.covariance * sizes
        variance = np.maximum(variance + self.slope_variance * sizes**2, 0)
        return np.asarray(variance * self._units(sizes) ** 2)

    def mean_covariance(self, size: ArrayLike, other_size: ArrayLike) -> Floats:
        """Covariance of the line's total costs at two sizes."""
        one, other = np.asarray(size, dtype=float), np.asarray(other_size, dtype=float)
        covariance = self.intercept_variance + self.covariance * (one + other)
        covariance = covariance + self.slope_variance * one * other
        return np.asarray(covariance * self._units(one) * self._units(other))

    def scatter_variance(self, size: ArrayLike) -> Floats:
        """Variance of one quote around the true line."""
        return np.asarray((self.residual_sd * np.power(size, self.scatter_exponent)) ** 2)

    def estimate(self, size: ArrayLike, level: float) -> Estimate:
        cost, variance, t = self.cost(size), self.mean_variance(size), self.t_value(level)
        mean, quote = t * np.sqrt(variance), t * np.sqrt(variance + self.scatter_variance(size))
        return Estimate(cost, cost - mean, cost + mean, cost - quote, cost + quote)

    def coefficient_intervals(self, level: float) -> dict[str, float]:
        """`intercept_low` to `slope_high`. For a published range, the slope's are its ends."""
        intercept = self.t_value(level) * math.sqrt(self.intercept_variance)
        intercept = math.nan if self.form == "per_unit" else intercept
        slope = self.t_value(level) * math.sqrt(self.slope_variance)
        return {
            "intercept_low": self.intercept - intercept,
            "intercept_high": self.intercept + intercept,
            "slope_low": self.range_low if self.is_range else self.slope - slope,
            "slope_high": self.range_high if self.is_range else self.slope + slope,
        }

    def scaled(self, factor: float) -> Self:
        """The same line in other money."""
        amounts = ("intercept", "slope", "residual_sd", "range_low", "range_high")
        variances = ("intercept_variance", "slope_variance", "covariance")
        changes = {name: getattr(self, name) * factor for name in amounts}
        changes |= {name: getattr(self, name) * factor**2 for name in variances}
        return replace(self, **changes)

    def reaching(self, low: float, high: float) -> Self:
        """The same line, with its range widened to these sizes."""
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

    def _units(self, sizes: Floats) -> Floats | float:
        return sizes if self.form == "specific" else 1.0

    def t_value(self, level: float) -> float:
        """How many standard deviations an interval reaches to each side."""
        if not self.has_intervals:
            return math.nan
        return float(stdtrit(self.degrees_of_freedom, (1 + level) / 2))
