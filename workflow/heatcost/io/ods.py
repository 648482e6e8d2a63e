"""The sheets of an ods file.

Calamine is of no use here: it reports neither styles nor merged cells, and it fills the whole
rectangle up to a stray cell as soon as it opens the file.
"""

import datetime
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse

from heatcost.io.number_formats import PLAIN, NumberFormat, currency_of_sign, shown_as
from heatcost.io.sheet import NO_STYLE, UNCALCULATED, Grid, Style, check_extent

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
# An accounting format is a text style, which refers to other styles for its numbers.
DATA_STYLES = [f"{NUMBER}{kind}-style" for kind in ("number", "currency", "percentage", "text")]
SHEET, COLUMN, ROW = (f"{TABLE}{name}" for name in ("table", "table-column", "table-row"))
PARAGRAPH, SPACES = f"{TEXT}p", f"{TEXT}s"
VALUE_TYPE, VALUE, CURRENCY = (f"{OFFICE}{name}" for name in ("value-type", "value", "currency"))
STYLE_NAME, DEFAULT_STYLE = f"{TABLE}style-name", f"{TABLE}default-cell-style-name"
COLUMNS_REPEATED, ROWS_REPEATED, COLUMNS_SPANNED, ROWS_SPANNED = (
    f"{TABLE}number-{what}-{how}" for how in ("repeated", "spanned") for what in ("columns", "rows")
)
FORMULA, VISIBILITY, STRING_VALUE = f"{TABLE}formula", f"{TABLE}visibility", f"{OFFICE}string-value"
LIBREOFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
RULES, RULE_STYLE = f"{LIBREOFFICE}conditional-formats", f"{LIBREOFFICE}apply-style-name"
FAILURE = re.compile(r"#[A-Z]|Err:\d")
SECONDS = {"D": 86_400, "H": 3600, "M": 60, "S": 1}
MOST_COLUMNS = 16_384


@dataclass
class Styles:
    """The definitions that a file has given so far, and what they come to."""

    definitions: dict[str, Element] = field(default_factory=dict)
    data_styles: dict[str, Element] = field(default_factory=dict)
    resolved: dict[str | None, Style] = field(default_factory=dict)

    def add(self, element: Element) -> None:
        named = self.data_styles if element.tag in DATA_STYLES else self.definitions
        named[element.get(f"{STYLE}name", "")] = element

    def __getitem__(self, name: str | None) -> Style:
        if name not in self.resolved:
            self.resolved[name] = NO_STYLE  # Also ends a circle of parents.
            if name in self.definitions:
                self.resolved[name] = self._inherited(self.definitions[name])
        return self.resolved[name]

    def is_striking(self, display_name: str | None) -> bool:
        """A rule of conditional formatting names its style as the user sees it."""
        return any(
            self[name].is_struck
            for name, element in self.definitions.items()
            if element.get(f"{STYLE}display-name", name) == display_name
        )

    def hides_sheet(self, name: str) -> bool:
        properties = self.definitions.get(name, ())
        return any(one.get(f"{TABLE}display") == "false" for one in properties)

    def _inherited(self, element: Element) -> Style:
        number_format, is_struck = self[element.get(f"{STYLE}parent-style-name")]
        if data_style := element.get(f"{STYLE}data-style-name"):
            number_format = self._number_format(data_style)
        for font in element.iterfind(f"{STYLE}text-properties"):
            lines = {font.get(f"{STYLE}text-line-through-{key}") for key in ("style", "type")}
            is_struck = is_struck if lines == {None} else "none" not in lines
        return Style(number_format, is_struck)

    def _number_format(self, name: str) -> NumberFormat:
        if name not in self.data_styles:
            return PLAIN
        element = self.data_styles[name]
        # A format of several sections refers first to the one for positive numbers.
        if (first := element.find(f"{STYLE}map")) is not None:
            element = self.data_styles.get(first.get(f"{STYLE}apply-style-name", ""), element)
        label, divisor = "", 0.01 if element.tag == f"{NUMBER}percentage-style" else 1.0
        for part in element:
            if part.tag == f"{NUMBER}currency-symbol":
                label += currency_of_sign(part.text or "", part.get(f"{NUMBER}country", ""))
            else:
                label += (part.text or "") if part.tag == f"{NUMBER}text" else " "
                divisor *= float(part.get(f"{NUMBER}display-factor", 1))
        return shown_as(label, divisor)


def read_ods(archive: zipfile.ZipFile, file: str) -> Iterator[Grid]:
    """Yield the sheets of an ods file."""
    styles, grid, rows_above = Styles(), Grid(""), 0
    column_styles: dict[int, str] = {}
    for element in _elements(archive):
        if element.tag == ROW:
            repeats = int(element.get(ROWS_REPEATED, 1))
            rows = range(rows_above + 1, rows_above + repeats + 1)
            _read_row(element, rows, grid, styles, column_styles, file)
            rows_above += repeats
            element.clear()
        elif element.tag == COLUMN:
            repeats = min(int(element.get(COLUMNS_REPEATED, 1)), MOST_COLUMNS - len(column_styles))
            columns = range(len(column_styles), len(column_styles) + repeats)
            column_styles |= dict.fromkeys(columns, element.get(DEFAULT_STYLE, ""))
        elif element.tag == SHEET:
            grid.name = element.get(f"{TABLE}name", "")
            grid.is_hidden = styles.hides_sheet(element.get(STYLE_NAME, ""))
            rules = [one for part in element if part.tag == RULES for one in part.iter()]
            grid.strikes_by_rule = any(styles.is_striking(rule.get(RULE_STYLE)) for rule in rules)
            yield grid
            grid, rows_above, column_styles = Grid(""), 0, {}
        else:
            styles.add(element)


def _elements(archive: zipfile.ZipFile) -> Iterator[Element]:
    tags = {f"{STYLE}style", *DATA_STYLES, SHEET, COLUMN, ROW}
    for part in ("styles.xml", "content.xml"):
        if part in archive.namelist():
            with archive.open(part) as xml:
                yield from (one for _, one in iterparse(xml) if one.tag in tags)


def _read_row(
    element: Element,
    rows: range,
    grid: Grid,
    styles: Styles,
    column_styles: dict[int, str],
    file: str,
) -> None:
    end, row_style = 0, element.get(DEFAULT_STYLE)
    values: list[object] = []
    for cell in element:
        attributes, start = cell.attrib, end
        end += int(attributes[COLUMNS_REPEATED]) if COLUMNS_REPEATED in attributes else 1
        if (value := _value(cell)) == "":
            continue
        if len(rows) > 1 or end > MOST_COLUMNS:
            check_extent(len(grid.rows) + len(rows), end, file)
        values += [""] * (start - len(values)) + [value] * (end - start)
        if COLUMNS_SPANNED in attributes or ROWS_SPANNED in attributes:
            height, width = (int(cell.get(key, 1)) for key in (ROWS_SPANNED, COLUMNS_SPANNED))
            grid.merged.append(((rows[0], start), (rows[0] + height - 1, start + width - 1)))
        for column in range(start, end):
            style = styles[attributes.get(STYLE_NAME) or row_style or column_styles.get(column)]
            if CURRENCY in attributes and not style.number_format.label:
                style = style._replace(number_format=NumberFormat(attributes[CURRENCY]))
            if style != NO_STYLE:
                grid.styles |= {(row, column): style for row in rows}
        if type(value) is str and not _has_plain_text(cell):
            runs = list(_runs_of_cell(cell, styles, style.is_struck))
            if any(is_struck for _, is_struck in runs):
                grid.put_runs(rows[0], start, runs)
                values[start] = grid.rows[rows[0]][start]
    if values:
        grid.rows.update(dict.fromkeys(rows, values))
        if element.get(VISIBILITY) in ("collapse", "filter"):
            grid.hidden_rows.update(rows)


def _value(cell: Element) -> object:
    attributes = cell.attrib
    kind = attributes.get(VALUE_TYPE)
    if FORMULA in attributes:
        if FAILURE.match(text := _text(cell)):
            return text  # Older programs store a zero for a formula that failed.
        if kind is None and not len(cell):
            return UNCALCULATED
    if VALUE in attributes and kind != "string":
        return float(attributes[VALUE])
    if kind == "date":
        stamp = attributes[f"{OFFICE}date-value"]
        return datetime.datetime.fromisoformat(stamp) if "T" in stamp else stamp
    if kind == "time":
        return _time(attributes[f"{OFFICE}time-value"])
    if kind == "boolean":
        return attributes[f"{OFFICE}boolean-value"] == "true"
    return (len(cell) and _text(cell)) or attributes.get(STRING_VALUE, "")


def _time(duration: str) -> datetime.time | datetime.timedelta:
    """Read `PT08H15M00S`. Below a day, it is a time of day."""
    parts = re.findall(r"([\d.]+)([DHMS])", duration)
    seconds = sum(float(number) * SECONDS[unit] for number, unit in parts)
    span = datetime.timedelta(seconds=-seconds if duration.startswith("-") else seconds)
    return span if span.days else (datetime.datetime.min + span).time()


def _has_plain_text(cell: Element) -> bool:
    return len(cell) == 1 and cell[0].tag == PARAGRAPH and not len(cell[0])


def _text(cell: Element) -> str:
    if _has_plain_text(cell):
        return cell[0].text or ""
    return "".join(text for text, _ in _runs_of_cell(cell, Styles(), is_struck=False))


def _runs_of_cell(cell: Element, styles: Styles, is_struck: bool) -> Iterator[tuple[str, bool]]:
    """Yield the parts of a cell's own text, without that of a comment on it."""
    for number, paragraph in enumerate(cell.findall(PARAGRAPH)):
        yield "\n" if number else "", False
        yield from _runs(paragraph, styles, is_struck)


def _runs(element: Element, styles: Styles, is_struck: bool) -> Iterator[tuple[str, bool]]:
    if name := element.get(f"{TEXT}style-name"):
        is_struck = styles[name].is_struck
    blanks = {SPACES: " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
    repeats = min(int(element.get(f"{TEXT}c", 1)), 100)
    yield blanks.get(element.tag, "") * repeats + (element.text or ""), is_struck
    for child in element:
        yield from _runs(child, styles, is_struck)
        yield child.tail or "", is_struck
