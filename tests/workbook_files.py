"""The same cells saved as each type of file. All prices in them are synthetic."""

import csv
import datetime
import re
from dataclasses import dataclass

import openpyxl
import xlwt
from odf import number, opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from helpers import CLEAN_PRICES, CLEAN_SIZES

WORKBOOKS = ["xlsx", "xlsm", "xls", "ods"]
CLEAN = [list(pair) for pair in zip(CLEAN_SIZES, CLEAN_PRICES, strict=True)]
FAILED = "#DIV/0!"


@dataclass(frozen=True)
class Cell:
    """`old` is struck text before the value. `span` is the rows and columns that it covers."""

    value: object
    format: str = ""
    struck: bool = False
    old: str = ""
    span: tuple[int, int] = (1, 1)


def save(path, rows, far=None, sheet="Offers"):
    """Save rows by the path's suffix. `far` holds further cells by their (row, column) from 0."""
    cells = {(at, column): one for at, row in enumerate(rows) for column, one in enumerate(row)}
    cells = {
        place: one if isinstance(one, Cell) else Cell(one)
        for place, one in sorted((cells | (far or {})).items())
        if one is not None
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    {".csv": _csv, ".xls": _xls, ".ods": _ods}.get(path.suffix, _xlsx)(path, cells, sheet)
    return path


def _csv(path, cells, _):
    rows, columns = (range(max(places) + 1) for places in zip(*cells, strict=True))
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(
            [cells.get((row, column), Cell("")).value for column in columns] for row in rows
        )


def _xlsx(path, cells, name):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = name
    for (row, column), one in cells.items():
        old = TextBlock(InlineFont(strike=True), one.old)
        cell = sheet.cell(
            row + 1, column + 1, CellRichText(old, one.value) if one.old else one.value
        )
        if one.format:
            cell.number_format = one.format
        if one.struck:
            cell.font = Font(strike=True)
        if one.span != (1, 1):
            sheet.merge_cells(None, row + 1, column + 1, row + one.span[0], column + one.span[1])
    book.save(path)


def _xls(path, cells, name):
    book = xlwt.Workbook()
    sheet = book.add_sheet(name)
    for (row, column), one in cells.items():
        code = one.format or ("yyyy-mm-dd" if isinstance(one.value, datetime.date) else "General")
        look = xlwt.easyxf(f"font: struck_out {one.struck}", code)
        if one.value == FAILED:
            sheet.row(row).set_cell_error(column, FAILED)
        elif one.old:
            runs = [(one.old, xlwt.easyfont("struck_out on")), (one.value, xlwt.Font())]
            sheet.write_rich_text(row, column, runs)
        elif one.span != (1, 1):
            bottom, right = row + one.span[0] - 1, column + one.span[1] - 1
            sheet.write_merge(row, bottom, column, right, one.value, look)
        else:
            sheet.write(row, column, one.value, look)
    book.save(path)


def _ods(path, cells, name):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name=name)
    old = style.Style(name="old", family="text")
    old.addElement(style.TextProperties(textlinethroughtype="single"))
    book.automaticstyles.addElement(old)
    last_row = last_column = -1
    for (at, column), one in cells.items():
        if at > last_row + 1:
            sheet.addElement(gap := table.TableRow(numberrowsrepeated=at - last_row - 1))
            gap.addElement(table.TableCell())
        if at > last_row:
            sheet.addElement(row := table.TableRow())
            last_column = -1
        if column > last_column + 1:
            row.addElement(table.TableCell(numbercolumnsrepeated=column - last_column - 1))
        row.addElement(_ods_cell(book, one, f"c{at}_{column}"))
        last_row, last_column = at, column
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


def _ods_cell(book, one, name):
    kind = {"valuetype": "string"}
    if isinstance(one.value, int | float):
        kind = {"valuetype": "float", "value": one.value}
    elif isinstance(one.value, datetime.date):
        kind = {"valuetype": "date", "datevalue": one.value.isoformat()}
    elif one.value == FAILED:
        kind = {"valuetype": "float", "value": 0, "formula": "of:=1/0"}
    if one.span != (1, 1):
        kind |= {"numberrowsspanned": one.span[0], "numbercolumnsspanned": one.span[1]}
    look = style.Style(name=name, family="table-cell", datastylename=f"n{name}")
    if one.struck:
        look.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(look)
    has_text_section = one.format.endswith("@")
    book.styles.addElement(_data_style(one.format, f"{'p' if has_text_section else 'n'}{name}"))
    if has_text_section:
        book.styles.addElement(sections := number.TextStyle(name=f"n{name}"))
        sections.addElement(style.Map(condition="value()>0", applystylename=f"p{name}"))
    cell = table.TableCell(stylename=name, **kind)
    cell.addElement(paragraph := text.P())
    if one.old:
        paragraph.addElement(text.Span(stylename="old", text=one.old))
    paragraph.addText(str(one.value))
    return cell


def _data_style(code, name):
    """Translate the format codes of these tests as LibreOffice does."""
    data_style = (number.PercentageStyle if code.endswith("%") else number.CurrencyStyle)(name=name)
    parts = r'\[\$([^-\]]*)-?(\w*)\]|"([^"]*)"|([#0][#0.,]*)|\\?(.)'
    for sign, locale, quoted, digits, bare in re.findall(parts, code.split(";")[0]):
        if sign:
            country = {"409": "US", "1009": "CA", "41D": "SE"}.get(locale, "DE")
            data_style.addElement(number.CurrencySymbol(text=sign, country=country))
        elif digits:
            factor = 1000 ** (len(digits) - len(digits.rstrip(",")))
            data_style.addElement(number.Number(displayfactor=factor))
        else:
            data_style.addElement(number.Text(text=quoted or bare))
    return data_style
