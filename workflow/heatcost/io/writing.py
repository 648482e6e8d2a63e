"""Result tables as CSV: the same bytes for the same values, and text that stays text."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv

from heatcost.files import write_whole

FORMULA_START = r"(?:[=+@\t\r]|-[^\d.]|-[\d.]+[^\d.])"
LARGE_TABLE_ROWS = 50_000


def as_csv(table: pd.DataFrame) -> bytes:
    """Numbers in full. Text that a spreadsheet would run as a formula gets an apostrophe."""
    safe = pd.DataFrame({name: _inert(column) for name, column in table.items()})
    safe.columns = _inert(pd.Series(safe.columns, dtype="str"))
    if len(safe) < LARGE_TABLE_ROWS:
        return str(safe.to_csv(index=False, lineterminator="\n")).encode()
    # Twenty times as fast, at the price of quotation marks around all text.
    sink = pa.BufferOutputStream()
    pyarrow.csv.write_csv(pa.Table.from_pandas(safe, preserve_index=False), sink)
    return bytes(sink.getvalue())


def write_csv(table: pd.DataFrame, path: Path) -> None:
    write_whole(path, as_csv(table))


def read_result(path: Path) -> pd.DataFrame:
    """A table that `write_csv` wrote, all as text and without the guarding apostrophes."""
    table = pd.read_csv(path, dtype="str", keep_default_na=False)
    guarded = f"'{FORMULA_START}"
    if not re.search(guarded.encode(), path.read_bytes()):
        return table
    return table.apply(lambda cells: cells.mask(_matches(cells, f"^{guarded}"), cells.str[1:]))


def _inert(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column):
        return column
    text = column.astype("str")
    formula = _matches(text, f"^{FORMULA_START}")
    return text.mask(formula, "'" + text) if formula.any() else text


def _matches(text: pd.Series, pattern: str) -> np.ndarray:
    """`str.contains` would analyse the pattern anew for each column, which takes far longer."""
    found = pyarrow.compute.match_substring_regex(pa.array(text), pattern)
    return np.asarray(found.fill_null(False))
