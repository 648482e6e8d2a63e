"""From delimited text to cells: one parser for any text, and a fast one for regular text."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from heatcost.io.distinct import mapped
from heatcost.io.sheet import BLANKS, Sheet, check_extent
from heatcost.messages import InputError, listing, place
from heatcost.parallel import in_threads

# A column is stored as categories if its first rows repeat each value this often on average.
REPEATS_OF_A_CATEGORY = 4


def records(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def count_lines(data: bytes) -> int:
    """Five times as fast as `bytes.count`."""
    chunks = np.array_split(np.frombuffer(data, np.uint8), len(data) // 500_000 + 1)
    return sum(int(np.count_nonzero(chunk == ord("\n"))) for chunk in chunks)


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
        notices=_swallowed_rows(rows, separator, file),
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
        list(records(record, separator, strict=True))


def _swallowed_rows(all_rows: list[list[str]], separator: str, file: str) -> list[str]:
    """Two ditto marks make valid CSV of two rows, so only a notice can tell of them."""
    rows = [
        number
        for number, row in enumerate(all_rows, start=1)
        if any("\n" in cell and cell.count(separator) >= max(len(row) - 1, 1) for cell in row)
    ]
    if not rows:
        return []
    return [
        f"{file}: a quoted cell in row {listing(rows)} spans several lines that look "
        "like rows; check its quotation marks"
    ]


def split_regular(
    data: bytes, separator: str, sample: Sequence[Sequence[str]], file: str
) -> Sheet | None:
    """Split text with one row a line, many times faster. None for any other text.

    `sample` holds some first rows of the usual width.
    """
    if b'"' in data:
        last_line = data[data.rfind(b"\n", 0, -1) + 1 :]
        if last_line.count(b'"') % 2 or f'{separator} "'.encode() in data:
            return None
    types = [
        pa.dictionary(pa.int32(), pa.string())
        if len(set(cells)) * REPEATS_OF_A_CATEGORY <= len(cells)
        else pa.large_string()
        for cells in zip(*sample, strict=True)
    ]
    odd_lines: dict[int, str] = {}
    table = _parse(data, separator, types, None) or _parse(data, separator, types, odd_lines)
    if table is None:
        return None
    lines = table.num_rows + len(odd_lines)
    if b'"' in data and lines != count_lines(data):
        return None

    text = _trimmed_frame(table.columns, table.num_rows)
    counts = pd.Series(np.full(lines, len(types), np.int32), index=pd.RangeIndex(1, lines + 1))
    if odd_lines:
        odd_rows = [next(records(line, separator), []) for line in odd_lines.values()]
        check_extent(lines, max(map(len, odd_rows)), file)
        padded = list(zip(*zip_longest(*odd_rows, fillvalue=""), strict=True))
        odd = pd.DataFrame(padded, index=list(odd_lines), dtype="str")
        text.index = np.delete(counts.index, odd.index - 1)
        text = pd.concat([text.astype("str"), odd.apply(lambda cells: cells.str.strip(BLANKS))])
        text = text.sort_index().fillna("")
        counts[odd.index] = np.array([len(row) for row in odd_rows], np.int32)
    return Sheet(name="", text=text, field_counts=counts)


def _parse(
    data: bytes, separator: str, types: list[pa.DataType], odd_lines: dict[int, str] | None
) -> pa.Table | None:
    """Lines of another width go into `odd_lines`, by number, which only one thread can know."""

    def keep_odd_line(line: pyarrow.csv.InvalidRow) -> str:
        assert odd_lines is not None
        odd_lines[line.number] = line.text
        return "skip"

    names = [str(position) for position in range(len(types))]
    try:
        return pyarrow.csv.read_csv(
            pa.BufferReader(data),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=odd_lines is None, block_size=1 << 22
            ),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                ignore_empty_lines=False,
                newlines_in_values=b'"' in data,
                invalid_row_handler=None if odd_lines is None else keep_odd_line,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict(zip(names, types, strict=True)), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None


def _may_have_blanks(column: pa.Array) -> bool:
    """As signed bytes, blanks and all that is not ASCII lie at or below the space."""
    contents = [chunk.buffers()[2] or b"" for chunk in pa.chunked_array(column).chunks]
    return any(np.frombuffer(one, np.int8).min(initial=127) <= ord(" ") for one in contents)


def _trimmed_frame(columns: Sequence[pa.Array], rows: int) -> pd.DataFrame:
    def trimmed(column: pa.Array) -> pd.api.extensions.ExtensionArray:
        if pa.types.is_dictionary(column.type):
            return mapped(column.to_pandas(), lambda cell: cell.strip(BLANKS)).array
        return pd.array(pc.utf8_trim(column, BLANKS) if _may_have_blanks(column) else column, "str")

    cells = dict(enumerate(in_threads(trimmed, columns, rows)))
    return pd.DataFrame(cells, index=pd.RangeIndex(1, rows + 1), copy=False)
