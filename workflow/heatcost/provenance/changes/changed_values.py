"""The rows of `changes.csv`: every unrounded value that is not what the release holds."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.io.result_table import ResultTable
from heatcost.provenance.changes.causes import Causes
from heatcost.provenance.changes.changed_rows import PROJECTS, QUOTES, numbers_differ
from heatcost.provenance.changes.result_causes import ResultCauses
from heatcost.provenance.changes.snapshot import Snapshot
from heatcost.workspace.papers import all_papers
from heatcost.workspace.result_tables import result_tables

Change = dict[str, Any]

VALUES = (
    *("n", "intercept", "slope", "r_squared", "size_min", "size_max"),
    *("prior_share", "residual_sd", "price_year", "to_study_money"),
)
INTERVALS = ("intercept_low", "intercept_high", "slope_low", "slope_high")
# A result this small, such as the error of an energy balance, is the machine's rounding.
ROUNDING = 1e-9


def _identity(one: Correlation) -> tuple[str, ...]:
    """Give what stays the same when a correlation's id gains or loses a suffix."""
    if one.basis == "published" or one.category:
        return (one.correlation,)
    return (*one.subject, one.basis, one.row_basis, one.correlation.removeprefix(one.curve))


def changed_values(causes: Causes) -> Iterator[Change]:
    """Yield each changed price, correlation and result as `item`, `before`, `after`, `cause`."""
    yield from _of_rows(causes)
    yield from _of_correlations(causes)
    yield from _of_derived_tables(causes)


def _change(item: str, before: Any, after: Any, cause: str) -> Change:
    return {"item": item, "before": before, "after": after, "cause": cause}


def _number(text: str | None) -> float:
    return float(text) if text else math.nan


def _of_rows(causes: Causes) -> Iterator[Change]:
    for kind, price in ((QUOTES, "price"), (PROJECTS, "cost_total")):
        rows = causes.rows[kind]
        if causes.anonymous:  # The order of the files would group the prices by supplier.
            rows = rows.sort_values([f"{price}_after", f"{price}_before"])
        columns = ["name", "event", "anonymous_event", f"{price}_before", f"{price}_after"]
        for name, event, bare, before, after in rows.loc[rows["event"] != "", columns].to_numpy():
            item = f"a {kind.noun}" if causes.anonymous else f"{kind.noun} {name}"
            cause = f"{item} {bare if causes.anonymous else event}"
            yield _change(f"{item}: {price}", _number(before), _number(after), cause)


def _rows_by_identity(side: Snapshot) -> dict[tuple[str, ...], tuple[Correlation, dict[str, str]]]:
    rows = side.rows("correlations")
    return {_identity(one): (one, row) for one, row in zip(side.correlations, rows, strict=True)}


def _of_correlations(causes: Causes) -> Iterator[Change]:
    before, after = _rows_by_identity(causes.before), _rows_by_identity(causes.after)
    for key in dict.fromkeys([*after, *before]):
        (old, old_row), (new, new_row) = (side.get(key, (None, {})) for side in (before, after))
        name = (new_row or old_row)["correlation"]
        columns = [*VALUES, *INTERVALS] if old and new else ["n", "intercept", "slope"]
        # A column that a later version added is no change.
        columns = [one for one in columns if all(one in row for row in (old_row, new_row) if row)]
        level = (
            "projects.level" if any(one and one.category for one in (old, new)) else "fitting.level"
        )
        for column in (one for one in columns if old_row.get(one) != new_row.get(one)):
            values = _number(old_row.get(column)), _number(new_row.get(column))
            if numbers_differ(*values):
                found = causes.of_correlation(old, new)
                found += causes.changed_settings(level) if column in INTERVALS else []
                yield _change(f"{name}: {column}", *values, causes.as_text(found))


def _of_derived_tables(causes: Causes) -> Iterator[Change]:
    reasons = ResultCauses(causes)
    for declared in (one for one in result_tables(all_papers()) if one.compared):
        table, keys, columns = declared.name, declared.keys, declared.compared
        was, now = (side.table(table) for side in causes.sides)
        if was.columns.empty or was.equals(now):  # A release may be older than the table.
            continue
        before, after = (_keyed(side, table, keys) for side in causes.sides)
        for key in dict.fromkeys([*after, *before]):
            old, new = before.get(key, {}), after.get(key, {})
            for column in columns:
                if old.get(column) == new.get(column):
                    continue
                values = _number(old.get(column)), _number(new.get(column))
                if numbers_differ(*values) and not all(abs(value) < ROUNDING for value in values):
                    name = " ".join(_shown(declared, key) if causes.anonymous else key)
                    item = f"{table} {name}: {column}"
                    yield _change(item, *values, reasons.of(table, new or old))


def _shown(table: ResultTable, key: Sequence[str]) -> list[str]:
    """Name a row without its private keys: a site is then `of a site`."""
    private = {
        at: f"of a {name}" for at, name in enumerate(table.keys) if name in table.private_columns
    }
    return [private.get(at, part) for at, part in enumerate(key)]


def _keyed(side: Snapshot, table: str, keys: Sequence[str]) -> dict[tuple[str, ...], Any]:
    """Give the rows by key. A second row with the same key, such as a second IRR, is numbered."""
    rows, counts = {}, Counter[tuple[str, ...]]()
    for row in side.rows(table):
        key = tuple(row[name] for name in keys)
        counts[key] += 1
        rows[key if counts[key] == 1 else (*key, str(counts[key]))] = row
    return rows
