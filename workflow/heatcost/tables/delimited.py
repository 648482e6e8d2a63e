"""CSV and TSV files: their encoding, separator and cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from heatcost.messages import InputError, listing, place
from heatcost.tables.sheet import Sheet, check_extent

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
BLANKS = " \t\n\u00a0\u2009\u202f\u200b\ufeff"

HeaderScore = Callable[[Sequence[str]], int]


def read_delimited(
    content: bytes, file: str, header_score: HeaderScore, encoding: str | None = None
) -> Sheet:
    """Split a text file into cells.

    `header_score` counts the wanted names in a row. The separator that brings most of them to
    light wins, which decimal commas and prose in titles cannot mislead.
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

    lines, usual_width = data.count(b"\n"), _usual_width(_sample_rows(sample, separator))
    check_extent(lines, usual_width, file)
    sheet = None
    if len(data) > SAMPLE_BYTES:
        sheet = split_regular(data, separator, usual_width, file)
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


def _records(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    try:
        return list(islice(_records(sample, separator), SAMPLE_ROWS))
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
        return max(map(header_score, rows), default=0), regular_rows

    return max(SEPARATORS, key=merit)


def split_any(data: bytes, separator: str, file: str) -> Sheet:
    """Split text of any shape, with the standard library's parser."""
    rows = _checked_rows(data.decode(), separator, file)
    counts = [len(row) for row in rows]
    width = max(counts, default=0)
    check_extent(len(rows), width, file)
    columns = [
        pa.array([row[position] if position < len(row) else "" for row in rows], pa.string())
        for position in range(width)
    ]
    text = _trimmed_frame(columns, len(rows))
    return Sheet(
        name="",
        text=text,
        field_counts=pd.Series(counts, index=text.index),
        notices=_swallowed_rows(text, separator, file),
    )


def _checked_rows(text: str, separator: str, file: str) -> list[list[str]]:
    """The rows, unless a stray quotation mark makes one cell of several lines."""
    rows: list[list[str]] = []
    lines = text.split("\n")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    first_line = 0
    try:
        for row in reader:
            own_lines = lines[first_line : reader.line_num]
            if len(own_lines) > 1 or reader.line_num == len(lines) - 1:
                _check_quotes("\n".join(own_lines), row, separator)
            first_line = reader.line_num
            rows.append(row)
    except csv.Error:
        raise InputError(
            f"{place(file, row=len(rows) + 1)}: a quotation mark opens a cell that is never "
            "closed, so the rows below cannot be told apart"
        ) from None
    return rows


def _check_quotes(record: str, row: list[str], separator: str) -> None:
    if any("\n" in cell for cell in row):
        list(_records(record, separator, strict=True))


def _swallowed_rows(text: pd.DataFrame, separator: str, file: str) -> list[str]:
    """Two ditto marks make valid CSV of two rows, so only a notice can tell of them."""
    enough = max(text.shape[1] - 1, 1)
    rows = [
        row
        for _, cells in text.items()
        for row, cell in cells[cells.str.contains("\n", regex=False)].items()
        if cell.count(separator) >= enough
    ]
    if not rows:
        return []
    return [
        f"{file}: a quoted cell in row {listing(sorted(rows))} spans several lines that look "
        "like rows; check its quotation marks"
    ]


def split_regular(data: bytes, separator: str, width: int, file: str) -> Sheet | None:
    """Split text with one row a line, many times faster. None for any other text."""
    if f'{separator} "'.encode() in data:
        return None
    odd_lines: dict[int, str] = {}

    def keep_odd_line(line: pyarrow.csv.InvalidRow) -> str:
        odd_lines[line.number] = line.text
        return "skip"

    names = [str(position) for position in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            # Only a single thread knows the numbers of the odd lines.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
            pyarrow.csv.ParseOptions(
                separator,
                ignore_empty_lines=False,
                newlines_in_values=True,
                invalid_row_handler=keep_odd_line,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    lines = data.count(b"\n")
    last_line = data[data.rfind(b"\n", 0, -1) + 1 :]
    if table.num_rows + len(odd_lines) != lines or last_line.count(b'"') % 2:
        return None

    text = _trimmed_frame(table.columns, table.num_rows)
    counts = pd.Series(width, index=pd.RangeIndex(1, lines + 1))
    if odd_lines:
        odd_rows = [next(_records(line, separator), []) for line in odd_lines.values()]
        check_extent(lines, max(map(len, odd_rows)), file)
        odd = pd.DataFrame(odd_rows, index=list(odd_lines), dtype="str")
        text.index = np.delete(counts.index, odd.index - 1)
        text = pd.concat([text, odd.apply(lambda cells: cells.str.strip(BLANKS))])
        text = text.sort_index().fillna("")
        counts[odd.index] = [len(row) for row in odd_rows]
    return Sheet(name="", text=text, field_counts=counts)


def _trimmed_frame(columns: Sequence[pa.Array], rows: int) -> pd.DataFrame:
    trimmed = [pd.array(pc.utf8_trim(column, BLANKS), dtype="str") for column in columns]
    return pd.DataFrame(dict(enumerate(trimmed)), index=pd.RangeIndex(1, rows + 1))
