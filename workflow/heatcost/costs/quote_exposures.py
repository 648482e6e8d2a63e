"""How much the refits and blends of a study tell about each private quote."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.costs.exposure import Exposure, exposures_of
from heatcost.costs.pieces import split_at_breaks
from heatcost.costs.refitting import Refits


def quote_exposures(
    quotes: pd.DataFrame, refits: Refits, blends: Sequence[Correlation]
) -> Iterator[dict[str, Any]]:
    """Yield a row of measures for each set of private quotes that a refit or a blend depends on."""
    sizes, costs, quoted = (quotes[name].to_numpy() for name in ("size", "price", "original_price"))
    is_private, refit_of_quote = ~quotes["public"].to_numpy(bool), refits.marks["correlation"].array

    def measured(prices: str, rows: np.ndarray, line: CostModel) -> list[Exposure]:
        return exposures_of(prices, sizes[rows], costs[rows], line, quoted[rows])

    def private_rows(one: Correlation) -> np.ndarray:
        members = refits.groups[one.subject, one.row_basis]
        return np.asarray(members[is_private[members]])

    of_refit = {}
    for one in refits.correlations:
        rows = private_rows(one)
        own = measured("its quotes", rows[refit_of_quote[rows] == one.correlation], one.model)
        of_refit[one.correlation] = own
        yield from (exposure.as_row(one.correlation) for exposure in own)

    for pieces in by_curve(blends).values():
        breaks = [one.model.size_max for one in pieces[:-1]]
        by_piece = split_at_breaks(private_rows(pieces[0]), sizes, breaks)
        for piece, own_rows in zip(pieces, by_piece, strict=True):
            # Where the two have different breaks, their difference isolates the quotes between.
            for refit in sorted(set(refit_of_quote[own_rows].unique())):
                shared = own_rows[refit_of_quote[own_rows] == refit]
                found = measured("its quotes", shared, piece.model)
                found += [exposure.as_part(refit) for exposure in of_refit.get(refit, [])]
                yield from (exposure.as_row(piece.correlation) for exposure in found)
