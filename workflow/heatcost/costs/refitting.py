"""A study's refits: one curve for each component, country and scope that has quotes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation, Subject, piece_id
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import fit_and_diagnose
from heatcost.costs.exposure import Exposure, exposures_of
from heatcost.costs.findings import Finding
from heatcost.costs.regression import value_order
from heatcost.costs.settings import Fitting
from heatcost.io.result_table import Rows
from heatcost.messages import listing
from heatcost.quotes.row_names import row_names

# The quotes of one fit have the same subject and row basis.
Group = tuple[Subject, str]


@dataclass(kw_only=True)
class Fits:
    """Fitted correlations, and by id their findings and what they tell of private prices."""

    correlations: list[Correlation] = field(default_factory=list)
    findings: dict[str, list[Finding]] = field(default_factory=dict)
    exposures: dict[str, list[Exposure]] = field(default_factory=dict)


@dataclass
class Refits(Fits):
    """The fits to a study's own quotes.

    Attributes
    ----------
    groups : The positions of the quotes that were fitted, in their `value_order`.
    marks : The columns `correlation`, `fitted_price` and `flag`, for each quote.
    """

    groups: dict[Group, np.ndarray]
    marks: pd.DataFrame = field(init=False)


def table_rows(by_id: Mapping[str, Sequence[Finding | Exposure]]) -> Rows:
    """Give findings or exposures as the rows of their table."""
    return [{"correlation": name, **asdict(one)} for name, own in by_id.items() for one in own]


def refit_quotes(
    quotes: pd.DataFrame, fitting: Fitting, published: Sequence[Correlation] = ()
) -> Refits:
    """Fit a curve to the normalised quotes of each component, country and scope.

    Excluded quotes are left out, and synthetic ones are fitted apart. Each piece between two
    breaks is fitted by itself. An id ends in `-refit` where `published` has a line of that name.
    """
    sizes, prices = quotes["size"].to_numpy(), quotes["price"].to_numpy()
    by_group = quotes.groupby([*Subject._fields, "row_basis", "excluded"], observed=True)
    refits = Refits(
        {
            (Subject(*subject), row_basis): rows[value_order(sizes[rows], prices[rows])]
            for (*subject, row_basis, excluded), rows in sorted(by_group.indices.items())
            if not excluded
        }
    )
    names, name_of_row = [""], np.zeros(len(quotes), dtype=int)
    flags: dict[int, str] = {}
    fitted_prices = np.full(len(quotes), np.nan)
    for (subject, row_basis), members in refits.groups.items():
        choice = fitting.choice_for(*subject)
        curve = _curve_id((subject, row_basis), refits.groups.keys(), published)
        breaks = [
            one for one in choice.breaks if sizes[members].min() <= one < sizes[members].max()
        ]
        ends = pairwise([None, *breaks, None])
        for (low, high), rows in zip(ends, split_at_breaks(members, sizes, breaks), strict=True):
            name, name_of = piece_id(curve, low, high), partial(_quote_name, quotes, rows)
            model, diagnosis = fit_and_diagnose(
                sizes[rows], prices[rows], choice, fitting.diagnostics, name_of
            )
            diagnosis.findings.extend(mixed_ratings(quotes["rating"].iloc[rows]))
            refits.findings[name] = diagnosis.findings
            name_of_row[rows] = len(names)
            names.append(name)
            if model is None:
                continue
            model = replace(model, size_min=low or model.size_min, size_max=high or model.size_max)
            flags |= {rows[point]: flag for point, flag in diagnosis.flags.items()}
            fitted_prices[rows] = model.cost(sizes[rows])
            refits.exposures[name] = quote_exposures(quotes, private_among(quotes, rows), model)
            origin = provenance_of(quotes, rows) | diagnosis.scores
            origin["method"] = choice.method
            refits.correlations.append(Correlation(name, curve, *subject, "refit", model, **origin))
    marks = {
        "correlation": pd.array(names, "str").take(name_of_row),
        "fitted_price": fitted_prices,
        "flag": pd.Series(flags, dtype="str").reindex(range(len(quotes)), fill_value="").array,
    }
    refits.marks = pd.DataFrame(marks, index=quotes.index)
    return refits


def split_at_breaks(rows: np.ndarray, sizes: Floats, breaks: Sequence[float]) -> list[np.ndarray]:
    """Divide positions in `sizes` among the pieces. A size on a break goes to the piece below."""
    piece_of_row = np.searchsorted(breaks, sizes[rows])
    return [rows[piece_of_row == number] for number in range(len(breaks) + 1)]


def private_among(quotes: pd.DataFrame, rows: np.ndarray) -> np.ndarray:
    """Select the positions of private quotes, in the order of the table."""
    return np.sort(rows[~quotes["public"].iloc[rows].to_numpy(bool)])


def quote_exposures(quotes: pd.DataFrame, private: np.ndarray, model: CostModel) -> list[Exposure]:
    """Measure what a model tells about the quotes at the positions `private`."""
    sizes, costs, quoted = (
        quotes[name].to_numpy()[private] for name in ("size", "price", "original_price")
    )
    return exposures_of("its quotes", sizes, costs, model, quoted)


def _quote_name(quotes: pd.DataFrame, rows: np.ndarray, point: int) -> str:
    row = rows[point]
    return str(quotes["quote_id"].iloc[row] or row_names(quotes.iloc[[row]], "quote_id").iloc[0])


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
