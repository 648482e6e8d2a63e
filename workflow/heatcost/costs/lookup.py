"""Finding a study's correlation by its id, as a cost model that knows its source."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import pandas as pd

from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.costs.findings import Finding
from heatcost.costs.source import Source
from heatcost.messages import InputError, suggestion

# What a model's source takes over from its correlation.
OF_A_CURVE = ["basis", "size_unit", "currency", "price_year"]
OF_A_PIECE = [
    *("citation", "r_squared", "leave_one_out_error", "power_law_error", "quality", "cautions")
]


def find_model(
    name: str,
    correlations: Sequence[Correlation],
    level: float = 0.95,
    *,
    diagnostics: pd.DataFrame | None = None,
    quotes: pd.DataFrame | None = None,
) -> CostModel:
    """Find a whole curve, or one piece of it, by its id in any letter case.

    The model is in the correlation's own money. It has the study's `level` unless it has its own,
    and takes its findings and points from the study's tables `diagnostics` and `quotes`.
    """
    known = {one.correlation: [one] for one in correlations} | by_curve(correlations)
    found = next((known[one] for one in known if one.casefold() == name.casefold()), None)
    if not found:
        hint = suggestion(name, known) or "."
        raise InputError(f"there is no correlation '{name}'{hint} `heatcost list` has all")

    def source(pieces: Sequence[Correlation], **own: Any) -> Source:
        first = pieces[0]
        if diagnostics is not None:
            is_own = diagnostics["correlation"].isin([one.correlation for one in pieces])
            rows = diagnostics.loc[is_own, [field.name for field in fields(Finding)]]
            own["findings"] = [Finding(*row) for row in rows.to_numpy()]
        if quotes is not None and first.basis != "published" and not first.category:
            own["points"] = _points(pieces, quotes)
        return Source(
            **{name: getattr(first, name) for name in OF_A_CURVE} | own,
            is_synthetic=first.row_basis == "synthetic",
            level=first.level_or(level),
            n=sum(one.n for one in pieces),
        )

    models = []
    for one in found:
        own = {name: getattr(one, name) for name in OF_A_PIECE}
        of_piece = source([one], name=one.correlation, refuses_no_cost=one.method != "zero", **own)
        models.append(replace(one.model, source=of_piece))
    if len(models) == 1:
        return models[0]
    of_curve = source(found, name=found[0].curve, citation=found[0].source)
    return CostModel.from_pieces(models, of_curve)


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
