"""xlsx, xls and ods workbooks: their sheets, stored numbers and hidden rows."""

import io
import string
import zipfile
import zlib
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from heatcost.messages import InputError, listing, place, suggestion
from heatcost.tables.markup import XLS_MAGIC, Markup, read_markup
from heatcost.tables.sheet import BLANKS, MAX_BYTES, Sheet, check_extent, column_letter

ZIP_MAGIC = b"PK\x03\x04"
DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, OSError)


def is_workbook(content: bytes) -> bool:
    """Told by content, as exports are often named .xls though they are text, and the reverse."""
    return content.startswith((ZIP_MAGIC, XLS_MAGIC))


def read_workbook(content: bytes, file: str, only_sheet: str | None = None) -> list[Sheet]:
    """Every sheet that has cells, or only the named one."""
    try:
        _check_unpacked_size(content, file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        if only_sheet is not None:
            names = [_find_sheet(only_sheet, names, file)]
        markup = read_markup(content)
        hidden_sheets = {
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.visible != SheetVisibleEnum.Visible
        }
        sheets = [workbook.get_sheet_by_name(name) for name in names]
        return [
            _cells(sheet, file, markup.get(sheet.name, Markup()), sheet.name in hidden_sheets)
            for sheet in sheets
            if sheet.end is not None
        ]
    except DAMAGE as error:
        raise InputError(
            f"{file}: the workbook cannot be opened; it may be damaged or have a password ({error})"
        ) from None


def _check_unpacked_size(content: bytes, file: str) -> None:
    if content.startswith(ZIP_MAGIC):
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > MAX_BYTES:
            raise InputError(
                f"{file}: {unpacked:,} bytes unpacked are over the limit of {MAX_BYTES:,}"
            )


def _find_sheet(wanted: str, names: list[str], file: str) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise InputError(
        f"{file}: there is no sheet '{wanted}' among {listing(names)}{suggestion(wanted, names)}"
    )


def _cells(sheet: CalamineSheet, file: str, markup: Markup, is_hidden: bool) -> Sheet:
    last_row, last_column = sheet.end or (0, 0)
    where = place(file, sheet.name)
    check_extent(last_row + 1, last_column + 1, where)
    rows = sheet.to_python(skip_empty_area=False)
    columns = dict(enumerate(zip(*rows, strict=True)))
    index = pd.RangeIndex(1, len(rows) + 1)
    text = {position: [_as_text(cell) for cell in cells] for position, cells in columns.items()}
    positions = {column_letter(position): position for position in columns}
    for cell, failure in markup.failed_cells.items():
        letters = cell.rstrip(string.digits)
        if letters in positions and (row := int(cell[len(letters) :])) <= len(rows):
            text[positions[letters]][row - 1] = failure
    numbers = {
        position: [cell if type(cell) in (int, float) else np.nan for cell in cells]
        for position, cells in columns.items()
    }
    return Sheet(
        name=sheet.name,
        text=pd.DataFrame(text, index=index, dtype="str"),
        stored_numbers=pd.DataFrame(numbers, index=index, dtype=float),
        hidden_rows=frozenset(markup.hidden_rows),
        merged=[
            ((top + 1, left), (bottom + 1, right))
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or []
        ],
        notices=[f"{where}: this sheet is hidden, and was read all the same"] if is_hidden else [],
    )


def _as_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip(BLANKS)
