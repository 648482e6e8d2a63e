"""The sheets of an xlsx or xlsm file.

Calamine reads the values. What it does not report is searched for in the sheet's XML, which takes
a small part of the time that parsing it again would.
"""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from heatcost.io.number_formats import BUILT_IN_CODES, read_format_code
from heatcost.io.sheet import (
    NO_STYLE,
    UNCALCULATED,
    Corner,
    Grid,
    Style,
    cell_name,
    date_if_midnight,
)

# Calamine holds the whole rectangle from the first cell to the last, at 32 bytes a cell.
MOST_CELLS_OF_A_SPARSE_RECTANGLE = 2_000_000

_PLACE = rb'(?=[^>]*?\br="([A-Z]+)(\d+)")'
_HIDDEN_ROW = re.compile(rb'<row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_ERROR = re.compile(
    rb'<c (?=[^>]*\bt="e")' + _PLACE + rb"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]+)"
)
_UNCALCULATED = re.compile(
    rb'<c (?=[^>]*><f)(?![^>]*\bt="str")'
    + _PLACE
    + rb"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_TEXT = re.compile(
    rb'<c (?=[^>]*\bt="(?:s|inlineStr)")' + _PLACE + rb"[^>]*>(?:<v>(\d+)</v>|(<is>.*?</is>))", re.S
)


def read_xlsx(content: bytes, is_wanted: Callable[[str], bool]) -> Iterator[Grid]:
    """Yield every sheet, but with cells only if its name is wanted."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {one.get("Id"): _path(one) for one in relations}
    parts = {posixpath.basename(one.get("Type", "")): _path(one) for one in relations}
    present = {kind: path for kind, path in parts.items() if path in archive.namelist()}
    style_sheet = ElementTree.fromstring(
        archive.read(present["styles"]) if "styles" in present else "<none/>"
    )
    styles = _styles(style_sheet)
    striking_rules = [
        b'dxfId="%d"' % number
        for number, look in enumerate(style_sheet.iterfind("{*}dxfs/*"))
        if any(map(_is_struck, look))
    ]
    strings = archive.read(present["sharedStrings"]) if "sharedStrings" in present else b""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))

    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        grid = Grid(sheet.get("name", ""), is_hidden=sheet.get("state", "visible") != "visible")
        path = next((paths.get(id_) for key, id_ in sheet.items() if key.endswith("}id")), None)
        if path and is_wanted(grid.name):
            xml = _in_usual_form(archive.read(path))
            if _is_sparse(xml):
                grid.rows = _sparse_rows(content, grid.name)
            else:
                rows = workbook.get_sheet_by_name(grid.name).to_python(skip_empty_area=False)
                grid.rows = dict(enumerate(rows, start=1))  # type: ignore[arg-type]
            _add_markup(grid, xml, styles)
            _add_struck_text(grid, xml, strings)
            grid.strikes_by_rule = any(rule in xml for rule in striking_rules)
        yield grid


def _path(relation: ElementTree.Element) -> str:
    return posixpath.join("/xl", relation.get("Target", "")).lstrip("/")


def _styles(root: ElementTree.Element) -> list[Style]:
    codes = {str(number): code for number, code in BUILT_IN_CODES.items()} | {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/*")
    }
    struck_fonts = {
        str(number) for number, font in enumerate(root.iterfind("{*}fonts/*")) if _is_struck(font)
    }
    return [
        Style(
            read_format_code(codes.get(xf.get("numFmtId", ""), "")),
            xf.get("fontId") in struck_fonts,
        )
        for xf in root.iterfind("{*}cellXfs/*")
    ]


def _is_struck(font: ElementTree.Element) -> bool:
    return any(one.get("val") not in ("0", "false") for one in font.iterfind("{*}strike"))


def _in_usual_form(xml: bytes) -> bytes:
    """Some programs give their tags a prefix, or leave out the places of rows and cells."""
    if prefixed := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefixed[1], b"<").replace(b"</" + prefixed[1], b"</")
    if not re.search(rb'<c(?:>| (?!r=)(?![^>]*\br="))', xml):
        return xml
    row, column = 0, -1

    def with_place(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        stated = re.search(rb'\br="([A-Z]*)(\d+)"', tag[2])
        if tag[1] == b"row":
            row, column = int(stated[2]) if stated else row + 1, -1
        else:
            column = _position(stated[1]) if stated else column + 1
        name = str(row) if tag[1] == b"row" else cell_name(row, column)
        return tag[0] if stated else b'<%b r="%b"%b>' % (tag[1], name.encode(), tag[2])

    return re.sub(rb"<(row|c)\b([^>]*)>", with_place, xml)


def _is_sparse(xml: bytes) -> bool:
    last_row = re.match(rb'<row [^>]*?\br="(\d+)"', xml[xml.rfind(b"<row ") :])
    width = 1 + max(map(_position, {b"Z", *re.findall(rb' r="([A-Z]{2,3})\d', xml)}))
    cells = width * int(last_row[1]) if last_row else 0
    return cells > max(MOST_CELLS_OF_A_SPARSE_RECTANGLE, len(xml))


def _sparse_rows(content: bytes, name: str) -> dict[int, list[object]]:
    """openpyxl is slower, but goes row by row."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # It warns of features that it would not save.
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
        sheet.reset_dimensions()
        return {
            number: ["" if value is None else date_if_midnight(value) for value in values]
            for number, values in enumerate(sheet.values, start=1)
            if values.count(None) < len(values)
        }


def _add_markup(grid: Grid, xml: bytes, styles: list[Style]) -> None:
    grid.hidden_rows = set(map(int, _HIDDEN_ROW.findall(xml)))
    grid.merged = [(_corner(*one[:2]), _corner(*one[2:])) for one in _MERGED.findall(xml)]
    for letters, row, error in _ERROR.findall(xml) if b't="e"' in xml else []:
        grid.put(*_corner(letters, row), error.decode(errors="replace"))
    for letters, row in _UNCALCULATED.findall(xml) if re.search(rb"<f[ >]", xml) else []:
        grid.put(*_corner(letters, row), UNCALCULATED)

    telling = {b"%d" % number: one for number, one in enumerate(styles) if one != NO_STYLE}
    if telling:
        styled = rb'<c (?=[^>]*?\bs="(%b)")%b[^>]*[^/]>' % (b"|".join(telling), _PLACE)
        for number, letters, row in re.findall(styled, xml):
            grid.styles[_corner(letters, row)] = telling[number]


def _add_struck_text(grid: Grid, xml: bytes, shared_strings: bytes) -> None:
    has_strike = re.compile(rb"[<:]strike\b").search
    if not (has_strike(shared_strings) or (b"<is>" in xml and has_strike(xml))):
        return
    shared = list(ElementTree.fromstring(shared_strings)) if shared_strings else []
    for letters, number, index, inline in _TEXT.findall(xml):
        row, column = _corner(letters, number)
        string = ElementTree.fromstring(inline) if inline else shared[int(index)]
        # A run without a font of its own has that of its cell.
        in_cell = grid.styles.get((row, column), NO_STYLE).is_struck
        runs = [
            (run.findtext("{*}t", ""), in_cell if font is None else _is_struck(font))
            for run in string.iterfind("{*}r")
            for font in [run.find("{*}rPr")]
        ]
        if any(is_struck for _, is_struck in runs):
            grid.put_runs(row, column, runs)


@cache
def _position(letters: bytes) -> int:
    """0 for A, 26 for AA."""
    return sum(26**power * (code - ord("@")) for power, code in enumerate(letters[::-1])) - 1


def _corner(letters: bytes, row: bytes) -> Corner:
    return int(row), _position(letters)
