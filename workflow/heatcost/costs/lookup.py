"""Finding a study's correlation by its id, as a cost model that knows its source."""

from collections.abc import Sequence
from dataclasses import fields, replace

import pandas as pd

from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.costs.findings import Finding
from heatcost.costs.source import Source
from heatcost.messages import InputError, suggestion


def find_model(
    name: str,
    correlations: Sequence[Correlation],
    level: float = 0.95,
    *,
    diagnostics: pd.DataFrame | None = None,
    quotes: pd.DataFrame | None = None,
) -> CostModel:
    """Find a whole curve, or one piece of it, by its id.

    Parameters
    ----------
    name : The id, in any letter case.
    correlations : Those of the study.
    level : The study's level of intervals. A correlation that has its own keeps it.
    diagnostics, quotes : The study's tables of these names, for the findings and the points.

    Returns
    -------
    The model in the correlation's own currency and price year, as `heatcost estimate` gives it.

    Raises
    ------
    InputError : If no correlation has that id.
    """
    found = _find_pieces(name, correlations)
    pieces = [
        replace(one.model, source=_source([one], level, diagnostics, quotes)) for one in found
    ]
    if len(pieces) == 1:
        return pieces[0]
    return CostModel.from_pieces(pieces, _source(found, level, diagnostics, quotes))


def _find_pieces(name: str, correlations: Sequence[Correlation]) -> list[Correlation]:
    known = {one.correlation: [one] for one in correlations} | by_curve(correlations)
    for candidate, pieces in known.items():
        if candidate.casefold() == name.casefold():
            return pieces
    raise InputError(
        f"there is no correlation '{name}'{suggestion(name, known) or '.'} `heatcost list` has all"
    )


def _source(
    pieces: Sequence[Correlation],
    level: float,
    diagnostics: pd.DataFrame | None,
    quotes: pd.DataFrame | None,
) -> Source:
    """Describe one piece, or what the pieces of a curve share."""
    first, ids = pieces[0], [one.correlation for one in pieces]
    source = Source(
        name=first.curve,
        citation=first.source,
        basis=first.basis,
        is_synthetic=first.row_basis == "synthetic",
        size_unit=first.size_unit,
        currency=first.currency,
        price_year=first.price_year,
        level=first.level_or(level),
        n=sum(one.n for one in pieces),
    )
    if len(pieces) == 1:
        source = replace(
            source,
            name=first.correlation,
            citation=first.citation,
            r_squared=first.r_squared,
            leave_one_out_error=first.leave_one_out_error,
            power_law_error=first.power_law_error,
            quality=first.quality,
            cautions=first.cautions,
            refuses_no_cost=first.method != "zero",
        )
    if diagnostics is not None:
        rows = diagnostics.loc[
            diagnostics["correlation"].isin(ids), [field.name for field in fields(Finding)]
        ]
        source = replace(source, findings=[Finding(*row) for row in rows.to_numpy()])
    if quotes is not None and first.basis != "published" and not first.category:
        source = replace(source, points=_points(pieces, quotes))
    return source


def _points(pieces: Sequence[Correlation], quotes: pd.DataFrame) -> pd.DataFrame:
    """Select the quotes behind a refit or a blend, which are in its money."""
    first, last = pieces[0], pieces[-1]
    if first.basis == "refit":
        own = quotes[quotes["correlation"].isin([one.correlation for one in pieces])]
    else:
        kind = first.subject._asdict() | {"row_basis": "observed"}
        own = quotes[quotes[list(kind)].eq(pd.Series(kind)).all(axis="columns")]
        was_fitted = own["correlation"].astype("str").fillna("") != ""
        own = own[was_fitted & own["size"].between(first.model.size_min, last.model.size_max)]
    flags = own["flag"].astype("str").fillna("")
    return pd.DataFrame({"size": own["size"], "cost": own["price"], "flag": flags})
