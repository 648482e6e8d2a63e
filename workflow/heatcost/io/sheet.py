"""The cells of one sheet or text file: a `Grid` as a workbook stores them, a `Sheet` as text."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from heatcost.io.number_formats import PLAIN, NumberFormat
from heatcost.messages import InputError

MAX_ROWS = 5_000_000
MAX_CELLS = 200_000_000
MAX_BYTES = 1_000_000_000
BLANKS = " \t\n\u00a0\u2009\u202f\u200b\ufeff"

Corner = tuple[int, int]
UNCALCULATED = "a formula without a value"


@dataclass(frozen=True)
class Sheet:
    """Cells indexed by the spreadsheet's row number, with columns counted from zero.

    Attributes
    ----------
    name : the sheet's name; empty for a text file.
    text : every cell as trimmed text; an empty cell is "".
    stored_numbers : what a workbook stores as a number, which needs no parsing; else NaN.
    field_counts : fields on each line of a text file.
    merged : first and last (row number, column) of each merged range.
    formats : for the numbers whose format shows more than digits, by column and then by row.
    """

    name: str
    text: pd.DataFrame
    stored_numbers: pd.DataFrame | None = None
    field_counts: pd.Series | None = None
    hidden_rows: frozenset[int] = frozenset()
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    formats: dict[int, dict[int, NumberFormat]] = field(default_factory=dict)
    struck: frozenset[Corner] = frozenset()

    def cells_with_merges(self, row: int) -> list[str]:
        """Return the cells of a row, with the text of a merged range in each of its columns."""
        cells: list[str] = self.text.loc[row].tolist()
        for (top, left), (_, right) in self.merged:
            if top == row:
                cells = [cells[left] if left < at <= right else one for at, one in enumerate(cells)]
        return cells


def check_extent(rows: int, columns: int, where: str) -> None:
    """Refuse a table past the limits before memory is spent on it."""
    if rows > MAX_ROWS:
        raise InputError(f"{where}: {rows:,} rows are over the limit of {MAX_ROWS:,}")
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{where}: {rows:,} rows of {columns:,} columns are over the limit of "
            f"{MAX_CELLS:,} cells"
        )


def column_letter(position: int) -> str:
    """Name a column as a spreadsheet does: A for 0, Z for 25 and AA for 26."""
    higher, letter = divmod(position, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + letter)


def cell_name(row: int, position: int) -> str:
    """Name a cell as a spreadsheet does, such as `B3`."""
    return f"{column_letter(position)}{row}"


class Style(NamedTuple):
    """The parts of a cell's style that carry meaning."""

    number_format: NumberFormat = PLAIN
    is_struck: bool = False


NO_STYLE = Style()


@dataclass
class Grid:
    """The values and styles of a sheet. Rows count from one and columns from zero.

    Attributes
    ----------
    rows : the values of each row, by its number. Empty rows may be absent and rows may be short,
        so that a stray cell far away takes no room. An empty cell is "", and a cell whose formula
        failed holds the error as text.
    styles : for the cells whose style carries meaning, by row and column.
    merged : first and last cell of each merged range.
    strikes_by_rule : whether conditional formatting may strike further cells through.
    """

    name: str
    is_hidden: bool = False
    rows: dict[int, list[object]] = field(default_factory=dict)
    styles: dict[Corner, Style] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)
    strikes_by_rule: bool = False

    def put(self, row: int, column: int, value: object) -> None:
        cells = self.rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = value

    def put_runs(self, row: int, column: int, runs: Sequence[tuple[str, bool]]) -> None:
        """Store a text whose parts may be struck through, such as an old price beside the new."""
        standing = "".join(text for text, is_struck in runs if not is_struck).strip()
        self.put(row, column, standing or "".join(text for text, _ in runs))
        self.styles[row, column] = Style(is_struck=not standing)


def date_if_midnight(value: object) -> object:
    """Turn midnight into its date, because Excel stores a date as the time at which it starts."""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    return value
