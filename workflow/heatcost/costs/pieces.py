"""Fitting one group of prices: a diagnosed line between each two breaks."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import Checks, Diagnosis
from heatcost.costs.findings import Finding
from heatcost.costs.regression import NoLine, regress, value_order
from heatcost.costs.settings import FitChoice, Thresholds


@dataclass(frozen=True)
class Piece:
    """The fit between two breaks; `low` or `high` is None at the ends.

    `points` are the positions of its prices in the group. Where they fix no line, `line` is None
    and the diagnosis says why.
    """

    low: float | None
    high: float | None
    points: np.ndarray
    line: CostModel | None
    r_squared: float
    diagnosis: Diagnosis


def fit_pieces(
    sizes: Floats,
    costs: Floats,
    choice: FitChoice,
    limits: Thresholds,
    name_of: Callable[[int], str],
) -> list[Piece]:
    """Fit each piece by itself, as D1.4 does, so pieces need not meet.

    A size on a break belongs to the piece below. A break with no prices on one side is left out.
    """
    order = value_order(sizes, costs)
    breaks = [size for size in choice.breaks if sizes.min() <= size < sizes.max()]
    groups = [order]
    if breaks:
        piece_of_point = np.searchsorted(breaks, sizes[order])
        groups = [order[piece_of_point == number] for number in range(len(breaks) + 1)]
    bounds = pairwise([None, *breaks, None])

    def fit_piece(low: float | None, high: float | None, points: np.ndarray) -> Piece:
        try:
            fit = regress(sizes[points], costs[points], choice)
        except NoLine as reason:
            advice = "Get quotes for other sizes, or use the form `per_unit`."
            text = f"{str(reason)[0].upper()}{str(reason)[1:]}."
            diagnosis = Diagnosis([Finding("no_line", "poor", text, advice)], {})
            return Piece(low, high, points, None, np.nan, diagnosis)
        line = replace(fit.line, size_min=low or fit.line.size_min)
        line = replace(line, size_max=high or line.size_max)
        diagnosis = Checks(fit, limits, lambda point: name_of(points[point])).diagnose()
        return Piece(low, high, points, line, fit.r_squared, diagnosis)

    return [fit_piece(*ends, points) for ends, points in zip(bounds, groups, strict=True)]
