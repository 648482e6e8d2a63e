"""Rows that are there twice. The outcome does not depend on the order of rows or files."""

import pandas as pd

from heatcost.messages import counted, listing
from heatcost.quotes.naming import places_of
from heatcost.tables.distinct import case_numbers


def repeated_ids(rows: pd.DataFrame, identifier: str, content: list[str]) -> pd.Series:
    """Reasons to set rows aside, by their label.

    Of equal rows with one id the first stays. Rows that share an id but differ in `content` all
    go, as keeping one of them would be a guess.
    """
    ids = rows[identifier]
    ids = ids[ids != ""]
    if len(ids.unique()) == len(ids):
        return pd.Series(dtype="str")
    twins = rows.loc[ids.index[ids.duplicated(keep=False)]]
    by_id = twins[identifier]
    versions = pd.Series(case_numbers(twins[content]), twins.index).groupby(by_id)
    differ = versions.transform("nunique") > 1
    is_first = ~by_id.duplicated()
    places = places_of(twins)
    first = places.groupby(by_id).transform("first")
    other = first.mask(is_first, places.groupby(by_id).transform("last"))

    repeats = f"repeats the {identifier} of " + first + ", and is counted once"
    conflicts = f"{identifier} also stands in " + other + " with other values; keep one of them"
    return conflicts.where(differ, repeats)[differ | ~is_first]


def equal_rows_notice(rows: pd.DataFrame, identifier: str, content: list[str]) -> list[str]:
    """Equal rows without an id may well be separate offers, so they stay."""
    nameless = rows[rows[identifier] == ""]
    equal = nameless[pd.Series(case_numbers(nameless[content])).duplicated().to_numpy()]
    if equal.empty:
        return []
    shown = listing([f"({one})" for one in places_of(equal.head(3))])
    return [
        f"{counted(len(equal), 'row')} without a {identifier} equal an earlier row, and were "
        f"kept: {shown}{' and more' if len(equal) > 3 else ''}"
    ]
