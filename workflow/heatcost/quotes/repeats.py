"""Rows that are there twice. The outcome does not depend on the order of rows or files."""

import pandas as pd

from heatcost.messages import counted
from heatcost.quotes.row_names import places_of


def repeated_ids(rows: pd.DataFrame, identifier: str, content: list[str]) -> pd.Series:
    """Give the reasons to set rows with a repeated id aside, by their index.

    Of equal rows with one id the first stays. Rows that share an id but differ in `content` all
    go, as keeping one of them would be a guess.
    """
    twins = rows[rows[identifier].duplicated(keep=False) & (rows[identifier] != "")]
    if twins.empty:
        return pd.Series(dtype="str")
    by_id = twins[identifier]
    versions = twins.groupby(content, dropna=False, observed=True).ngroup().groupby(by_id)
    differ = versions.transform("nunique") > 1
    is_first = ~by_id.duplicated()
    places = places_of(twins)
    first = places.groupby(by_id).transform("first")
    other = first.mask(is_first, places.groupby(by_id).transform("last"))

    repeats = f"repeats the {identifier} of " + first + ", and is counted once"
    conflicts = f"{identifier} also stands in " + other + " with other values; keep one of them"
    return conflicts.where(differ, repeats)[differ | ~is_first]


def equal_rows_notice(rows: pd.DataFrame, identifier: str, content: list[str]) -> list[str]:
    """Tell of equal rows without an id. They may be separate offers, so they stay."""
    nameless = rows[identifier] == ""
    if not nameless.any():
        return []
    equal = rows[nameless][rows.loc[nameless, content].duplicated()]
    if equal.empty:
        return []
    return [
        f"Kept {counted(len(equal), 'row')} with no {identifier} and the same values as an "
        f"earlier one, such as {places_of(equal.head(1)).iloc[0]}"
    ]
