"""Applying a Python function to the rows of a table, of which most repeat earlier ones."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd


def map_rows_to_table(
    columns: Sequence[pd.Series],
    function: Callable[..., tuple[Any, ...]],
    types: Mapping[str, type],
) -> pd.DataFrame:
    """Call `function` once for each distinct row of `columns`, and give its results for all rows.

    `types` names the results, each `float` or `str`. Text comes back as categories.
    """
    factorized = list(map(_codes_and_values, columns))
    groups, most_groups = np.zeros(len(columns[0]), dtype=int), 1
    for codes, values in factorized:
        if most_groups > len(groups):  # Numbered anew, the groups cannot overflow.
            groups, most_groups = pd.factorize(groups)[0], len(groups)
        if len(values) > 1:
            groups, most_groups = groups * len(values) + codes, most_groups * len(values)
    groups, _ = pd.factorize(groups)
    # Any row of a group can stand for it.
    examples = np.zeros(groups.max(initial=-1) + 1, dtype=int)
    examples[groups] = np.arange(len(groups))
    arguments = zip(*(values[codes[examples]] for codes, values in factorized), strict=True)
    results = [function(*row) for row in arguments]

    table = {}
    for position, (name, kind) in enumerate(types.items()):
        values = pd.Index([result[position] for result in results], dtype=kind)
        table[name] = (pd.Categorical(values) if kind is str else values.to_numpy())[groups]
    return pd.DataFrame(table, columns[0].index, copy=False)


def _codes_and_values(column: pd.Series) -> tuple[np.ndarray, Any]:
    if column.dtype == "category" and not column.hasnans:
        return column.array.codes, column.array.categories
    codes, values = pd.factorize(column.array, use_na_sentinel=False)
    return codes, values


def map_rows(
    columns: Sequence[pd.Series], function: Callable[..., Any], kind: type = str
) -> pd.Series:
    """Do as `map_rows_to_table` does, for a function with a single result."""
    return map_rows_to_table(columns, lambda *row: (function(*row),), {"result": kind})["result"]
