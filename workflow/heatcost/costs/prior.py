"""A published line as a prior, updated by quotes: Bayesian regression with a conjugate prior.

The line counts as `worth` quotes that lie on it, spread evenly over its valid range. Its scatter
counts as measured from as many. The posterior is Student's t, as every cost model is.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from heatcost.arrays import Floats
from heatcost.costs.cost_model import TERMS, CostModel
from heatcost.io.setting_types import Form

GRID_POINTS = 400


@dataclass(frozen=True)
class Prior:
    """`relative_scatter` is a quote's standard deviation over the mean cost in the range."""

    line: CostModel
    size_min: float
    size_max: float
    worth: float
    relative_scatter: float


@dataclass(frozen=True)
class Posterior:
    """
    Attributes
    ----------
    prior_share : the prior's share of the information on the coefficients, from 1 towards 0.
    conflict_p_value : how likely quotes this far from the published line are, if it is right.
    """

    line: CostModel
    prior_share: float
    conflict_p_value: float


def update(
    prior: Prior, sizes: Floats, costs: Floats, form: Form, scatter_exponent: float
) -> Posterior:
    """Fit `form` to the prior's quotes and the real ones, whose scatter is a power of size."""
    edges = np.linspace(prior.size_min, prior.size_max, GRID_POINTS + 1)
    grid, scale = (edges[:-1] + edges[1:]) / 2, (prior.size_min + prior.size_max) / 2
    powers = np.array(list(TERMS[form].values()))

    def whitened(at: Floats, totals: Floats, weight: float) -> tuple[Floats, Floats]:
        root = math.sqrt(weight) / at**scatter_exponent
        return (at[:, None] / scale) ** powers * root[:, None], totals * root

    prior_design, prior_costs = whitened(grid, prior.line.cost(grid), prior.worth / GRID_POINTS)
    design, real_costs = whitened(sizes, costs, 1)
    all_design, all_costs = np.vstack([prior_design, design]), np.append(prior_costs, real_costs)
    coefficients = np.linalg.lstsq(all_design, all_costs)[0]
    unscaled = np.linalg.inv(all_design.T @ all_design)

    typical_sd = prior.relative_scatter * prior.line.cost(grid).mean()
    prior_variance = typical_sd**2 / (grid ** (2 * scatter_exponent)).mean()
    misfit = float(((all_costs - all_design @ coefficients) ** 2).sum())
    freedom = prior.worth + len(sizes)
    variance = (prior.worth * prior_variance + misfit) / freedom

    units = scale ** powers.astype(float)
    line = CostModel(
        form,
        coefficients / units,
        variance * unscaled / np.outer(units, units),
        size_min=float(sizes.min(initial=prior.size_min)),
        size_max=float(sizes.max(initial=prior.size_max)),
        residual_sd=math.sqrt(variance),
        scatter_exponent=scatter_exponent,
        degrees_of_freedom=freedom,
    )
    share = np.trace(unscaled @ prior_design.T @ prior_design) / len(powers)
    p_value = _conflict_p_value(design, real_costs, misfit, prior.worth, prior_variance)
    return Posterior(line, float(share), p_value)


def _conflict_p_value(
    design: Floats, costs: Floats, misfit: float, worth: float, prior_variance: float
) -> float:
    """An F test of the misfit that the prior adds to that of the quotes' own best line."""
    if not len(costs):
        return 1.0
    own_line, _, rank, _ = np.linalg.lstsq(design, costs)
    own_misfit = float(((costs - design @ own_line) ** 2).sum())
    freedom = worth + len(costs) - rank
    variance = (worth * prior_variance + own_misfit) / freedom
    return float(fdtrc(rank, freedom, max(misfit - own_misfit, 0) / rank / variance))
