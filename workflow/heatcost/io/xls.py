"""The sheets of an xls file."""

import datetime
import io
import re
import struct
from collections.abc import Iterator

import xlrd

from heatcost.io.number_formats import BUILT_IN_CODES, read_format_code
from heatcost.io.sheet import NO_STYLE, Grid, Style, date_if_midnight

DURATION = re.compile(r"(?i)\[[hms]+\]")


def read_xls(content: bytes) -> Iterator[Grid]:
    """Yield the sheets of an xls file."""
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError) as error:
        raise OSError(error) from None
    codes = BUILT_IN_CODES | {one.format_key: one.format_str for one in book.format_list}
    styles = [
        Style(
            read_format_code(codes.get(xf.format_key, "")),
            bool(book.font_list[xf.font_index].struck_out),
        )
        for xf in book.xf_list
    ]
    is_duration = [bool(DURATION.search(codes.get(xf.format_key, ""))) for xf in book.xf_list]
    for sheet in book.sheets():
        yield _grid(book, sheet, styles, is_duration)


def _grid(
    book: xlrd.Book, sheet: xlrd.sheet.Sheet, styles: list[Style], is_duration: list[bool]
) -> Grid:
    grid = Grid(sheet.name, is_hidden=bool(sheet.visibility))
    for index in range(sheet.nrows):
        values = grid.rows[index + 1] = sheet.row_values(index)
        for column, kind in enumerate(sheet.row_types(index)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            xf_index = sheet.cell_xf_index(index, column)
            if kind == xlrd.XL_CELL_DATE and is_duration[xf_index]:
                values[column] = datetime.timedelta(seconds=round(values[column] * 86_400, 3))
            elif kind not in (xlrd.XL_CELL_TEXT, xlrd.XL_CELL_NUMBER):
                values[column] = _decoded(values[column], kind, book.datemode)
            if styles[xf_index] != NO_STYLE:
                grid.styles[index + 1, column] = styles[xf_index]

    for (index, column), starts in sheet.rich_text_runlist_map.items():
        text = sheet.cell_value(index, column)
        fonts = [(0, book.xf_list[sheet.cell_xf_index(index, column)].font_index), *starts]
        ends = [start for start, _ in starts] + [len(text)]
        runs = [
            (text[start:end], bool(book.font_list[font].struck_out))
            for (start, font), end in zip(fonts, ends, strict=True)
        ]
        grid.put_runs(index + 1, column, runs)
    grid.hidden_rows = {index + 1 for index, info in sheet.rowinfo_map.items() if info.hidden}
    grid.merged = [
        ((top + 1, left), (below, beyond - 1)) for top, below, left, beyond in sheet.merged_cells
    ]
    return grid


def _decoded(value: float, kind: int, datemode: int) -> object:
    """Errors, truth values and dates are all stored as numbers."""
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#ERROR")
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    try:
        moment = xlrd.xldate_as_datetime(value, datemode)
    except OverflowError:
        return value
    return moment.time() if 0 <= value < 1 else date_if_midnight(moment)
