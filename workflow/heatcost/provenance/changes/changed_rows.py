"""Which quotes or projects were added, edited, removed or excluded."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from heatcost.provenance.changes.snapshot import Snapshot
from heatcost.quotes.row_names import row_names

# A difference this small is the arithmetic of another machine, not a change.
RELATIVE_NOISE = 1e-10
DESCRIBING = ("component", "country", "scope", "heat_source", "row_basis", "rating")
GROUPING = ("component", "country", "scope", "row_basis")

Row = dict[str, str]


@dataclass(frozen=True)
class RowKind:
    """Quotes or projects. `folder` and a row's column `file` together give its file's path."""

    noun: str
    table: str
    identifier: str
    folder: str


QUOTES = RowKind("quote", "quotes", "quote_id", "raw_data/quotes/")
PROJECTS = RowKind("project", "projects", "project_id", "raw_data/")


def numbers(cells: pd.Series) -> np.ndarray:
    """Read cells of text as numbers. An empty cell is NaN."""
    return np.asarray(cells.where(cells != "").astype(float))


def numbers_differ(before: ArrayLike, after: ArrayLike) -> np.ndarray:
    """Tell where two numbers or arrays differ by more than noise. Two NaN are equal."""
    return np.asarray(~np.isclose(before, after, rtol=RELATIVE_NOISE, atol=0, equal_nan=True))


def changed_rows(before: Snapshot, after: Snapshot, kind: RowKind) -> pd.DataFrame:
    """Find the quotes or projects that changed.

    Returns
    -------
    A row for each, with its cells as `NAME_before` and `NAME_after`, and these columns:
    name : its id.
    event : what happened to it, in words; empty if settings alone changed it.
    anonymous_event : the same without values and reasons.
    NAME_factor_moved : whether that factor moved though the row reads the same.
    is_new, is_fitted : whether it has newly joined a fit, and is in one on either side.
    """
    touched = before.files_unlike(after)
    old, new = (side.table(kind.table) for side in (before, after))
    # A column that only one side has is no edit: a later version or a setting added it.
    content = _content([name for name in new if name in old])
    old, new = (_keyed(rows, kind, content, touched) for rows in (old, new))
    columns = list(dict.fromkeys([*new.columns, *old.columns]))
    keys = new.index.union(old.index, sort=False)
    was_there, is_there = keys.isin(old.index), keys.isin(new.index)
    old, new = (rows.reindex(index=keys, columns=columns, fill_value="") for rows in (old, new))

    kept = was_there & is_there
    edits = old[content] != new[content]
    edited = kept & edits.any(axis="columns")
    factors = [name for name in columns if name.endswith("_factor")]
    moved = {
        f"{name}_moved": numbers_differ(numbers(old[name]), numbers(new[name])) & kept & ~edited
        for name in factors
    }
    converted = pd.DataFrame(moved).any(axis="columns")
    was_used, is_used = was_there & (old["excluded"] == ""), is_there & (new["excluded"] == "")
    changed = ~kept | edited | converted | (was_used != is_used)

    by_file = (kind.folder + old["file"]).isin(touched) | (kind.folder + new["file"]).isin(touched)
    reasons = [_set_aside_reasons(side, kind) for side in (before, after)]
    pairs = (rows[changed].to_dict("records") for rows in (old, new))
    own_edits = (edits & by_file.to_numpy()[:, None])[changed].to_numpy()
    fields = (compress(content, flags) for flags in own_edits)
    events = [_event(*pair, *reasons) for pair in zip(*pairs, fields, strict=True)]

    both = pd.concat([old.add_suffix("_before"), new.add_suffix("_after")], axis="columns").assign(
        name=new["name"].where(is_there, old["name"]),
        **moved,
        is_new=~was_there & is_used,
        is_fitted=was_used | is_used,
    )
    worded = {
        "event": [", ".join(": ".join(filter(None, one)) for one in own.items()) for own in events],
        "anonymous_event": [", ".join(own) for own in events],
    }
    texts = {name: pd.array(column, "str") for name, column in worded.items()}
    return both[changed].assign(**texts).reset_index(drop=True)


def _event(
    old: Row, new: Row, edited_fields: Iterable[str], was_set_aside: Row, is_set_aside: Row
) -> dict[str, str]:
    """Give each thing that happened to a row, with its details."""
    if not new["name"]:
        reason = is_set_aside.get(old["name"])
        return {"set aside": reason} if reason else {"removed": ""}
    parts = {}
    if not old["name"]:
        parts["no longer set aside" if new["name"] in was_set_aside else "added"] = ""
    elif edits := [_edit(name, old[name], new[name]) for name in edited_fields]:
        parts["edited"] = ", ".join(edits)
    if new["excluded"] and not old["excluded"]:
        parts["excluded"] = new["excluded"]
    elif old["excluded"] and not new["excluded"]:
        parts["no longer excluded"] = ""
    return parts


def _content(columns: list[str]) -> list[str]:
    return [name for name in columns if name.startswith("original_") or name in DESCRIBING]


def _keyed(
    rows: pd.DataFrame, kind: RowKind, content: list[str], touched: list[str]
) -> pd.DataFrame:
    """Index by id. A row without one goes by its place, or by its values if its file changed."""
    basics = [kind.identifier, "file", "sheet", "row", "excluded", "price", "cost_total", *GROUPING]
    rows = rows.reindex(columns=list(dict.fromkeys([*rows.columns, *basics])), fill_value="")
    rows = rows.astype("str")
    keys = "name " + row_names(rows, kind.identifier)
    nameless = rows[(rows[kind.identifier] == "") & (kind.folder + rows["file"]).isin(touched)]
    if len(nameless):
        values = pd.Series("values", nameless.index, dtype="str")
        for name in content:
            values += (f"|{name}=" + nameless[name]).where(nameless[name] != "", "")
        keys[nameless.index] = values + "#" + values.groupby(values).cumcount().astype("str")
    kept = [name for name in rows.columns if not name.startswith("other:")]
    return rows[kept].assign(name=row_names(rows, kind.identifier)).set_axis(keys)


def _set_aside_reasons(side: Snapshot, kind: RowKind) -> dict[str, str]:
    rows = side.table("set_aside")
    is_project = rows["file"].str.startswith("projects/")
    rows = rows[(is_project == (kind is PROJECTS)) & ~rows["reason"].str.startswith("excluded")]
    return dict(zip(row_names(rows, "quote_id"), rows["reason"], strict=True))


def _edit(column: str, old: str, new: str) -> str:
    old, new = (text.removesuffix(".0") or "empty" for text in (old, new))
    return f"{column.removeprefix('original_')} {old} → {new}"
