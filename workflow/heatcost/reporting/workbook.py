"""All tables as one workbook. Numbers are unrounded, and text is never a formula."""

import contextlib
import errno
import io
import math
import os
import tempfile
from collections.abc import Sequence
from typing import Any

from lxml.etree import SerialisationError
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from heatcost.reporting.document import WIDEST_COLUMN, Column, Table, printable
from heatcost.reporting.office import timeless

LONGEST_SHEET_NAME = 31
ROWS_MEASURED = 30


def workbook(title: str, tables: Sequence[Table]) -> bytes:
    """A sheet of contents, then a sheet for each table, with its headings in the first row."""
    book = Workbook(write_only=True)
    try:
        return _filled(book, title, tables)
    except SerialisationError:  # How lxml reports a full disk; openpyxl keeps each sheet in a file.
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), tempfile.gettempdir()) from None
    finally:
        for sheet in book.worksheets:
            with contextlib.suppress(Exception):  # Left open, it would complain again at exit.
                sheet.close()


def _filled(book: Workbook, title: str, tables: Sequence[Table]) -> bytes:
    book.properties.title, book.properties.creator = printable(title)[:255], "heatcost"
    names = [table.name[:LONGEST_SHEET_NAME] for table in tables]
    rows = [(name, len(one.rows), one.caption) for name, one in zip(names, tables, strict=True)]
    columns = [Column("sheet"), Column("rows"), Column("holds")]
    contents = _start_sheet(book, Table("contents", "", columns, rows))
    for name, *rest in rows:
        link = WriteOnlyCell(contents, name)
        link.font = Font(name="Calibri", size=11, underline="single", color="005A8E")
        link.hyperlink = Hyperlink("", location=f"'{name}'!A1")
        contents.append([link, *(_value(contents, cell) for cell in rest)])
    for table in tables:
        sheet = _start_sheet(book, table)
        for row in table.rows:
            sheet.append([_value(sheet, cell) for cell in row])
    stream = io.BytesIO()
    book.save(stream)
    return timeless(stream.getvalue())


def _start_sheet(book: Workbook, table: Table) -> Any:
    sheet = book.create_sheet(table.name[:LONGEST_SHEET_NAME])
    sheet.freeze_panes = "A2"
    for at, column in enumerate(table.columns):
        texts = [row[at] for row in table.rows[:ROWS_MEASURED] if isinstance(row[at], str)]
        longest = max(10, *(len(str(text)) for text in [column.heading, *texts]))
        sheet.column_dimensions[get_column_letter(at + 1)].width = min(longest, WIDEST_COLUMN) + 2
    headings = [_text(sheet, column.heading) for column in table.columns]
    bold = Font(name="Calibri", size=11, bold=True)
    for cell in headings:
        cell.font = bold
    sheet.append(headings)
    return sheet


def _value(sheet: Any, cell: Any) -> Any:
    if isinstance(cell, str):
        # These starts would make a formula or an error value.
        return _text(sheet, cell) if cell.startswith(("=", "#")) else printable(cell) or None
    if isinstance(cell, float) and not math.isfinite(cell):
        return None if math.isnan(cell) else str(cell)
    return cell


def _text(sheet: Any, text: str) -> Any:
    cell = WriteOnlyCell(sheet, printable(text))
    cell.data_type = "s"
    if text.startswith("="):
        cell.quotePrefix = True  # It stays text when someone edits the cell.
    return cell
