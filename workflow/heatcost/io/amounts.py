"""The numeric columns of a table: one decimal convention, a value or a cause for each cell."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatcost.io.numbers import MISSING, DecimalMark, NumberReadings, is_missing, read_numbers
from heatcost.io.sheet import column_letter
from heatcost.messages import InputError, readable

# `1.1` and `1.2` under such a header count positions, and say nothing of the decimal mark.
IDENTIFIER_HEADER = re.compile(
    r"(?i)(^|[\W_])(id|no|nr|pos\w*|ref\w*|art\w*|item|code|version|model\w*|typ\w*|dat\w*|fecha)"
    r"($|[\W_])|#"
)
MARK_NAMES = {".": "point", ",": "comma"}
# A value this many times beyond all clear ones is taken for a doubtful reading.
OFF_SCALE = 100
EVIDENCE_ROWS = 5_000


@dataclass(frozen=True)
class Amounts:
    """A numeric column, indexed by row number.

    Attributes
    ----------
    values : NaN where the cell holds no number.
    units : what was typed beside each number.
    faults : for the rows with NaN only, why: "is missing", "'abc' is not a number".
    """

    values: pd.Series
    units: pd.Series
    faults: pd.Series


def read_column(
    text: pd.DataFrame, stored_numbers: pd.DataFrame | None, position: int
) -> NumberReadings:
    """Read the numbers in one column of a sheet, for the rows that `text` has."""
    stored = None if stored_numbers is None else stored_numbers.loc[text.index, position]
    return read_numbers(text[position], stored)


def read_amounts(
    text: pd.DataFrame,
    stored_numbers: pd.DataFrame | None,
    readings: Mapping[int, NumberReadings],
    headers: list[str],
    decimal: DecimalMark | None,
    where: str,
) -> tuple[dict[int, Amounts], list[str]]:
    """Choose the decimal mark of each column, and return the columns' values and the notices.

    The decimal mark is the stated one, else the one that the column shows, else the one that the
    rest of the table shows. An ambiguous cell that none of these decides is an error.
    """

    def marks_of_table() -> set[DecimalMark]:
        marks = {mark for column in readings.values() for mark in column.marks_shown()}
        for position in text.columns.difference(list(readings)):
            if not IDENTIFIER_HEADER.search(headers[position]):
                column = read_column(text.head(EVIDENCE_ROWS), stored_numbers, position)
                present = ~is_missing(text[position].iloc[:EVIDENCE_ROWS])
                if column.bare_or_known.sum() >= 0.9 * present.sum():
                    marks |= column.marks_shown()
        return marks

    amounts, notices = {}, []
    for position, column in readings.items():
        mark = decimal
        shown = column.marks_shown()
        name = f"{where}: column '{headers[position]}'"
        if mark is None and column.ambiguous.any():
            marks = shown or marks_of_table()
            if len(marks) != 1:
                raise _ambiguity(text[position], column, position, where)
            (mark,) = marks
            if shown and _other_reading_fits_better(column, mark):
                raise _ambiguity(text[position], column, position, where)
            if not shown:
                notices.append(f"{name} was read with a decimal {MARK_NAMES[mark]}, like the rest")
        elif mark is None and len(shown) > 1:
            notices.append(f"{name} has both decimal points and decimal commas")
        amounts[position] = _amounts(text[position], column, mark)
    return amounts, notices


def _other_reading_fits_better(column: NumberReadings, mark: DecimalMark) -> bool:
    """Detect two conventions in one column, as with `12.500` and `13.500` beside `14000.50`."""
    values, other = column.values(mark), column.values("," if mark == "." else ".")
    clear = np.abs(values[~column.ambiguous & (np.abs(values) > 0)])
    if not len(clear):
        return False
    low, high = clear.min() / OFF_SCALE, clear.max() * OFF_SCALE
    chosen, rejected = (np.abs(one[column.ambiguous]) for one in (values, other))
    # A decimal that needs three places seldom ends in zero, and a round price always does.
    is_round = np.maximum(chosen, rejected) % 10 == 0
    off_scale = (chosen < low) | (chosen > high)
    return bool((is_round & off_scale & (low <= rejected) & (rejected <= high)).any())


def _ambiguity(cells: pd.Series, column: NumberReadings, position: int, where: str) -> InputError:
    first = int(np.argmax(column.ambiguous))
    row = cells.index[first]
    smaller, larger = sorted([column.with_point[first], column.with_comma[first]], key=abs)
    return InputError(
        f"{where}, row {row}, cell {column_letter(position)}{row}: '{cells.iloc[first]}' is "
        f"ambiguous: it could be {readable(smaller, 7)} or {larger:.0f}. State the decimal mark: "
        "`--decimal .` or `--decimal ,` for a command, `decimal` for this file in the config"
    )


def _fault(text: str) -> str:
    if text.lower() in MISSING:
        return f"is missing ('{text}')" if text else "is missing"
    return f"'{text}' is not a number"


def _amounts(cells: pd.Series, column: NumberReadings, mark: DecimalMark | None) -> Amounts:
    values = column.values(mark)
    # "12 kg" throughout is a unit. "1200 labour only" among plain prices is a remark.
    has_unknown_unit = (column.numeric & ~column.bare_or_known).any()
    if has_unknown_unit and len(column.units[column.numeric].unique()) > 1:
        values = np.where(column.bare_or_known, values, np.nan)

    failed = np.isnan(values)
    faults = cells[failed].map(_fault).astype("str")
    if mark:
        faults[column.bare_or_known[failed]] += f" with a decimal {MARK_NAMES[mark]}"
    units = pd.Series(column.units, cells.index).mask(failed, "")
    return Amounts(pd.Series(values, cells.index), units, faults)
