"""A pandas DataFrame as the sheet that it would be in a workbook."""

import math
import re
from decimal import Decimal
from numbers import Real
from typing import Any

import pandas as pd

from heatcost.io.sheet import BLANKS, Sheet, date_if_midnight
from heatcost.messages import counted

# What pandas calls a column whose header was empty.
UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")


def first_data_row(frame: pd.DataFrame) -> int:
    """Give the number of a DataFrame's first row in its sheet, where the header is row 1."""
    return int(frame.columns.nlevels) + 1


def sheet_of_frame(frame: pd.DataFrame, name: str) -> Sheet:
    """Lay out a DataFrame with a row for each level of its header, so that it is read as a file is.

    Numbers stay numbers, and text is parsed later. A named index becomes a column.
    """
    levels = [one for one in frame.index.names if one is not None and one not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    header = frame.columns.to_frame().to_numpy(object).T
    cells = pd.DataFrame([*header, *frame.to_numpy(object)], dtype=object)
    cells.index += 1
    text = cells.map(_as_text).astype("str")
    is_filled = (text != "").any(axis="columns")
    empty = int((~is_filled.loc[first_data_row(frame) :]).sum())
    return Sheet(
        name="",
        text=text[is_filled],
        stored_numbers=cells[is_filled].map(_as_number).astype(float),
        notices=[f"{name}: passed over {counted(empty, 'empty row')}"] if empty else [],
    )


def _as_number(cell: Any) -> float:
    is_number = isinstance(cell, Real | Decimal) and not isinstance(cell, bool)
    return float(cell) if is_number and math.isfinite(cell) else math.nan


def _as_text(cell: Any) -> str:
    if pd.isna(cell) is True or UNNAMED.fullmatch(str(cell)):
        return ""
    return str(int(cell) if _as_number(cell).is_integer() else date_if_midnight(cell)).strip(BLANKS)
