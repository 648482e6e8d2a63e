"""Plain Python logic on a million rows, by running it once for each distinct case."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

# Up to this many possible cases, counting finds those that occur faster than hashing.
MOST_COUNTED_CASES = 1 << 16
LONGEST_CHECKSUMMED_BYTES = 64
ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def per_distinct(
    columns: Sequence[pd.Series], function: Callable[..., tuple[Any, ...]], types: dict[str, type]
) -> pd.DataFrame:
    """Call `function` with each distinct row of `columns`, and spread its results over all rows.

    `types` names the results, each `float` or `str`. Text comes back as categories.
    """
    case_of_row, cases = _cases(columns)
    results = {number: function(*values) for number, values in cases.items()}
    spread = {}
    for position, (name, kind) in enumerate(types.items()):
        values = [result[position] for result in results.values()]
        if kind is float:
            spread[name] = _spread(np.array(values, dtype=float), list(results), case_of_row)
        else:
            categories = list(dict.fromkeys(value for value in values if isinstance(value, str)))
            code_of = {text: code for code, text in enumerate(categories)}
            codes: np.ndarray = np.array(
                [code_of.get(value, -1) for value in values], _code_type(categories)
            )
            spread[name] = _categorical(_spread(codes, list(results), case_of_row), categories)
    return pd.DataFrame(spread, index=columns[0].index, copy=False)


def mapped(column: pd.Series, function: Callable[[Any], str | None]) -> pd.Series:
    """`function` of each cell, as categories. It may also see a category that no cell has."""
    if isinstance(column.dtype, pd.CategoricalDtype) and column.array.codes.min(initial=0) >= 0:
        texts = [function(cell) for cell in column.dtype.categories.tolist()]
        if len({text for text in texts if text is not None}) == len(texts):
            return pd.Series(_categorical(column.array.codes, texts), column.index, copy=False)
    return per_distinct([column], lambda cell: (function(cell),), {"text": str})["text"]


def group_positions(columns: Sequence[pd.Series]) -> dict[tuple[Any, ...], np.ndarray]:
    """The positions of the rows of each distinct case, in their order."""
    case_of_row, cases = _cases(columns)
    order = np.argsort(case_of_row, kind="stable")
    ends = np.searchsorted(case_of_row[order], list(cases), side="right")
    return dict(zip(map(tuple, cases.values()), np.split(order, ends)[:-1], strict=True))


def values_at(cells: pd.Categorical, positions: np.ndarray) -> list[str]:
    """The distinct texts at some positions, sorted."""
    texts = cells.categories.tolist()
    if not texts:
        return []
    found = _occurring(cells.codes.take(positions).astype(np.int32) + 1)
    return sorted(texts[code - 1] for code in found if code)


def case_counts(columns: Sequence[pd.Series]) -> dict[tuple[Any, ...], int]:
    """The number of rows of each distinct case."""
    case_of_row, cases = _cases(columns)
    counts = np.bincount(case_of_row)
    return {tuple(values): int(counts[number]) for number, values in cases.items()}


def text_bytes(text: pa.LargeStringArray) -> tuple[np.ndarray, np.ndarray]:
    """Arrow's own memory: the bytes of all cells, and the bounds between the cells."""
    _, offsets, content = text.buffers()
    bounds = np.frombuffer(offsets, np.int64)[text.offset : text.offset + len(text) + 1]
    return np.frombuffer(content or b"", np.uint8), bounds


def surely_distinct(texts: pd.Series) -> bool:
    """True if no text stands twice, empty ones aside. False if some may.

    Sorting a checksum of each text takes a sixth of the time of a hash table.
    """
    content, bounds = text_bytes(
        pa.chunked_array(pa.array(texts, pa.large_string())).combine_chunks()
    )
    starts, lengths = bounds[:-1], np.diff(bounds)
    if not lengths.all():
        starts, lengths = starts[lengths > 0], lengths[lengths > 0]
    if lengths.max(initial=0) > LONGEST_CHECKSUMMED_BYTES:
        return False
    padded = np.append(content, np.zeros(LONGEST_CHECKSUMMED_BYTES + 8, np.uint8))
    word_at = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    own_bytes = np.array([(1 << 8 * count) - 1 for count in range(9)], dtype=np.uint64)
    sums = np.zeros(len(starts), dtype=np.uint64)
    for done in range(0, lengths.max(initial=0), 8):
        sums ^= word_at[done:][starts] & own_bytes.take(lengths - done, mode="clip")
        sums *= ODD_MULTIPLIER
        sums ^= sums >> np.uint64(32)
    sums.sort()
    return bool((sums[1:] != sums[:-1]).all())


def constant(text: str, index: pd.Index) -> pd.Series:
    """A column with the same text in every row, at one byte a row."""
    return pd.Series(_categorical(np.zeros(len(index), np.int8), [text]), index, copy=False)


def _categorical(codes: np.ndarray, categories: Sequence[Any]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, dtype=_type_of(tuple(categories)), validate=False)


@lru_cache(maxsize=256)
def _type_of(categories: tuple[str, ...]) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(pd.Index(categories, dtype="str"))


def _code_type(categories: list[str]) -> type:
    return np.int8 if len(categories) < 127 else np.int32


def _spread(values: np.ndarray, numbers: list[int], case_of_row: np.ndarray) -> np.ndarray:
    if len(np.unique(values)) == 1:
        return np.full(len(case_of_row), values[0])
    table = np.zeros(max(numbers, default=0) + 1, dtype=values.dtype)
    table[numbers] = values
    if values.dtype.kind == "i" and (values == numbers).all():
        return case_of_row.astype(values.dtype)
    return table.take(case_of_row)


def _cases(columns: Sequence[pd.Series]) -> tuple[np.ndarray, dict[int, Sequence[Any]]]:
    """The number of each row's case, and the values of the cases that occur."""
    coded = [_coded(column) for column in columns]
    shape = [len(values) for _, values in coded]
    rows = len(columns[0])
    if not rows:
        return np.zeros(0, dtype=np.intp), {}
    if math.prod(shape) > MOST_COUNTED_CASES:
        frame = pd.DataFrame(dict(enumerate(codes for codes, _ in coded)))
        case_of_row = frame.groupby(list(frame.columns)).ngroup().to_numpy()
        numbers, first_rows = np.unique(case_of_row, return_index=True)
        codes_of_cases = [codes[first_rows] for codes, _ in coded]
    else:
        packed = np.zeros(rows, dtype=np.uint16)
        for codes, values in coded:
            if len(values) > 1:
                packed = packed * np.uint16(len(values) % MOST_COUNTED_CASES) + codes.astype("u2")
        case_of_row = packed
        numbers = _occurring(packed)
        codes_of_cases = list(np.unravel_index(numbers, shape))
    by_column = [
        [values[code] for code in codes]
        for (_, values), codes in zip(coded, codes_of_cases, strict=True)
    ]
    return case_of_row, dict(zip(numbers.tolist(), zip(*by_column, strict=True), strict=True))


def _occurring(numbers: np.ndarray) -> np.ndarray:
    """The numbers that occur. Often the first rows already show all that can."""
    found = np.flatnonzero(np.bincount(numbers[:2000]))
    if len(found) == int(numbers.max()) - int(numbers.min()) + 1:
        return found
    return np.flatnonzero(np.bincount(numbers))


def _coded(column: pd.Series) -> tuple[np.ndarray, list[Any]]:
    """Each cell's position in a list of the column's values, which may hold NaN."""
    if not isinstance(column.dtype, pd.CategoricalDtype):
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        return codes, distinct.tolist()
    codes, values = column.array.codes, column.dtype.categories.tolist()
    if codes.min(initial=0) < 0:
        return codes + 1, [np.nan, *values]
    return codes, values
