"""One sheet of a workbook as it is stored, in the same form for every type of file."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from heatcost.io.number_formats import PLAIN, NumberFormat
from heatcost.io.sheet import Corner

UNCALCULATED = "a formula without a value"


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
