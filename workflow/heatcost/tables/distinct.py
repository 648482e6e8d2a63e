"""Plain Python logic on a million rows, by running it once for each distinct case."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd


def per_distinct(
    columns: pd.DataFrame, function: Callable[..., tuple[Any, ...]], types: dict[str, type]
) -> pd.DataFrame:
    """Call `function` with each distinct row of `columns`, and spread its results over all rows.

    `types` names the results, each `float` or `str`. Text comes back as categories.
    """
    case_of_row = case_numbers(columns)
    first_rows = np.empty(case_of_row.max(initial=-1) + 1, dtype=np.intp)
    first_rows[case_of_row[::-1]] = np.arange(len(columns))[::-1]
    results = [function(*case) for case in columns.iloc[first_rows].itertuples(index=False)]
    spread = {}
    for position, (name, kind) in enumerate(types.items()):
        values = [result[position] for result in results]
        cases = (
            np.array(values, float) if kind is float else pd.Categorical(pd.array(values, "str"))
        )
        spread[name] = cases[case_of_row]
    return pd.DataFrame(spread, index=columns.index)


def case_numbers(columns: pd.DataFrame) -> np.ndarray:
    """The same number for equal rows, counted from zero in order of appearance."""
    numbers, bound = np.zeros(len(columns), dtype=np.int64), 1
    for _, column in columns.items():
        if isinstance(column.dtype, pd.CategoricalDtype):
            codes, count = column.cat.codes.to_numpy() + np.int64(1), len(column.cat.categories) + 1
        else:
            codes, distinct = pd.factorize(column, use_na_sentinel=False)
            count = len(distinct)
        if bound * count >= 2**62:
            numbers, bound = pd.factorize(numbers)[0], len(columns)
        numbers, bound = numbers * count + codes, bound * count
    return np.asarray(pd.factorize(numbers)[0])


def constant(text: str, index: pd.Index) -> pd.Series:
    """A column with the same text in every row, at one byte a row."""
    categories = pd.Index([text], dtype="str")
    return pd.Series(pd.Categorical.from_codes(np.zeros(len(index), np.int8), categories), index)
