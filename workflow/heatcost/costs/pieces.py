"""Fitting one group of prices: a diagnosed cost model between each two breaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import Checks, Diagnosis
from heatcost.costs.findings import Finding
from heatcost.costs.regression import NoFit, regress, value_order
from heatcost.costs.settings import FitChoice, Thresholds


@dataclass(frozen=True)
class Piece:
    """The fit between two breaks.

    Attributes
    ----------
    low, high : The breaks, or None at an end of the curve.
    points : The positions of its prices in the group.
    model : None where these prices fix no model. The diagnosis then says why.
    """

    low: float | None
    high: float | None
    points: np.ndarray
    model: CostModel | None
    r_squared: float
    diagnosis: Diagnosis


def split_at_breaks(points: np.ndarray, sizes: Floats, breaks: Sequence[float]) -> list[np.ndarray]:
    """Divide positions in `sizes` among the pieces. A size on a break goes to the piece below."""
    piece_of_point = np.searchsorted(breaks, sizes[points])
    return [points[piece_of_point == number] for number in range(len(breaks) + 1)]


def fit_pieces(
    sizes: Floats,
    costs: Floats,
    choice: FitChoice,
    limits: Thresholds,
    name_of: Callable[[int], str],
) -> list[Piece]:
    """Fit and diagnose each piece by itself, so the pieces need not meet.

    A break with no prices on one side is left out. `name_of` names a price in a finding, by its
    position.
    """
    breaks = [size for size in choice.breaks if sizes.min() <= size < sizes.max()]
    groups = split_at_breaks(value_order(sizes, costs), sizes, breaks)
    bounds = pairwise([None, *breaks, None])

    def fit_piece(low: float | None, high: float | None, points: np.ndarray) -> Piece:
        try:
            fit = regress(sizes[points], costs[points], choice)
        except NoFit as reason:
            advice = "Get quotes for other sizes, or use the form `per_unit`."
            text = f"{str(reason)[0].upper()}{str(reason)[1:]}."
            diagnosis = Diagnosis([Finding("no_line", "poor", text, advice)], {})
            return Piece(low, high, points, None, np.nan, diagnosis)
        model = fit.model
        model = replace(model, size_min=low or model.size_min, size_max=high or model.size_max)
        diagnosis = Checks(fit, limits, lambda point: name_of(points[point])).diagnose()
        return Piece(low, high, points, model, fit.r_squared, diagnosis)

    return [fit_piece(*ends, points) for ends, points in zip(bounds, groups, strict=True)]
