"""What is assumed of a line that comes without its quotes. Blends and draws assume the same."""

import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation
from heatcost.costs.cost_model import CostModel
from heatcost.costs.prior import Prior, update
from heatcost.costs.settings import BlendChoice, FitChoice
from heatcost.io.setting_types import Form
from heatcost.messages import InputError, readable

# Without a valid range, the prior reaches this factor beyond the quotes' sizes at each end.
RANGE_FACTOR = 2


def blend_shape(published: CostModel, refit: FitChoice) -> tuple[Form, float]:
    """The form and the scatter's exponent.

    The form is the refit's if that can hold the published line, as any can hold a price per unit.
    The exponent is that of a weighted refit, or else of plain least squares in that form.
    """
    form = refit.form if published.form == "per_unit" and published.size_min > 0 else published.form
    return form, (refit if refit.method == "weighted" else FitChoice(form=form)).scatter_exponent


def prior_for(
    piece: Correlation, sizes: Floats, choice: BlendChoice, published: Sequence[Correlation]
) -> tuple[Prior, list[str]]:
    """The prior for quotes of these sizes, and what was assumed for it."""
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
    """The blend of no quotes: the line itself, with the intervals that the prior gives it."""
    return update(prior, np.empty(0), np.empty(0), *blend_shape(prior.line, refit)).line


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
