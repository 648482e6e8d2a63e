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
    factorized = [pd.factorize(column.array, use_na_sentinel=False) for column in columns]
    groups = np.zeros(len(columns[0]), dtype=int)
    for codes, values in factorized:
        if len(values) > 1:
            groups, _ = pd.factorize(groups * len(values) + codes)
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


def map_rows(
    columns: Sequence[pd.Series], function: Callable[..., Any], kind: type = str
) -> pd.Series:
    """Do as `map_rows_to_table` does, for a function with a single result."""
    return map_rows_to_table(columns, lambda *row: (function(*row),), {"result": kind})["result"]
