"""What Calamine does not report of a workbook: hidden rows, and cells whose formula failed."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from heatcost.tables.sheet import check_extent

XLS_MAGIC = b"\xd0\xcf\x11\xe0"
HIDDEN_XLSX_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
XLSX_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
# A cell with an error, or with a formula that no spreadsheet has ever calculated.
FAILED_XLSX_CELL = re.compile(
    rb'<c r="([A-Z]+\d+)"(?:[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]+)'
    rb'|(?![^>]* t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


@dataclass(frozen=True)
class Markup:
    """`failed_cells` holds a text for cells such as `B3`, which would else pass for empty."""

    hidden_rows: set[int] = field(default_factory=set)
    failed_cells: dict[str, str] = field(default_factory=dict)


def read_markup(content: bytes) -> dict[str, Markup]:
    """By the sheet's name. Failed cells are found in xlsx only."""
    if content.startswith(XLS_MAGIC):
        return dict(_of_xls(content))
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        return dict(_of_ods(archive.read("content.xml")))
    return dict(_of_xlsx(archive))


def _of_xls(content: bytes) -> Iterator[tuple[str, Markup]]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, logfile=io.StringIO()
        )
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        raise OSError(error) from None
    for sheet in book.sheets():
        yield (
            sheet.name,
            Markup({row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}),
        )


def _of_xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Markup]]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        if target := targets.get(sheet.get(XLSX_RELATION)):
            xml = archive.read(posixpath.join("/xl", target).lstrip("/"))
            failed = {
                cell.decode(): error.decode(errors="replace") or "a formula without a value"
                for cell, error in FAILED_XLSX_CELL.findall(xml)
            }
            yield sheet.get("name", ""), Markup(set(map(int, HIDDEN_XLSX_ROW.findall(xml))), failed)


def _of_ods(xml: bytes) -> Iterator[tuple[str, Markup]]:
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
        yield table.get(f"{ODS_TABLE}name", ""), Markup(hidden)
