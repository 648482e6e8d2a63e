"""A study's refits: one curve for each component, country and scope that has quotes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from heatcost.costs.correlation import Correlation, Subject, piece_id
from heatcost.costs.findings import Finding, quality_of
from heatcost.costs.pieces import Piece, fit_pieces
from heatcost.costs.settings import FitChoice, Fitting, Thresholds
from heatcost.messages import listing
from heatcost.quotes.row_names import row_names

# The quotes of one fit have the same subject and row basis.
Group = tuple[Subject, str]


@dataclass(frozen=True)
class Refits:
    """The fits to a study's own quotes.

    Attributes
    ----------
    diagnostics : The rows of the table of findings.
    marks : The columns `correlation`, `fitted_price` and `flag`, for each quote.
    groups : The positions of the quotes that were fitted.
    observed_findings : The findings on the refit of each subject's observed quotes.
    """

    correlations: list[Correlation]
    diagnostics: list[dict[str, str]]
    marks: pd.DataFrame
    groups: dict[Group, np.ndarray]
    observed_findings: dict[Subject, list[Finding]]


def refit_quotes(
    quotes: pd.DataFrame, fitting: Fitting, published: Sequence[Correlation] = ()
) -> Refits:
    """Fit a curve to the quotes of each component, country and scope.

    Parameters
    ----------
    quotes : Normalised quotes. Excluded ones are left out, and synthetic ones are fitted apart.
    fitting : The form, method and breaks for each subject, and the limits of the diagnostics.
    published : The catalogue. A refit's id ends in `-refit` where it has a line of that name.
    """
    by_group = quotes.groupby([*Subject._fields, "row_basis", "excluded"], observed=True)
    groups: dict[Group, np.ndarray] = {
        (Subject(*subject), row_basis): positions
        for (*subject, row_basis, excluded), positions in sorted(by_group.indices.items())
        if not excluded
    }
    correlations, diagnostics = [], []
    observed: dict[Subject, list[Finding]] = {}
    names, flags = np.full((2, len(quotes)), "", dtype=object)
    fitted_prices = np.full(len(quotes), np.nan)
    for (subject, row_basis), members in groups.items():
        choice = fitting.choice_for(*subject)
        curve = _curve_id((subject, row_basis), groups.keys(), published)
        for piece in _fit_group(quotes, members, choice, fitting.diagnostics):
            rows, name = members[piece.points], piece_id(curve, piece.low, piece.high)
            names[rows] = name
            flags[rows[list(piece.diagnosis.flags)]] = list(piece.diagnosis.flags.values())
            findings = piece.diagnosis.findings + mixed_ratings(quotes["rating"].iloc[rows])
            diagnostics += [finding.as_row(name) for finding in findings]
            if row_basis == "observed":
                observed.setdefault(subject, []).extend(findings)
            if piece.model:
                fitted_prices[rows] = piece.model.cost(quotes["size"].iloc[rows])
                correlations.append(
                    Correlation(
                        correlation=name,
                        curve=curve,
                        **subject._asdict(),
                        basis="refit",
                        model=piece.model,
                        r_squared=piece.r_squared,
                        method=choice.method,
                        quality=quality_of(findings),
                        leave_one_out_error=piece.diagnosis.leave_one_out_error,
                        power_law_error=piece.diagnosis.power_law_error,
                        **provenance_of(quotes, rows),
                    )
                )
    marks = pd.DataFrame(
        {"correlation": names, "fitted_price": fitted_prices, "flag": flags}, index=quotes.index
    ).astype({"correlation": "category", "flag": "category"})
    return Refits(correlations, diagnostics, marks, groups, observed)


def _fit_group(
    quotes: pd.DataFrame, members: np.ndarray, choice: FitChoice, limits: Thresholds
) -> list[Piece]:
    def name_of(point: int) -> str:
        row = members[point]
        name = quotes["quote_id"].iloc[row] or row_names(quotes.iloc[[row]], "quote_id").iloc[0]
        return str(name)

    sizes, prices = (quotes[name].to_numpy()[members] for name in ("size", "price"))
    return fit_pieces(sizes, prices, choice, limits, name_of)


def _curve_id(group: Group, groups: Collection[Group], published: Sequence[Correlation]) -> str:
    """Give `pv-DE`, with a suffix only where something else shares component and country."""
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


def mixed_ratings(ratings: pd.Series) -> list[Finding]:
    """Check that the capacities of some quotes all hold at one rating."""
    if len(found := _distinct(ratings)) < 2:
        return []
    text = f"The capacities hold at different ratings: {listing(found)}."
    advice = "Convert them to one rating, or exclude the others."
    return [Finding("mixed_ratings", "doubtful", text, advice)]


def provenance_of(prices: pd.DataFrame, rows: np.ndarray, plural: str = "quotes") -> dict[str, Any]:
    """Give the fields of a correlation that follow from the prices at the positions `rows`."""
    assumed = _distinct(prices["assumptions"].iloc[rows])
    assumptions = {part for text in assumed for part in text.split("; ")}
    files, is_public = prices["file"].iloc[rows], prices["public"].to_numpy(bool)[rows]
    citable = [
        listing(_distinct(files[is_public])),
        "" if is_public.all() else f"the study's own {plural}",
    ]
    return {
        **{name: prices[name].iloc[rows[0]] for name in ("row_basis", "size_unit", "currency")},
        "price_year": int(prices["price_year"].iloc[rows[0]]),
        "source": listing(_distinct(files)),
        "public_source": " and ".join(filter(None, citable)),
        "is_private": not is_public.all(),
        "n": len(rows),
        "assumptions": "; ".join(sorted(assumptions - {""})),
    }


def _distinct(texts: pd.Series) -> list[str]:
    return sorted(text for text in texts.unique() if isinstance(text, str))
