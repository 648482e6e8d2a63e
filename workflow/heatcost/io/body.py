"""Telling a table's data rows from what else stands under its header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatcost.io.amounts import read_column
from heatcost.io.headers import Header, match_names, split_unit, unit_in_cell
from heatcost.io.numbers import NumberReadings
from heatcost.io.sheet import Sheet, cell_name
from heatcost.io.totals import find_totals
from heatcost.io.units import is_unit
from heatcost.messages import InputError, counted, listing, place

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
    readings: dict[int, NumberReadings]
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
    """Find the rows under a header, without empty ones, a row of units, totals and notes."""
    where = place(file, sheet.name)
    text = sheet.text.loc[header.row + 1 :]
    is_filled = (text != "").to_numpy()
    has_cells = is_filled.any(axis=1)
    text, first_columns = text[has_cells], is_filled.argmax(axis=1)[has_cells]
    units = {at: unit for at, unit in header.units.items() if at in numeric}
    if not units and (units := _units_row(text, numeric, sheet)):
        text, first_columns = text.iloc[1:], first_columns[1:]

    faults = _overlong_rows(sheet, header, text)
    columns = [read_column(text, sheet.stored_numbers, at) for at in numeric]
    columns = [column.without(text.index.isin(faults.index)) for column in columns]
    has_number = np.zeros(len(text), dtype=bool)
    for column in columns:
        has_number |= column.bare_or_known
    # A dated row without numbers is a gap in a time series.
    for position in text.columns[:DATE_COLUMNS]:
        has_number[~has_number] = text[position][~has_number].str.contains(DATE_AND_TIME)

    wordy = text[~has_number]
    wordy_rows = dict(zip(wordy.index, wordy.to_numpy().tolist(), strict=True))
    header_rows = [header.cells, *header.stacked_rows]
    repeats = [row for row, cells in wordy_rows.items() if cells in header_rows]
    wordy_rows = {row: cells for row, cells in wordy_rows.items() if cells not in header_rows}
    _refuse_second_table(wordy_rows, header, names, where)
    repeats += _repeated_units(wordy_rows, numeric, units, where)
    last_data_row = text.index[has_number][-1] if has_number.any() else header.row
    notes = _notes(wordy_rows, last_data_row, text.index, header)
    total_rows = find_totals(text, first_columns, numeric, columns, bare_totals) if totals else []
    no_data = {"a repeat of the header": sorted(repeats), "a note": notes, "a total": total_rows}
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


def _units_row(text: pd.DataFrame, numeric: Sequence[int], sheet: Sheet) -> dict[int, str]:
    if text.empty:
        return {}
    first = sheet.cells_with_merges(text.index[0])
    units = {position: unit_in_cell(first[position]) for position in numeric}
    if None in units.values() or not any(units.values()):
        return {}
    return {position: unit for position, unit in units.items() if unit}


def _refuse_second_table(
    wordy_rows: Rows, header: Header, names: Mapping[str, str], where: str
) -> None:
    """Refuse a second header, since the rows under it may be in other units or columns."""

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
    """Find the rows that repeat the table's units, and refuse rows with other units."""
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
    """Find prose below the last row of data. A doubtful row stays, and is set aside later."""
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
