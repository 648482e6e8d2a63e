"""Fitting one line to sizes and costs, with statsmodels."""

import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from statsmodels.regression.linear_model import WLS

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel
from heatcost.costs.settings import FitChoice
from heatcost.io.distinct import ODD_MULTIPLIER
from heatcost.messages import counted, readable

EXACT_FIT_TOLERANCE = 1e-9
MOST_POINTS_SORTED = 10_000
HUBER_LIMIT = 1.345  # Standard deviations; 95 % efficient on normal scatter.


class NoLine(Exception):
    """The points cannot fix a line. The message says why."""


@dataclass(frozen=True)
class Regression:
    """A fitted line, and what the diagnostics need. The arrays follow the points' order.

    Attributes
    ----------
    r_squared : of the quantity that was fitted, with its weights. For a constant price per unit
        that would be zero by definition, so there it is of the total cost.
    residuals : of the fitted quantity, times the root of each weight.
    leverages : each point's share in its own fitted value.
    influences : by least squares, intercept and slope are `influences @` the fitted quantity.
    trust : the weight that a robust fit leaves each point, from 1 towards 0.
    """

    line: CostModel
    choice: FitChoice
    sizes: Floats
    costs: Floats
    r_squared: float
    residuals: Floats
    leverages: Floats
    influences: Floats
    trust: Floats | None = None

    @property
    def parameters(self) -> int:
        return 1 if self.choice.form == "per_unit" else 2

    @cached_property
    def cost_errors(self) -> Floats:
        return self.costs - self.line.cost(self.sizes)

    @cached_property
    def is_exact(self) -> bool:
        return is_exact(self.cost_errors, self.costs)

    @cached_property
    def centred_log_sizes(self) -> Floats:
        logs = np.log(self.sizes)
        return np.asarray(logs - logs.mean())

    @cached_property
    def freedoms(self) -> Floats:
        return freedoms_of(self.leverages)

    @cached_property
    def studentised_residuals(self) -> Floats:
        """Each residual in standard deviations of its own."""
        return np.asarray(self.residuals / (self.line.residual_sd * np.sqrt(self.freedoms)))


def freedoms_of(leverages: Floats) -> Floats:
    """One less each leverage; NaN for a point that alone fixes the line."""
    freedoms = 1 - leverages
    freedoms[freedoms <= EXACT_FIT_TOLERANCE] = np.nan
    return freedoms


def is_exact(errors: Floats, values: Floats) -> bool:
    return bool(np.abs(errors).max() <= EXACT_FIT_TOLERANCE * np.abs(values).max())


def explained_share(observed: Floats, fitted: Floats, weights: Floats | None = None) -> float:
    """R²; undefined where all observations are equal."""
    if np.ptp(observed) <= EXACT_FIT_TOLERANCE * np.abs(observed).max():
        return math.nan
    spread = np.average((observed - np.average(observed, weights=weights)) ** 2, weights=weights)
    return float(1 - np.average((observed - fitted) ** 2, weights=weights) / spread)


def value_order(sizes: Floats, costs: Floats) -> np.ndarray:
    """An order that the values alone decide, so that shuffled rows give the same bits.

    A very large fit is not worth sorting: shuffling moves only its last digits.
    """
    if len(sizes) > MOST_POINTS_SORTED:
        return np.arange(len(sizes))
    return np.argsort(sizes.view(np.uint64) * ODD_MULTIPLIER + costs.view(np.uint64))


def regress(sizes: Floats, costs: Floats, choice: FitChoice) -> Regression:
    """Fit `choice.form` by `choice.method`; its breaks are the caller's concern.

    All intervals use Student's t. With as many points as coefficients they are undefined.
    """
    constant_price = choice.form == "per_unit"
    if not len(sizes):
        raise NoLine("there is no quote")
    if not constant_price and np.ptp(sizes) <= EXACT_FIT_TOLERANCE * sizes.max():
        raise NoLine(
            f"no slope can be fitted from {counted(len(sizes), 'quote')} of the one size "
            f"{readable(sizes[0])}"
        )
    response = costs if choice.form == "linear" else costs / sizes
    # Dividing the costs by size has already weighted them by 1/size².
    exponent = 2 * (choice.scatter_exponent - (choice.form != "linear"))
    weights = sizes**-exponent if exponent else np.ones_like(sizes)
    # Sizes near one keep the normal equations well conditioned, whatever their unit.
    scales = np.array([1.0] if constant_price else [1.0, sizes.mean()])
    design = np.array([np.ones_like(sizes), sizes / scales[-1]][: len(scales)]).T

    result = WLS(response, design, weights=weights, hasconst=True).fit()
    leverages = np.einsum("ij,ji->i", result.model.wexog, result.model.pinv_wexog)
    coefficients, covariance, residual_sd = _estimates(result, leverages, choice)
    fitted = design @ coefficients
    if not constant_price and is_exact(response - response[0], response):
        # Rounding would else give equal prices a slope of 1e-12, with an interval to match.
        coefficients, covariance, residual_sd = (
            np.array([response[0], 0]),
            0 * covariance,
            0 * residual_sd,
        )
    trust = None
    if choice.method == "robust" and residual_sd > 0:
        # Squared, so that a gross error adds no more to a sum of squares than a large regular one.
        trust = 1 / np.maximum(np.abs(response - fitted) / (HUBER_LIMIT * residual_sd), 1) ** 2
    coefficients, covariance = coefficients / scales, covariance / np.outer(scales, scales)
    line = CostModel(
        choice.form,
        coefficients,
        covariance,
        size_min=float(sizes.min()),
        size_max=float(sizes.max()),
        residual_sd=residual_sd,
        scatter_exponent=choice.scatter_exponent,
        degrees_of_freedom=float(len(sizes) - len(scales)),
    )
    if constant_price:
        r_squared = explained_share(costs, line.cost(sizes), trust)
    else:
        r_squared = explained_share(response, fitted, weights if exponent else trust)
    root_weights = np.sqrt(weights) if exponent else 1.0
    residuals = (response - fitted) * root_weights
    influences = result.model.pinv_wexog * root_weights / scales[:, None]
    influences = np.pad(influences, ((1, 0), (0, 0))) if constant_price else influences
    return Regression(
        line, choice, sizes, costs, r_squared, residuals, leverages, influences, trust
    )


def _estimates(result: Any, leverages: Floats, choice: FitChoice) -> tuple[Floats, Floats, float]:
    """Coefficients, their covariance and the residual standard deviation, by the method."""
    undefined = np.full_like(result.normalized_cov_params, np.nan)
    if len(leverages) <= len(result.params):
        return result.params, undefined, math.nan
    residual_sd = math.sqrt(result.scale)
    if choice.method == "hc3":
        # A point that alone fixes the slope leaves no residual from which to tell its variance.
        defined = leverages.max() < 1 - EXACT_FIT_TOLERANCE
        return result.params, result.cov_HC3 if defined else undefined, residual_sd
    if choice.method == "robust" and not is_exact(result.resid, result.model.endog):
        return _huber(result.model.endog, result.model.exog)
    return result.params, result.cov_params(), residual_sd


def _huber(response: Floats, design: Floats) -> tuple[Floats, Floats, float]:
    from statsmodels.robust.norms import HuberT
    from statsmodels.robust.robust_linear_model import RLM

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # A scale of zero warns; it is dealt with below.
        result = RLM(response, design, M=HuberT(HUBER_LIMIT)).fit(maxiter=200, conv="coefs")
        covariance = np.asarray(result.bcov_scaled)
    if not np.isfinite(covariance).all() or is_exact(np.array(result.scale), response):
        # Most points lie exactly on the line, so they say nothing of the scatter.
        return result.params, np.full_like(covariance, np.nan), math.nan
    # Huber's covariance is a variance times that of least squares. That variance has the
    # correction for small samples, which the median absolute deviation lacks.
    variance = covariance[0, 0] / result.model.normalized_cov_params[0, 0]
    return result.params, covariance, math.sqrt(variance)
