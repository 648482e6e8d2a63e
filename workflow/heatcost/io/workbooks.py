"""From an xlsx, xlsm, xls or ods file to its sheets."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice, zip_longest

import numpy as np
import pandas as pd
from python_calamine import CalamineError

from heatcost.io.number_formats import PLAIN, NumberFormat
from heatcost.io.ods import read_ods
from heatcost.io.sheet import BLANKS, MAX_BYTES, Grid, Sheet, cell_name, check_extent
from heatcost.io.xlsx import read_xlsx
from heatcost.messages import InputError, listing, place, suggestion

ZIP_MAGIC, XLS_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Broken XML raises a SyntaxError.
DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error),
    *(SyntaxError, LookupError, ValueError, OverflowError, OSError),
)
# What stands beyond this many empty columns is no part of a table.
WIDEST_GAP_COLUMNS = 100


def is_workbook(content: bytes) -> bool:
    """Tell a workbook by its content, because text exports are often named .xls."""
    return content.startswith((ZIP_MAGIC, XLS_MAGIC))


def read_workbook(content: bytes, file: str, only_sheet: str | None = None) -> list[Sheet]:
    """Read every sheet that has cells, or only the named one."""
    try:
        grids = list(_grids(content, file, only_sheet))
    except DAMAGE as error:
        raise InputError(
            f"{file}: the workbook cannot be opened; it may be damaged or have a password ({error})"
        ) from None
    if only_sheet is not None:
        grids = [_find_sheet(only_sheet, grids, file)]
    sheets = [_sheet(grid, file) for grid in grids]
    return [sheet for sheet in sheets if not sheet.text.empty]


def _grids(content: bytes, file: str, only_sheet: str | None) -> Iterator[Grid]:
    if content.startswith(XLS_MAGIC):
        from heatcost.io.xls import read_xls

        return read_xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if (unpacked := sum(part.file_size for part in archive.infolist())) > MAX_BYTES:
        raise InputError(f"{file}: {unpacked:,} bytes unpacked are over the limit of {MAX_BYTES:,}")
    if "content.xml" in archive.namelist():
        return read_ods(archive, file)
    return read_xlsx(content, lambda name: only_sheet is None or _is_named(name, only_sheet))


def _is_named(name: str, wanted: str) -> bool:
    return name.strip().casefold() == wanted.strip().casefold()


def _find_sheet(wanted: str, grids: list[Grid], file: str) -> Grid:
    for grid in sorted(grids, key=lambda grid: grid.name != wanted):
        if _is_named(grid.name, wanted):
            return grid
    names = [grid.name for grid in grids]
    raise InputError(
        f"{file}: there is no sheet '{wanted}' among {listing(names)}{suggestion(wanted, names)}"
    )


def _sheet(grid: Grid, file: str) -> Sheet:
    where = place(file, grid.name)
    notices = []
    if grid.is_hidden:
        notices.append(f"{where}: this sheet is hidden, and was read all the same")
    if grid.strikes_by_rule:
        notices.append(
            f"{where}: conditional formatting may strike rows through, and is not evaluated. Such "
            "rows were read like any other"
        )
    rows = {row: cells for row, cells in sorted(grid.rows.items()) if cells.count("") < len(cells)}
    width, strays = _width_and_strays(rows)
    if strays:
        notices.append(
            f"{where}: cell {listing(strays)} stands far from the table, and was not read"
        )
    check_extent(len(rows), width, where)
    columns = dict(enumerate(islice(zip_longest(*rows.values(), fillvalue=""), width)))
    index = pd.Index(list(rows), dtype=int)
    text = {position: [_as_text(cell) for cell in cells] for position, cells in columns.items()}
    numbers = {
        position: [cell if type(cell) in (int, float) else np.nan for cell in cells]
        for position, cells in columns.items()
    }
    formats: dict[int, dict[int, NumberFormat]] = {}
    for (row, position), style in grid.styles.items():
        if style.number_format != PLAIN:
            formats.setdefault(position, {})[row] = style.number_format
    return Sheet(
        name=grid.name,
        text=pd.DataFrame(text, index=index, dtype="str"),
        stored_numbers=pd.DataFrame(numbers, index=index, dtype=float),
        hidden_rows=frozenset(grid.hidden_rows),
        merged=grid.merged,
        notices=notices,
        formats=formats,
        struck=frozenset(cell for cell, style in grid.styles.items() if style.is_struck),
    )


def _width_and_strays(rows: dict[int, list[object]]) -> tuple[int, list[str]]:
    """Return the number of columns up to the first wide gap, and the filled cells beyond it."""
    lengths = set(map(len, rows.values()))
    if max(lengths, default=0) <= WIDEST_GAP_COLUMNS:
        return max(lengths, default=0), []
    filled = {at for cells in rows.values() for at, cell in enumerate(cells) if cell != ""}
    width = min(filled)
    for position in sorted(filled):
        if position - width < WIDEST_GAP_COLUMNS:
            width = position + 1
    return width, [
        cell_name(row, at)
        for row, cells in rows.items()
        for at, cell in enumerate(cells[width:], start=width)
        if cell != ""
    ]


def _as_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip(BLANKS)
