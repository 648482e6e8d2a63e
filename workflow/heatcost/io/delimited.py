"""CSV and TSV files: their encoding and separator."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from heatcost.io.sheet import Sheet, check_extent
from heatcost.io.splitting import count_lines, records, split_any, split_regular
from heatcost.io.text import decode_text

SEPARATORS = ";\t,|"
SAMPLE_BYTES = 200_000
SAMPLE_ROWS = 200
SEPARATOR_LINE = re.compile(rb'"?sep=(.)"?[ ,;\t]*\n', re.IGNORECASE)

HeaderScore = Callable[[list[list[str]]], int]


def read_delimited(
    content: bytes, file: str, header_score: HeaderScore, encoding: str | None = None
) -> Sheet:
    """Split a text file into cells.

    `header_score` counts the wanted names in the best of some rows. The separator that brings most
    of them to light wins, which decimal commas and prose in titles cannot mislead.
    """
    data = decode_text(content, file, encoding).encode()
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
