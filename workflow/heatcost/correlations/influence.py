"""How each point bears on a fit, and how well the fit predicts a point that it has not seen."""

import math

import numpy as np
from scipy.special import fdtri, stdtrit
from statsmodels.stats.diagnostic import het_breuschpagan

from heatcost.config.schema import FitChoice
from heatcost.correlations.line import Floats
from heatcost.correlations.regression import NoLine, Regression, regress

MAX_POINTS_FOR_ROBUST_REFITS = 100
MIN_POINTS_FOR_SCATTER_TEST = 6


def _room(fit: Regression) -> Floats:
    """One less the leverage; NaN for a point that alone fixes the line."""
    return np.where(fit.leverages < 1 - 1e-9, 1 - fit.leverages, np.nan)


def studentised_residuals(fit: Regression) -> Floats:
    """Each residual in standard deviations of its own."""
    variance = (fit.residuals**2).sum() / fit.line.degrees_of_freedom
    return np.asarray(fit.residuals / np.sqrt(variance * _room(fit)))


def cooks_distances(fit: Regression) -> Floats:
    return studentised_residuals(fit) ** 2 * fit.leverages / _room(fit) / fit.parameters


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
    # The same limit, for residuals that are studentised with their own point included.
    own_limit = limit * math.sqrt(freedom / (freedom - 1 + limit**2))
    return np.flatnonzero(np.abs(studentised_residuals(fit)) > own_limit)


def growing_scatter_p_value(fit: Regression) -> float:
    """One-sided Breusch-Pagan test, in Koenker's form, that the scatter grows with size."""
    residuals = np.nan_to_num(studentised_residuals(fit))
    if len(fit.sizes) < MIN_POINTS_FOR_SCATTER_TEST or not np.ptp(fit.sizes):
        return math.nan
    if np.ptp(residuals**2) < 1e-9:
        return math.nan
    design = np.vander(fit.sizes / fit.sizes.mean(), 2, increasing=True)
    two_sided = float(het_breuschpagan(residuals, design, robust=True)[1])
    grows = np.dot(fit.sizes - fit.sizes.mean(), residuals**2) > 0
    return two_sided / 2 if grows else 1 - two_sided / 2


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
    return fit.costs - (fit.costs - fit.line.cost(fit.sizes)) / _room(fit)


def _mean_relative_error(predicted: Floats, costs: Floats) -> float:
    judged = np.isfinite(predicted) & (costs > 0)
    return float(np.abs(predicted[judged] / costs[judged] - 1).mean()) if judged.any() else math.nan


def leave_one_out_error(fit: Regression) -> float:
    """Mean relative error in predicting each cost from all the others."""
    return _mean_relative_error(_left_out_predictions(fit), fit.costs)


def power_law_error(fit: Regression) -> float:
    """The same error for `cost = a·size^b`, fitted by least squares to the logarithms."""
    if fit.costs.min() <= 0:
        return math.nan
    try:
        # The shift keeps the sizes positive, and changes no prediction.
        logs = regress(1 + np.log(fit.sizes / fit.sizes.min()), np.log(fit.costs), FitChoice())
    except NoLine:
        return math.nan
    with np.errstate(over="ignore"):
        return _mean_relative_error(np.exp(_left_out_predictions(logs)), fit.costs)
