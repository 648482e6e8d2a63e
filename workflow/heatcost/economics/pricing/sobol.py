"""Sobol indices of groups of inputs, by Saltelli's estimator (first order) and Jansen's (total).

SciPy's `sobol_indices` knows no groups, and draws its own sample.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from heatcost.arrays import Floats
from heatcost.economics.pricing.monte_carlo import Draws


class Indices(NamedTuple):
    """The shares of the variance due to a group alone, and with all its interactions [-]."""

    first_order: float
    first_order_low: float
    first_order_high: float
    total: float
    total_low: float
    total_high: float


def sobol_indices(
    result: Callable[[Draws], Floats], groups: Sequence[str], draws: Draws, level: float
) -> dict[str, Indices]:
    """Estimate how much of a result's variance comes from each group of inputs.

    Parameters
    ----------
    result : Calculates the result for each draw of a sample.
    groups : All groups of inputs on which the result depends.
    level : The level of the confidence intervals [-].

    Returns
    -------
    The indices by group, the largest total first. A result that does not vary has none.
    """
    first, second = result(draws), result(draws.with_redrawn(*groups))
    mean = (first.mean() + second.mean()) / 2
    squares = ((first - mean) ** 2 + (second - mean) ** 2) / 2
    if not np.ptp(first):
        return {}
    found = {}
    for group in groups:
        change = result(draws.with_redrawn(group)) - first
        alone = _share((second - mean) * change, squares, level)
        found[group] = Indices(*alone, *_share(change**2 / 2, squares, level))
    # Rounded, so that the order of the groups without an effect does not depend on rounding errors.
    return dict(sorted(found.items(), key=lambda pair: -round(pair[1].total, 20)))


def _share(parts: Floats, wholes: Floats, level: float) -> tuple[float, float, float]:
    """Calculate a ratio of two means, and its confidence interval by the delta method."""
    share = float(parts.mean() / wholes.mean())
    error = np.std(parts - share * wholes) / wholes.mean() / np.sqrt(len(parts))
    reach = float(ndtri((1 + level) / 2) * error)
    return share, share - reach, share + reach
