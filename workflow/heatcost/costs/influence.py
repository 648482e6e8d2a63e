"""How each point bears on a fit, and how well the fit predicts a point that it has not seen."""

import math

import numpy as np
from scipy.special import fdtri, ndtr, stdtrit

from heatcost.arrays import Floats
from heatcost.costs.regression import NoLine, Regression, freedoms_of, regress

MAX_POINTS_FOR_ROBUST_REFITS = 100
MIN_POINTS_FOR_SCATTER_TEST = 6


def cooks_distances(fit: Regression) -> Floats:
    return fit.studentised_residuals**2 * fit.leverages / fit.freedoms / fit.parameters


def influential_points(fit: Regression) -> np.ndarray:
    """Points whose removal moves the coefficients out of their joint 50 % confidence region.

    That is Cook's own rule. The common 4/n would flag one in twenty of any large sample.
    """
    distances = cooks_distances(fit)
    limit = fdtri(fit.parameters, fit.line.degrees_of_freedom, 0.5)
    return np.flatnonzero((distances > limit) | np.isnan(distances))


def outliers(fit: Regression, significance: float) -> np.ndarray:
    """Points too far from the line through the others, with Bonferroni's correction."""
    freedom = fit.line.degrees_of_freedom
    limit = stdtrit(freedom - 1, 1 - significance / (2 * len(fit.sizes)))
    if fit.trust is None:
        # The same limit, for a standard deviation that the point itself has widened.
        limit *= math.sqrt(freedom / (freedom - 1 + limit**2))
    return np.flatnonzero(np.abs(fit.studentised_residuals) > limit)


def growing_scatter_p_value(fit: Regression) -> float:
    """One-sided Breusch-Pagan test, in Koenker's form, that scatter grows with log size."""
    residuals = np.where(np.isnan(fit.freedoms), 0, fit.studentised_residuals)
    if len(fit.sizes) < MIN_POINTS_FOR_SCATTER_TEST or not np.ptp(fit.sizes):
        return math.nan
    if np.ptp(residuals**2) < 1e-9:
        return math.nan
    # With one regressor, the test's statistic is n times the square of this correlation.
    sizes, squares = fit.centred_log_sizes, residuals**2 - (residuals**2).mean()
    correlation = (sizes * squares).sum() / math.sqrt((sizes**2).sum() * (squares**2).sum())
    return float(ndtr(-math.sqrt(len(sizes)) * correlation))


def without_point(fit: Regression, point: int) -> Regression | None:
    try:
        return regress(np.delete(fit.sizes, point), np.delete(fit.costs, point), fit.choice)
    except NoLine:
        return None


def _left_out_predictions(fit: Regression) -> Floats:
    if fit.choice.method == "robust" and len(fit.sizes) <= MAX_POINTS_FOR_ROBUST_REFITS:
        refits = [without_point(fit, point) for point in range(len(fit.sizes))]
        pairs = zip(refits, fit.sizes, strict=True)
        return np.array([refit.line.cost(size) if refit else np.nan for refit, size in pairs])
    # Exact for least squares, and close for a robust fit of many points.
    return fit.costs - fit.cost_errors / fit.freedoms


def _mean_relative_error(predicted: Floats, fit: Regression) -> float:
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = np.abs(predicted / fit.costs - 1)
    judged = np.isfinite(errors)
    if judged.all():
        return float(np.average(errors, weights=fit.trust))
    trust = None if fit.trust is None else fit.trust[judged]
    return float(np.average(errors[judged], weights=trust)) if judged.any() else math.nan


def leave_one_out_error(fit: Regression) -> float:
    """Mean relative error in predicting each cost from all the others, by its trust."""
    return _mean_relative_error(_left_out_predictions(fit), fit)


def power_law_error(fit: Regression) -> float:
    """The same error for `cost = a·size^b`, fitted by least squares to the logarithms."""
    if fit.costs.min() <= 0 or not np.ptp(fit.sizes):
        return math.nan
    log_sizes, log_costs = fit.centred_log_sizes, np.log(fit.costs)
    spread = (log_sizes**2).sum()
    residuals = log_costs - log_costs.mean() - log_sizes * (log_sizes * log_costs).sum() / spread
    left_out = residuals / freedoms_of(1 / len(log_sizes) + log_sizes**2 / spread)
    with np.errstate(over="ignore"):
        return _mean_relative_error(np.exp(log_costs - left_out), fit)
