"""Which quotes or projects were added, edited, removed or excluded."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from heatcost.correlations.changes.snapshot import Snapshot
from heatcost.quotes.naming import row_names

# A difference this small is the arithmetic of another machine, not a change.
RELATIVE_NOISE = 1e-10
DESCRIBING = ("component", "country", "scope", "heat_source", "row_basis", "rating")
GROUPING = ("component", "country", "scope", "row_basis")


@dataclass(frozen=True)
class RowKind:
    """`folder` is where its files lie, as far as the column `file` leaves that out."""

    noun: str
    table: str
    identifier: str
    folder: str


QUOTES = RowKind("quote", "quotes", "quote_id", "raw_data/quotes/")
PROJECTS = RowKind("project", "projects", "project_id", "raw_data/")


def numbers(cells: pd.Series) -> np.ndarray:
    return np.asarray(cells.where(cells != "").astype(float))


def differ(before: ArrayLike, after: ArrayLike) -> np.ndarray:
    return np.asarray(~np.isclose(before, after, rtol=RELATIVE_NOISE, atol=0, equal_nan=True))


def row_changes(before: Snapshot, after: Snapshot, kind: RowKind) -> pd.DataFrame:
    """One row for each that is not as it was: its `name`, `event`, and values `_before`, `_after`.

    `by_setting` is `money` or `files` where no edit of the row's file explains the difference.
    """
    old, new = (_keyed(side.table(kind.table), kind) for side in (before, after))
    columns = list(dict.fromkeys([*new.columns, *old.columns]))
    both = old.reindex(columns=columns, fill_value="").join(
        new.reindex(columns=columns, fill_value=""),
        how="outer",
        lsuffix="_before",
        rsuffix="_after",
    )
    added, gone = both["name_before"].isna(), both["name_after"].isna()
    both = both.fillna("")

    def moved(names: list[str]) -> pd.DataFrame:
        flags = {name: both[f"{name}_before"] != both[f"{name}_after"] for name in names}
        return pd.DataFrame(flags, index=both.index, dtype=bool)

    stated = moved(
        [*_content(columns), *(name for name in columns if name.endswith("unit_factor"))]
    )
    converted = np.zeros(len(both), dtype=bool)
    for name in (name for name in columns if name.endswith("_factor")):
        converted |= differ(numbers(both[f"{name}_before"]), numbers(both[f"{name}_after"]))
    was_out, is_out = both["excluded_before"] != "", both["excluded_after"] != ""
    edited, kept = stated.any(axis="columns"), ~added & ~gone
    changed = both[~kept | edited | converted | (was_out != is_out)]

    def file_changed(file: str) -> bool:
        path = kind.folder + file
        return bool(before.inputs["files"].get(path) != after.inputs["files"].get(path))

    reasons = [_set_aside_reasons(side, kind) for side in (before, after)]
    events, settings = [], []
    for key, row in changed.iterrows():
        event, setting = "", ""
        by_file = file_changed(row["file_after"] or row["file_before"])
        if added[key]:
            event = "added" if row["name_after"] not in reasons[0] else "added, no longer set aside"
        elif gone[key]:
            reason = reasons[1].get(row["name_before"])
            event = f"set aside: {reason}" if reason else "removed"
        elif edited[key] and by_file:
            names = stated.columns[stated.loc[key]]
            event = "edited: " + ", ".join(_edit(name, row) for name in names)
        elif edited[key]:
            setting = "files"
        elif converted[both.index.get_loc(key)]:
            setting = "vat" if by_file and _only_vat_moved(row) else "money"
            event, setting = ("edited: its VAT rate", "") if setting == "vat" else ("", setting)
        if is_out[key] and not (kept[key] and was_out[key]):
            event = ", ".join(filter(None, [event, f"excluded: {row['excluded_after']}"]))
        elif kept[key] and was_out[key] and not is_out[key]:
            event = ", ".join(filter(None, [event, "no longer excluded"]))
        events.append(event)
        settings.append(setting or ("files" if not kept[key] and not by_file else ""))
    return changed.assign(
        name=changed["name_after"].mask(gone, changed["name_before"]),
        event=pd.array(events, "str"),
        by_setting=pd.array(settings, "str"),
        is_new=added & ~is_out,
        is_fitted=(~added & ~was_out) | (~gone & ~is_out),
    ).reset_index(drop=True)


def _content(columns: list[str]) -> list[str]:
    return [name for name in columns if name.startswith("original_") or name in DESCRIBING]


def _keyed(rows: pd.DataFrame, kind: RowKind) -> pd.DataFrame:
    """Indexed by id. A row without one goes by its values, so that moving it changes nothing."""
    basics = [kind.identifier, "file", "sheet", "row", "excluded", "price", "cost_total", *GROUPING]
    rows = rows.reindex(columns=list(dict.fromkeys([*rows.columns, *basics])), fill_value="")
    rows = rows.astype("str")
    keys = "id " + rows[kind.identifier]
    nameless = rows[rows[kind.identifier] == ""]
    if len(nameless):
        values = pd.Series("values", nameless.index, dtype="str")
        for name in sorted(_content(list(rows.columns))):
            values += (f"|{name}=" + nameless[name]).where(nameless[name] != "", "")
        keys[nameless.index] = values + "#" + values.groupby(values).cumcount().astype("str")
    kept = [name for name in rows.columns if not name.startswith("other:")]
    return rows[kept].assign(name=row_names(rows, kind.identifier)).set_axis(keys)


def _set_aside_reasons(side: Snapshot, kind: RowKind) -> dict[str, str]:
    rows = side.table("set_aside")
    is_project = rows["file"].str.startswith("projects/")
    rows = rows[is_project == (kind is PROJECTS)]
    return dict(zip(rows["quote_id"], rows["reason"], strict=True))


def _only_vat_moved(row: pd.Series) -> bool:
    """A rate that the row or its mapping states is no standard rate, and so is not assumed."""
    others = ("exchange_factor", "inflation_factor", "size_factor")
    stated = any("standard rate" not in row[f"assumptions_{side}"] for side in ("before", "after"))
    return stated and all(row[f"{name}_before"] == row[f"{name}_after"] for name in others)


def _edit(column: str, row: pd.Series) -> str:
    old, new = (
        row[f"{column}_{side}"].removesuffix(".0") or "empty" for side in ("before", "after")
    )
    return f"{column.removeprefix('original_')} {old} → {new}"
