"""Each new quote against the line that the release had for it: was it to be expected?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from heatcost.costs.correlation import Correlation, Subject, by_curve, piece_for
from heatcost.provenance.changes.causes import Causes
from heatcost.provenance.changes.changed_rows import GROUPING, QUOTES, numbers
from heatcost.provenance.changes.snapshot import Snapshot


@dataclass(frozen=True)
class NewQuotes:
    """A subject's new quotes (`name`, `size`, `price`), and its curves then and now.

    `before` is empty where the release is in other money or units, and so cannot be compared.
    """

    subject: Subject
    row_basis: str
    quotes: pd.DataFrame
    before: list[list[Correlation]]
    after: list[list[Correlation]]
    same_money: bool


def new_quotes_by_subject(causes: Causes) -> Iterator[NewQuotes]:
    """Group the quotes that have joined a fit since the release."""
    rows = causes.rows[QUOTES]
    new = rows[rows["is_new"]]
    same_money = all(
        getattr(causes.before.config.money, key) == getattr(causes.after.config.money, key)
        for key in ("currency", "price_year")
    )
    for (*about, row_basis), group in new.groupby([f"{name}_after" for name in GROUPING]):
        subject, unit = Subject(*about), group["size_unit_after"].iloc[0]
        quotes = pd.DataFrame(
            {
                "name": group["name"],
                "size": numbers(group["size_after"]),
                "price": numbers(group["price_after"]),
            }
        )
        before = _curves(causes.before, subject, row_basis, unit) if same_money else []
        yield NewQuotes(
            subject,
            row_basis,
            quotes,
            before,
            _curves(causes.after, subject, row_basis, unit),
            same_money,
        )


def _curves(side: Snapshot, subject: Subject, row_basis: str, unit: str) -> list[list[Correlation]]:
    own = (
        one
        for one in side.correlations
        if (one.subject, one.row_basis, one.size_unit) == (subject, row_basis, unit)
        and not one.category
    )
    return list(by_curve(own).values())


def verdicts(added: NewQuotes, level: float) -> Iterator[dict[str, Any]]:
    """Judge each new quote by each earlier curve's prediction interval at this `level`.

    If no curve has an interval, or there is no curve, the verdict is `no_interval`.
    """
    judging = [pieces for pieces in added.before if any(p.model.has_intervals for p in pieces)]
    for name, size, price in added.quotes.itertuples(index=False):
        quote = {"quote_id": name, **added.subject._asdict(), "size": size, "price": price}
        quote |= {
            "row_basis": added.row_basis,
            "verdict": "no_interval" if added.same_money else "other_money",
        }
        if not added.before:
            yield quote
        for pieces in judging or added.before:
            piece = piece_for(pieces, size)
            expected, _, _, low, high = map(float, piece.study_model.estimate(size, level))
            row = {"correlation": piece.correlation, "expected": expected}
            row |= {"extrapolated": not piece.model.covers(size)}
            if piece.model.has_intervals:
                verdict = "below" if price < low else "above" if price > high else "inside"
                row |= {"prediction_low": low, "prediction_high": high, "level": level}
                row |= {"verdict": verdict}
            yield quote | row
