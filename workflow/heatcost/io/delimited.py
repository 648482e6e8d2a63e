"""CSV and TSV files: their encoding and separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from heatcost.io.sheet import Sheet, check_extent
from heatcost.io.splitting import count_lines, records, split_any, split_regular
from heatcost.messages import InputError

SEPARATORS = ";\t,|"
SAMPLE_BYTES = 200_000
SAMPLE_ROWS = 200
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SEPARATOR_LINE = re.compile(rb'"?sep=(.)"?[ ,;\t]*\n', re.IGNORECASE)

HeaderScore = Callable[[list[list[str]]], int]


def read_delimited(
    content: bytes, file: str, header_score: HeaderScore, encoding: str | None = None
) -> Sheet:
    """Split a text file into cells.

    `header_score` counts the wanted names in the best of some rows. The separator that brings most
    of them to light wins, which decimal commas and prose in titles cannot mislead.
    """
    data = _as_utf8(content, file, encoding)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.endswith(b"\n"):
        data += b"\n"
    stated = SEPARATOR_LINE.match(data)
    if stated:
        data = data[stated.end() :]  # Excel neither shows nor numbers this line.
    sample = data[:SAMPLE_BYTES].decode(errors="ignore")
    separator = stated[1].decode() if stated else _find_separator(sample, header_score)

    rows = _sample_rows(sample, separator)
    width = _usual_width(rows)
    check_extent(count_lines(data), width, file)
    regular_rows = [row for row in rows if len(row) == width]
    sheet = None
    if len(data) > SAMPLE_BYTES and regular_rows:
        sheet = split_regular(data, separator, regular_rows, file)
    return sheet or split_any(data, separator, file)


def _as_utf8(content: bytes, file: str, encoding: str | None) -> bytes:
    if encoding is None and content.isascii() and b"\0" not in content:
        return content
    for candidate in [encoding] if encoding else _likely_encodings(content):
        try:
            text = content.decode(candidate)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").encode()
    tried = encoding or "UTF-8, UTF-16 or Windows-1252"
    raise InputError(
        f"{file}: this is neither a workbook nor text in {tried}. Save it as CSV UTF-8, "
        "or state its `encoding` in the config"
    )


def _likely_encodings(content: bytes) -> list[str]:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:2000]
    if start[1::2].count(0) > len(start) / 4:
        return ["utf-16-le"]
    if start[::2].count(0) > len(start) / 4:
        return ["utf-16-be"]
    return ["utf-8", "cp1252"]


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    try:
        return list(islice(records(sample, separator), SAMPLE_ROWS))
    except csv.Error:
        return []


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if row)
    return widths.most_common(1)[0][0] if widths else 1


def _find_separator(sample: str, header_score: HeaderScore) -> str:
    def merit(separator: str) -> tuple[int, int]:
        rows = _sample_rows(sample, separator)
        width = _usual_width(rows)
        regular_rows = sum(len(row) == width for row in rows) if width > 1 else 0
        return header_score(rows), regular_rows

    return max([one for one in SEPARATORS if one in sample] or ",", key=merit)
