"""Correlations as the rows of their result table, and back."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.io.result_table import Rows


def correlation_rows(correlations: Iterable[Correlation], level: float) -> Rows:
    """Give the rows of `CORRELATIONS`, with intervals at `level` unless a line has its own."""
    return [one.as_row(one.level_or(level)) | {"own_level": one.level} for one in correlations]


def correlations_in(rows: Iterable[Mapping[str, Any]]) -> list[Correlation]:
    """Read rows of `CORRELATIONS`, and sort them by subject, with the lines of projects last."""
    correlations = (
        Correlation.from_record({**row, "level": row["own_level"], "n": _count(row["n"])})
        for row in rows
    )
    return sorted(correlations, key=lambda one: (bool(one.category), one.subject))


def _count(value: int | None) -> float:
    return math.nan if value is None else value
