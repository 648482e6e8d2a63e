"""Telling a table's data rows from what else stands under its header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatcost.io.amounts import read_column
from heatcost.io.headers import Header, match_names, split_unit, unit_in_cell
from heatcost.io.numbers import Readings
from heatcost.io.sheet import Sheet, cell_name
from heatcost.io.totals import find_totals
from heatcost.io.units import is_unit
from heatcost.messages import InputError, counted, listing, place
from heatcost.parallel import in_threads

Rows = dict[int, list[str]]

DATE_AND_TIME = r"^\d+[-./]\w+[-./]\d+(?:[ T,]+\d\d?:\d\d.{0,20})?$"
DATE_COLUMNS = 3


@dataclass(frozen=True)
class Body:
    """The data rows of a table.

    Attributes
    ----------
    readings : of each numeric column. The cells of a row with a fault count as empty in them.
    units : what a row below the header states for the numeric columns.
    faults : for misshapen and struck rows only, why they must not be used.
    notes : the text of each note at the foot, by its row.
    """

    text: pd.DataFrame
    readings: dict[int, Readings]
    units: dict[int, str]
    faults: pd.Series
    notices: list[str]
    notes: dict[int, str]


def find_body(
    sheet: Sheet,
    header: Header,
    names: Mapping[str, str],
    numeric: Sequence[int],
    file: str,
    totals: bool,
    bare_totals: bool,
) -> Body:
    """Rows under the header, less empty ones, a row of units, totals and notes at the foot."""
    where = place(file, sheet.name)
    text = sheet.text.loc[header.row + 1 :]
    first_columns = _first_filled_columns(text)
    if (first_columns < 0).any():
        text, first_columns = text[first_columns >= 0], first_columns[first_columns >= 0]
    units = {at: unit for at, unit in header.units.items() if at in numeric}
    if not units and (units := _units_row(text, numeric, sheet)):
        text, first_columns = text.iloc[1:], first_columns[1:]

    faults = _overlong_rows(sheet, header, text)
    trusted = text[list(numeric)]
    if len(faults):
        trusted = trusted.astype("str").drop(index=faults.index).reindex(text.index, fill_value="")
    columns = in_threads(
        lambda at: read_column(trusted, sheet.stored_numbers, at), numeric, len(text)
    )
    has_number = np.zeros(len(text), dtype=bool)
    for column in columns:
        has_number |= column.bare_or_known
    has_number |= _dated(text, ~has_number)

    wordy_rows = _as_lists(text, np.flatnonzero(~has_number))
    header_rows = [header.cells, *header.stacked_rows]
    repeats = [row for row, cells in wordy_rows.items() if cells in header_rows]
    wordy_rows = {row: cells for row, cells in wordy_rows.items() if cells not in header_rows}
    _refuse_second_table(wordy_rows, header, names, where)
    repeats += _repeated_units(wordy_rows, numeric, units, where)
    last_data_row = text.index[has_number][-1] if has_number.any() else header.row
    notes = _notes(wordy_rows, last_data_row, text.index, header)
    no_data = {
        "a repeat of the header": sorted(repeats),
        "a note": notes,
        "a total": find_totals(text, first_columns, numeric, columns, bare_totals)
        if totals
        else [],
    }
    notices = [
        f"{where}: row {listing(rows)} is {what}, not data"
        for what, rows in no_data.items()
        if rows
    ]
    struck = _struck_rows(sheet, header, text.index, first_columns)
    if len(struck):
        # Only now, as a total at the foot still counts them.
        faults = pd.concat([faults, struck])
        columns = [column.without(text.index.isin(struck.index)) for column in columns]
    if dropped := [row for rows in no_data.values() for row in rows]:
        kept = ~text.index.isin(dropped)
        text, columns = text[kept], [column[kept] for column in columns]
        faults = faults.drop(dropped, errors="ignore")
    if hidden := sorted(text.index.intersection(list(sheet.hidden_rows))):
        count = counted(len(hidden), "hidden row")
        notices.append(f"{where}: {count} read like any other (row {listing(hidden)})")
    readings = dict(zip(numeric, columns, strict=True))
    note_texts = {row: "".join(wordy_rows[row]) for row in notes if row not in struck.index}
    return Body(text, readings, units, faults, notices, note_texts)


def _struck_rows(
    sheet: Sheet, header: Header, rows: pd.Index, first_columns: np.ndarray
) -> pd.Series:
    """A row is withdrawn if its first cell or one that is read is struck through.

    A struck remark, or an old price in a column of its own, leaves the row as it is.
    """
    wanted = {position for places in header.matches.values() for position in places}
    reasons: dict[int, str] = {}
    for row, position in sorted(sheet.struck):
        counts = row in rows and position in (*wanted, first_columns[rows.get_loc(row)])
        if counts and sheet.text.at[row, position]:
            reasons.setdefault(row, f"cell {cell_name(row, position)} is struck through")
    return pd.Series(reasons, dtype="str")


def _first_filled_columns(text: pd.DataFrame) -> np.ndarray:
    """The position of each row's first cell that is not empty; -1 for an empty row."""
    first = np.full(len(text), -1, dtype=np.int32)
    for position, cells in text.items():
        undecided = first < 0
        if not undecided.any():
            break
        first[undecided & (cells != "").to_numpy()] = position
    return first


def _dated(text: pd.DataFrame, among: np.ndarray) -> np.ndarray:
    """Which of some rows start with a date. They are a time series' gaps, and may be a million."""
    dated = np.zeros(len(text), dtype=bool)
    for position in text.columns[:DATE_COLUMNS] if among.any() else []:
        dated[among] |= text[position][among].astype("str").str.contains(DATE_AND_TIME).to_numpy()
    return dated


def _units_row(text: pd.DataFrame, numeric: Sequence[int], sheet: Sheet) -> dict[int, str]:
    if text.empty:
        return {}
    first = text.iloc[0].to_dict()
    for (top, left), (_, right) in sheet.merged:
        if top == text.index[0] and left in first:
            first |= dict.fromkeys(range(left, right + 1), first[left])
    units = {position: unit_in_cell(first[position]) for position in numeric}
    if None in units.values() or not any(units.values()):
        return {}
    return {position: unit for position, unit in units.items() if unit}


def _as_lists(text: pd.DataFrame, positions: np.ndarray) -> Rows:
    rows = text.iloc[positions] if len(positions) else pd.DataFrame()
    return dict(zip(rows.index, rows.to_numpy().tolist(), strict=True))


def _refuse_second_table(
    wordy_rows: Rows, header: Header, names: Mapping[str, str], where: str
) -> None:
    """Rows under another header may be in other units or in another order."""

    def layout(cells: list[str]) -> dict[str, list[tuple[int, str]]]:
        return {
            role: [(at, split_unit(cells[at])[1].casefold()) for at in places]
            for role, places in match_names(names, cells).items()
        }

    own = layout(header.cells)
    for row, cells in wordy_rows.items():
        other = layout(cells)
        if len(other) >= min(2, len(own)) and other != own:
            raise InputError(
                f"{where}, row {row}: a second table starts here, with other columns or units "
                f"than the one in row {header.row}. Give it a sheet or a file of its own"
            )


def _repeated_units(
    wordy_rows: Rows, numeric: Sequence[int], units: dict[int, str], where: str
) -> list[int]:
    """Rows that state the table's units again. Other units would change the numbers' meaning."""
    repeats = []
    for row, cells in wordy_rows.items():
        own = {at: unit for at in numeric if (unit := unit_in_cell(cells[at]))}
        if own and own == units:
            repeats.append(row)
        elif any(map(is_unit, own.values())):
            seen = listing([f"'{cells[at]}'" for at in numeric])
            raise InputError(
                f"{where}, row {row}: {seen} look like units. A row of units "
                "must stand right below the header, with only units that heatcost knows"
            )
    return repeats


def _notes(
    wordy_rows: Rows, last_data_row: int, filled_rows: pd.Index, header: Header
) -> list[int]:
    """Prose below the last row of data. A doubtful row stays, to be set aside with a reason."""
    notes: list[int] = []
    for row, cells in wordy_rows.items():
        if row < last_data_row:
            continue
        first, *others = filter(None, cells)
        stands_apart = row - 1 != header.row and (row - 1 not in filled_rows or row - 1 in notes)
        if not others and (stands_apart or re.search(r"\S\s+\S|^[#*`]", first)):
            notes.append(row)
    return notes


def _overlong_rows(sheet: Sheet, header: Header, text: pd.DataFrame) -> pd.Series:
    """An unquoted separator inside a cell shifts the cells behind it into the wrong columns."""
    width = text.shape[1] if sheet.field_counts is None else sheet.field_counts[header.row]
    if width == text.shape[1]:
        return pd.Series(dtype="str")
    overlong = (text.iloc[:, width:] != "").any(axis="columns")
    reason = f"the row has more cells than the header's {width}; is a separator inside a cell?"
    return pd.Series(reason, index=text.index[overlong], dtype="str")
