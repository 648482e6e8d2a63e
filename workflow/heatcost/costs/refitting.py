"""A study's refits: one curve for each component, country and scope that has quotes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from heatcost.costs.correlation import Correlation, Subject, piece_id
from heatcost.costs.findings import Finding, quality_of
from heatcost.costs.pieces import Piece, fit_pieces
from heatcost.costs.settings import Fitting
from heatcost.io.distinct import group_positions, values_at
from heatcost.messages import listing
from heatcost.quotes.row_names import row_names

Group = tuple[Subject, str]


@dataclass(frozen=True)
class Refits:
    """
    Attributes
    ----------
    marks : the columns `correlation`, `fitted_price` and `flag`, for each quote.
    groups : the positions of the quotes that were fitted, by subject and row basis.
    observed_findings : on the refit of each subject's observed quotes.
    """

    correlations: list[Correlation]
    diagnostics: list[dict[str, str]]
    marks: pd.DataFrame
    groups: dict[Group, np.ndarray]
    observed_findings: dict[Subject, list[Finding]]


def _used_quotes(quotes: pd.DataFrame) -> dict[Group, np.ndarray]:
    """The positions of the quotes that are not excluded, by subject and row basis."""
    keys = [quotes[name] for name in (*Subject._fields, "row_basis", "excluded")]
    return {
        (Subject(component, country, scope), row_basis): positions
        for (component, country, scope, row_basis, excluded), positions in sorted(
            group_positions(keys).items()
        )
        if not excluded
    }


def refit_quotes(
    quotes: pd.DataFrame, fitting: Fitting, published: Sequence[Correlation] = ()
) -> Refits:
    """Fit normalised quotes, less the excluded. Synthetic rows never meet observed ones."""
    groups = _used_quotes(quotes)
    columns = {name: cells.array for name, cells in quotes.items()}
    sizes, prices, ids = quotes["size"].to_numpy(), quotes["price"].to_numpy(), quotes["quote_id"]

    def fit_group(group: Group) -> list[Piece]:
        members, choice = groups[group], fitting.choice_for(*group[0])

        def name_of(point: int) -> str:
            row = members[point]
            return str(ids.iat[row] or row_names(quotes.iloc[[row]], "quote_id").iloc[0])

        return fit_pieces(sizes[members], prices[members], choice, fitting.diagnostics, name_of)

    correlations, diagnostics = [], []
    observed: dict[Subject, list[Finding]] = {}
    names, name_codes = [""], np.zeros(len(quotes), dtype=np.int32)
    flag_codes, fitted = np.zeros(len(quotes), dtype=np.int8), np.full(len(quotes), np.nan)
    flags = ["", "influential", "outlier", "outlier, influential"]
    for group in groups:
        subject, row_basis = group
        pieces = fit_group(group)
        curve = _curve_id(group, groups.keys(), published)
        for piece in pieces:
            rows, name = groups[group][piece.points], piece_id(curve, piece.low, piece.high)
            for point, flag in piece.diagnosis.flags.items():
                flag_codes[rows[point]] = flags.index(flag)
            findings = piece.diagnosis.findings + mixed_ratings(values_at(columns["rating"], rows))
            diagnostics += [finding.as_row(name) for finding in findings]
            observed.setdefault(subject, []).extend(findings if row_basis == "observed" else [])
            name_codes[rows] = len(names)
            names.append(name)
            if piece.line:
                fitted[rows] = piece.line.cost(sizes.take(rows))
                correlations.append(
                    Correlation(
                        correlation=name,
                        curve=curve,
                        **subject._asdict(),
                        basis="refit",
                        model=piece.line,
                        r_squared=piece.r_squared,
                        method=fitting.choice_for(*subject).method,
                        quality=quality_of(findings),
                        leave_one_out_error=piece.diagnosis.leave_one_out_error,
                        power_law_error=piece.diagnosis.power_law_error,
                        **provenance_of(columns, rows),
                    )
                )

    marks = {
        "correlation": pd.Categorical.from_codes(name_codes, pd.Index(names, dtype="str")),
        "fitted_price": fitted,
        "flag": pd.Categorical.from_codes(flag_codes, pd.Index(flags, dtype="str")),
    }
    return Refits(
        correlations,
        diagnostics,
        pd.DataFrame(marks, index=quotes.index, copy=False),
        groups,
        observed,
    )


def _curve_id(group: Group, groups: Collection[Group], published: Sequence[Correlation]) -> str:
    """`pv-DE`, with a suffix only where something else shares component and country."""
    subject, row_basis = group
    scopes = {other.scope for other, _ in groups if other[:2] == subject[:2]}
    has_published = any(other.subject[:2] == subject[:2] for other in published)
    parts = [
        *subject[:2],
        subject.scope if len(scopes) > 1 else "",
        "refit" if has_published else "",
        "synthetic" if row_basis == "synthetic" else "",
    ]
    return "-".join(filter(None, parts))


def mixed_ratings(ratings: Sequence[str]) -> list[Finding]:
    if len(ratings) < 2:
        return []
    text = f"The capacities hold at different ratings: {listing(ratings)}."
    advice = "Convert them to one rating, or exclude the others."
    return [Finding("mixed_ratings", "doubtful", text, advice)]


def provenance_of(
    columns: Mapping[str, Any], rows: np.ndarray, plural: str = "quotes"
) -> dict[str, Any]:
    """A correlation's fields that follow from the quotes' `columns` at the positions `rows`."""
    shared = ["row_basis", "size_unit", "currency"]
    assumptions = {
        part
        for text in values_at(columns["assumptions"], rows)
        for part in text.split("; ")
        if part
    }
    is_public = np.asarray(columns["public"], dtype=bool)[rows]
    citable = [
        listing(values_at(columns["file"], rows[is_public])) if is_public.any() else "",
        "" if is_public.all() else f"the study's own {plural}",
    ]
    return {
        **{name: columns[name][rows[0]] for name in shared},
        "price_year": int(columns["price_year"][rows[0]]),
        "source": listing(values_at(columns["file"], rows)),
        "public_source": " and ".join(filter(None, citable)),
        "is_private": not is_public.all(),
        "n": len(rows),
        "assumptions": "; ".join(sorted(assumptions)),
    }
