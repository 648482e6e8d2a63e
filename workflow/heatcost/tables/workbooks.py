"""xlsx, xls and ods workbooks: their sheets, stored numbers and hidden rows."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from heatcost.messages import InputError, listing, place, suggestion
from heatcost.tables.sheet import BLANKS, MAX_BYTES, Sheet, check_extent

ZIP_MAGIC = b"PK\x03\x04"
XLS_MAGIC = b"\xd0\xcf\x11\xe0"
HIDDEN_XLSX_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
XLSX_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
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
        hidden_rows = _hidden_rows(content)
        hidden_sheets = {
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.visible != SheetVisibleEnum.Visible
        }
        sheets = [workbook.get_sheet_by_name(name) for name in names]
        return [
            _cells(sheet, file, hidden_rows.get(sheet.name, set()), sheet.name in hidden_sheets)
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


def _cells(sheet: CalamineSheet, file: str, hidden_rows: set[int], is_hidden: bool) -> Sheet:
    last_row, last_column = sheet.end or (0, 0)
    where = place(file, sheet.name)
    check_extent(last_row + 1, last_column + 1, where)
    rows = sheet.to_python(skip_empty_area=False)
    columns = dict(enumerate(zip(*rows, strict=True)))
    index = pd.RangeIndex(1, len(rows) + 1)
    text = {position: [_as_text(cell) for cell in cells] for position, cells in columns.items()}
    numbers = {
        position: [cell if type(cell) in (int, float) else np.nan for cell in cells]
        for position, cells in columns.items()
    }
    return Sheet(
        name=sheet.name,
        text=pd.DataFrame(text, index=index, dtype="str"),
        stored_numbers=pd.DataFrame(numbers, index=index, dtype=float),
        hidden_rows=frozenset(hidden_rows),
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


def _hidden_rows(content: bytes) -> dict[str, set[int]]:
    """Row numbers by sheet. Calamine does not report them, so each format is asked itself."""
    if content.startswith(XLS_MAGIC):
        return dict(_hidden_in_xls(content))
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return dict(_hidden_in_ods(archive.read("content.xml")))
    return dict(_hidden_in_xlsx(archive))


def _hidden_in_xls(content: bytes) -> Iterator[tuple[str, set[int]]]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, logfile=io.StringIO()
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        raise OSError(error) from None
    for sheet in book.sheets():
        yield sheet.name, {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}


def _hidden_in_xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, set[int]]]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        if target := targets.get(sheet.get(XLSX_RELATION)):
            xml = archive.read(posixpath.join("/xl", target).lstrip("/"))
            yield sheet.get("name", ""), {int(row) for row in HIDDEN_XLSX_ROW.findall(xml)}


def _hidden_in_ods(xml: bytes) -> Iterator[tuple[str, set[int]]]:
    if b"visibility=" not in xml:
        return
    for table in ElementTree.fromstring(xml).iter(f"{ODS_TABLE}table"):
        hidden: set[int] = set()
        number = 1
        for row in table.iter(f"{ODS_TABLE}table-row"):
            repeats = int(row.get(f"{ODS_TABLE}number-rows-repeated", 1))
            is_hidden = row.get(f"{ODS_TABLE}visibility") in ("collapse", "filter")
            if is_hidden and any(row.itertext()):
                check_extent(number + repeats, 1, "content.xml")
                hidden.update(range(number, number + repeats))
            number += repeats
        yield table.get(f"{ODS_TABLE}name", ""), hidden
