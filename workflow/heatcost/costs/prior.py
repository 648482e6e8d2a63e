"""A published line as a prior, updated by quotes: Bayesian regression with a conjugate prior.

The line counts as `worth` quotes that lie on it, spread evenly over its valid range. Its scatter
counts as measured from as many. The posterior is Student's t, as every cost model is.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np
from scipy.special import fdtrc

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation
from heatcost.costs.cost_model import CostModel, design_matrix
from heatcost.costs.settings import BlendChoice, FitChoice
from heatcost.io.setting_types import Form
from heatcost.messages import InputError, readable

GRID_POINTS = 400
# Without a valid range, the prior reaches this factor beyond the quotes' sizes at each end.
RANGE_FACTOR = 2


@dataclass(frozen=True)
class Prior:
    """A published model as a prior.

    Attributes
    ----------
    worth : The number of quotes that it counts as, spread from `size_min` to `size_max`.
    relative_scatter : The standard deviation of a quote over the mean cost in that range [-].
    """

    model: CostModel
    size_min: float
    size_max: float
    worth: float
    relative_scatter: float


@dataclass(frozen=True)
class Posterior:
    """A prior after it was updated by quotes.

    Attributes
    ----------
    prior_share : The prior's share of the information on the coefficients, from 1 towards 0.
    conflict_p_value : How likely quotes this far from the published line are, if it is right.
    """

    model: CostModel
    prior_share: float
    conflict_p_value: float


def update(
    prior: Prior, sizes: Floats, costs: Floats, form: Form, scatter_exponent: float
) -> Posterior:
    """Fit `form` to the prior's quotes and the real ones, whose scatter is a power of size."""
    edges = np.linspace(prior.size_min, prior.size_max, GRID_POINTS + 1)
    grid, scale = (edges[:-1] + edges[1:]) / 2, (prior.size_min + prior.size_max) / 2

    def whitened(at: Floats, totals: Floats, weight: float) -> tuple[Floats, Floats]:
        root = math.sqrt(weight) / at**scatter_exponent
        return design_matrix(form, at / scale) * root[:, None], totals * root

    prior_design, prior_costs = whitened(grid, prior.model.cost(grid), prior.worth / GRID_POINTS)
    design, real_costs = whitened(sizes, costs, 1)
    all_design, all_costs = np.vstack([prior_design, design]), np.append(prior_costs, real_costs)
    coefficients = np.linalg.lstsq(all_design, all_costs)[0]
    unscaled = np.linalg.inv(all_design.T @ all_design)

    typical_sd = prior.relative_scatter * prior.model.cost(grid).mean()
    prior_variance = typical_sd**2 / (grid ** (2 * scatter_exponent)).mean()
    misfit = float(((all_costs - all_design @ coefficients) ** 2).sum())
    freedom = prior.worth + len(sizes)
    variance = (prior.worth * prior_variance + misfit) / freedom

    units = design_matrix(form, scale)
    model = CostModel(
        form,
        coefficients / units,
        variance * unscaled / np.outer(units, units),
        size_min=float(sizes.min(initial=prior.size_min)),
        size_max=float(sizes.max(initial=prior.size_max)),
        residual_sd=math.sqrt(variance),
        scatter_exponent=scatter_exponent,
        degrees_of_freedom=freedom,
    )
    share = np.trace(unscaled @ prior_design.T @ prior_design) / len(units)
    p_value = _conflict_p_value(design, real_costs, misfit, prior.worth, prior_variance)
    return Posterior(model, float(share), p_value)


def _conflict_p_value(
    design: Floats, costs: Floats, misfit: float, worth: float, prior_variance: float
) -> float:
    """Make an F test of the misfit that the prior adds to that of the quotes' own best line."""
    if not len(costs):
        return 1.0
    own_line, _, rank, _ = np.linalg.lstsq(design, costs)
    own_misfit = float(((costs - design @ own_line) ** 2).sum())
    freedom = worth + len(costs) - rank
    variance = (worth * prior_variance + own_misfit) / freedom
    return float(fdtrc(rank, freedom, max(misfit - own_misfit, 0) / rank / variance))


def blend_shape(published: CostModel, refit: FitChoice) -> tuple[Form, float]:
    """Choose the form of a blend and the exponent of its scatter.

    The form is the refit's if that can hold the published line, as any can hold a price per unit.
    The exponent is that of a weighted refit, or else of plain least squares in that form.
    """
    form = refit.form if published.form == "per_unit" and published.size_min > 0 else published.form
    return form, (refit if refit.method == "weighted" else FitChoice(form=form)).scatter_exponent


def prior_for(
    piece: Correlation, sizes: Floats, choice: BlendChoice, published: Sequence[Correlation]
) -> tuple[Prior, list[str]]:
    """Make a prior of a correlation, in the study's money, and say what was assumed for it.

    `sizes` are those at which it is needed, and set the range where it states none. The catalogue
    `published` lends a measured scatter where it has none.
    """
    line = piece.study_model
    low, high = line.size_min, line.size_max
    worth = f"the {piece.basis} line is worth {choice.prior_quotes:g} quotes"
    if not low < high:
        low, high = choice.size_range or (sizes.min() / RANGE_FACTOR, sizes.max() * RANGE_FACTOR)
        worth += f" from {readable(low)} to {readable(high)} {piece.size_unit}"
    scatter, origin = _relative_scatter(piece, choice, published)
    prior = Prior(line, low, high, choice.prior_quotes, scatter)
    return prior, [worth, f"its scatter is {100 * scatter:.3g} % of its mean cost, {origin}"]


def before_any_quote(prior: Prior, refit: FitChoice) -> CostModel:
    """Give a published model the intervals that its prior implies, as a blend of no quotes."""
    return update(prior, np.empty(0), np.empty(0), *blend_shape(prior.model, refit)).model


def _relative_scatter(
    piece: Correlation, choice: BlendChoice, published: Sequence[Correlation]
) -> tuple[float, str]:
    if choice.relative_scatter:
        return choice.relative_scatter, "as the config states"
    if (line := piece.model).is_range:
        even_spread = (line.range_high - line.range_low) / math.sqrt(12)
        if even_spread > 0:
            return even_spread / line.slope, "as prices spread evenly over its range would have"
    measured = [one for one in published if one.relative_scatter > 0]
    for one in [piece, *measured]:
        if one.component == piece.component and one.relative_scatter > 0:
            return one.relative_scatter, f"as measured for {one.correlation}"
    if not measured:
        raise InputError(
            f"{piece.correlation} needs a scatter, and the catalogue has no measured scatter. "
            "State `blending.relative_scatter` in the config"
        )
    typical = median(one.relative_scatter for one in measured)
    return typical, f"the median of the {len(measured)} published fits that measure one"
