"""A study's refits: one curve for each component, country and scope that has quotes."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from heatcost.config.schema import FitChoice, Fitting
from heatcost.correlations.correlation import Correlation, Subject, piece_id
from heatcost.correlations.diagnostics import Finding, quality_of
from heatcost.correlations.pieces import Piece, fit_pieces
from heatcost.messages import listing
from heatcost.quotes.naming import row_names


@dataclass(frozen=True)
class Refits:
    """`marks` has the columns `correlation`, `fitted_price` and `flag`, for each quote."""

    correlations: list[Correlation]
    diagnostics: list[dict[str, str]]
    marks: pd.DataFrame


def refit_quotes(
    quotes: pd.DataFrame, fitting: Fitting, published: Sequence[Correlation] = ()
) -> Refits:
    """Fit normalised quotes, less the excluded. Synthetic rows never meet observed ones."""
    keys = [*Subject._fields, "row_basis"]
    used = np.flatnonzero((quotes["excluded"] == "").to_numpy())
    found = quotes[keys].iloc[used].groupby(keys, observed=True).indices
    groups = {(Subject(*key[:3]), key[3]): used[found[key]] for key in sorted(found)}

    correlations, diagnostics = [], []
    ids, id_of_quote = [""], np.zeros(len(quotes), dtype=np.int32)
    fitted, flags = np.full(len(quotes), np.nan), {}
    sizes, prices = quotes["size"].to_numpy(), quotes["price"].to_numpy()
    for (subject, row_basis), members in groups.items():
        curve = _curve_id(subject, row_basis, groups.keys(), published)
        choice = fitting.choice_for(*subject)

        def name_of(point: int, members: np.ndarray = members) -> str:
            return str(row_names(quotes.iloc[[members[point]]], "quote_id").iloc[0])

        for piece in fit_pieces(
            sizes[members], prices[members], choice, fitting.level, fitting.diagnostics, name_of
        ):
            rows, name = members[piece.points], piece_id(curve, piece.low, piece.high)
            findings = piece.diagnosis.findings + _mixed_ratings(quotes["rating"].iloc[rows])
            diagnostics += [{"correlation": name, **asdict(finding)} for finding in findings]
            flags |= {rows[point]: flag for point, flag in piece.diagnosis.flags.items()}
            id_of_quote[rows] = len(ids)
            ids.append(name)
            if piece.line:
                fitted[rows] = piece.line.cost(sizes[rows])
                correlations.append(
                    _correlation(name, curve, piece, choice, findings, quotes, rows)
                )

    marks = {
        "correlation": pd.Categorical.from_codes(id_of_quote, pd.Index(ids, dtype="str")),
        "fitted_price": fitted,
        "flag": pd.Series(flags, dtype="str").reindex(range(len(quotes)), fill_value="").array,
    }
    return Refits(correlations, diagnostics, pd.DataFrame(marks, index=quotes.index))


def _curve_id(
    subject: Subject,
    row_basis: str,
    groups: Collection[tuple[Subject, str]],
    published: Sequence[Correlation],
) -> str:
    """`pv-DE`, with a suffix only where something else shares component and country."""
    scopes = {other.scope for other, _ in groups if other[:2] == subject[:2]}
    has_published = any(other.subject[:2] == subject[:2] for other in published)
    parts = [
        *subject[:2],
        subject.scope if len(scopes) > 1 else "",
        "refit" if has_published else "",
        "synthetic" if row_basis == "synthetic" else "",
    ]
    return "-".join(filter(None, parts))


def _mixed_ratings(ratings: pd.Series) -> list[Finding]:
    stated = sorted(ratings.dropna().unique())
    if len(stated) < 2:
        return []
    text = f"The capacities hold at different ratings: {listing(stated)}."
    advice = "Convert them to one rating, or exclude the others."
    return [Finding("mixed_ratings", "doubtful", text, advice)]


def assumptions_of(rows: pd.Series) -> str:
    """Every assumption that some row rests on, once."""
    return "; ".join(sorted({part for text in rows.unique() for part in text.split("; ") if part}))


def _correlation(
    name: str,
    curve: str,
    piece: Piece,
    choice: FitChoice,
    findings: list[Finding],
    quotes: pd.DataFrame,
    rows: np.ndarray,
) -> Correlation:
    assert piece.line is not None
    first = quotes.iloc[rows[0]]
    return Correlation(
        correlation=name,
        curve=curve,
        component=first["component"],
        country=first["country"],
        scope=first["scope"],
        basis="refit",
        line=piece.line,
        size_unit=first["size_unit"],
        currency=first["currency"],
        price_year=int(first["price_year"]),
        source=listing(sorted(quotes["file"].iloc[rows].unique())),
        n=len(rows),
        r_squared=piece.r_squared,
        method=choice.method,
        row_basis=first["row_basis"],
        quality=quality_of(findings),
        assumptions=assumptions_of(quotes["assumptions"].iloc[rows]),
        leave_one_out_error=piece.diagnosis.leave_one_out_error,
        power_law_error=piece.diagnosis.power_law_error,
    )
