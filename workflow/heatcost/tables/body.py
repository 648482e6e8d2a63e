"""Telling a table's data rows from what else stands under its header."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatcost.messages import InputError, counted, listing, place
from heatcost.tables.headers import Header, match_names, split_unit, unit_in_cell
from heatcost.tables.numbers import read_numbers
from heatcost.tables.sheet import Sheet

# The whole cell must be the label, so that a supplier called "Total Energies" stays a supplier.
TOTAL_LABEL = (
    r"(?i)^(?:(?:grand |sub-? ?)?totale?s?|sum|(?:gesamt|zwischen)?summe|gesamt|insgesamt|suma|"
    r"somme|average|mean|median|mittelwert|durchschnitt|promedio|moyenne)"
    r"(?: (?:chf|eur|€|price|costs?|general|net|gross|(?:in|ex)[ck]l\.? \w+\.?))*[:.]?$"
)
FOOT_ROWS = 50


@dataclass(frozen=True)
class Body:
    """The data rows, the units stated in a row below the header, and rows that are misshapen."""

    text: pd.DataFrame
    units: dict[int, str]
    faults: pd.Series
    notices: list[str]


def find_body(
    sheet: Sheet, header: Header, names: Mapping[str, str], numeric: Collection[int], file: str
) -> Body:
    """Rows under the header, less empty ones, a row of units, totals and notes at the foot."""
    text = sheet.text.loc[header.row + 1 :]
    filled = sum((cells != "").to_numpy() for _, cells in text.items())
    filled = pd.Series(filled, index=text.index)
    text = text if filled.all() else text[filled > 0]

    units = _units_row(text, numeric)
    text = text.iloc[1:] if units else text
    has_number = pd.Series(False, index=text.index)
    for position in numeric:
        has_number |= text[position].str.contains(r"^[^\d]{0,6}\d")

    _refuse_second_table(text[~has_number], header, names, place(file, sheet.name))
    no_data = {
        "a repeat of the header": _repeated_headers(text[~has_number], header),
        "a note": _notes(text.tail(FOOT_ROWS), filled, numeric),
    }
    text = _without(text, [row for rows in no_data.values() for row in rows])
    no_data["a total"] = _totals(text, numeric)
    text = _without(text, no_data["a total"])

    notices = [
        f"{place(file, sheet.name)}: row {listing(rows)} is {what}, not data"
        for what, rows in no_data.items()
        if rows
    ]
    if hidden := sorted(text.index.intersection(list(sheet.hidden_rows))):
        notices.append(
            f"{place(file, sheet.name)}: {counted(len(hidden), 'hidden row')} read like any other "
            f"(row {listing(hidden)})"
        )
    return Body(text, units, _overlong_rows(sheet, header, text), notices)


def _without(text: pd.DataFrame, rows: list[int]) -> pd.DataFrame:
    return text.drop(index=rows) if rows else text


def _units_row(text: pd.DataFrame, numeric: Collection[int]) -> dict[int, str]:
    if text.empty:
        return {}
    first = text.iloc[0]
    units = {position: unit_in_cell(first[position]) for position in numeric}
    if None in units.values() or not any(units.values()):
        return {}
    return {position: unit for position, unit in units.items() if unit}


def _repeated_headers(wordy_rows: pd.DataFrame, header: Header) -> list[int]:
    return list(wordy_rows.index[(wordy_rows == header.cells).all(axis="columns")])


def _refuse_second_table(
    wordy_rows: pd.DataFrame, header: Header, names: Mapping[str, str], where: str
) -> None:
    """Rows under another header may be in other units or in another order."""

    def layout(cells: list[str]) -> dict[str, list[tuple[int, str]]]:
        return {
            role: [(at, split_unit(cells[at])[1].casefold()) for at in places]
            for role, places in match_names(names, cells).items()
        }

    own, candidates = layout(header.cells), wordy_rows.head(1000)
    for row, cells in zip(candidates.index, candidates.to_numpy().tolist(), strict=True):
        other = layout(cells)
        if len(other) >= min(2, len(own)) and other != own:
            raise InputError(
                f"{where}, row {row}: a second table starts here, with other columns or units "
                f"than the one in row {header.row}. Give it a sheet or a file of its own"
            )


def _notes(foot: pd.DataFrame, filled: pd.Series, numeric: Collection[int]) -> list[int]:
    """Prose below the last row of data. A doubtful row stays, to be set aside with a reason."""
    notes: list[int] = []
    for row in reversed(foot.index):
        cells = [cell for cell in foot.loc[row] if cell]
        if read_numbers(foot.loc[row, list(numeric)].astype("str")).bare_or_known.any():
            break
        stands_apart = filled.get(row - 1) == 0
        is_prose = bool(re.search(r"\S\s+\S|^[#*`]", cells[0]))
        if len(cells) == 1 and (is_prose or stands_apart):
            notes.insert(0, row)
    return notes


def _totals(text: pd.DataFrame, numeric: Collection[int]) -> list[int]:
    """Rows whose first cell says that they are a total, and a last row that sums the others."""
    labelled = np.zeros(len(text), dtype=bool)
    undecided = np.ones(len(text), dtype=bool)
    for _, cells in text.items():
        if not undecided.any():
            break
        first = undecided & (cells != "").to_numpy()
        labelled[first] = cells[first].str.contains(TOTAL_LABEL).to_numpy()
        undecided &= ~first
    # A label with several other texts beside it is the name of something in a row of data.
    other_texts = (text[labelled].drop(columns=list(numeric)) != "").sum(axis="columns")
    totals = list(other_texts.index[other_texts <= 2])
    if not totals and _last_row_sums(text, numeric):
        return [text.index[-1]]
    return totals


def _last_row_sums(text: pd.DataFrame, numeric: Collection[int]) -> bool:
    """True for a bare row of sums. Any other text in it, such as an id, makes it a row of data."""
    if len(text) < 4 or any(text.iloc[-1].drop(list(numeric))):
        return False
    sums = []
    for position in numeric:
        if text[position].iloc[-1]:
            readings = read_numbers(text[position])
            both = (readings.with_point, readings.with_comma)
            sums.append(any(np.isclose(np.nansum(one[:-1]), one[-1], rtol=1e-9) for one in both))
    return all(sums)


def _overlong_rows(sheet: Sheet, header: Header, text: pd.DataFrame) -> pd.Series:
    """An unquoted separator inside a cell shifts the cells behind it into the wrong columns."""
    if sheet.field_counts is None:
        return pd.Series(dtype="str")
    width = sheet.field_counts[header.row]
    overlong = (text.iloc[:, width:] != "").any(axis="columns")
    reason = f"the row has more cells than the header's {width}; is a separator inside a cell?"
    return pd.Series(reason, index=text.index[overlong], dtype="str")
