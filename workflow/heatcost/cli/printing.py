"""Results on standard output, for people or as CSV; notices on standard error."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from heatcost.console import spelt_for
from heatcost.economics.indicators.indicator import Indicator
from heatcost.io.writing import as_csv
from heatcost.messages import readable


def notify(*notices: str) -> None:
    for notice in notices:
        print(notice, file=sys.stderr)


def print_csv(rows: Sequence[Mapping[str, Any]], columns: Sequence[str]) -> None:
    """Print CSV in UTF-8. An output that is set to another encoding gets a plain minus."""
    table = pd.DataFrame(rows, columns=columns)
    if (minus := spelt_for(sys.stdout, "−")) != "−":
        table = table.replace("−", minus, regex=True)
    sys.stdout.buffer.write(as_csv(table))


def print_table(rows: Iterable[Sequence[str]]) -> None:
    """Print aligned columns, never cut to the terminal's width, so that an id can be copied."""
    rows = [[spelt_for(sys.stdout, cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        line = "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print(line.rstrip())


def print_indicators(indicators: Sequence[Indicator], *, as_csv: bool) -> None:
    """Print a table, or CSV in which an undefined value is empty and its reason is a notice."""
    if as_csv:
        notify(*(_remark(one) for one in indicators if one.note))
        print_csv([vars(one) for one in indicators], ["kpi", "value", "unit"])
    else:
        print_table((one.kpi, readable(one.value, 5), one.unit, one.note) for one in indicators)


def _remark(one: Indicator) -> str:
    return f"{one.kpi}{'' if one.is_defined else ' is undefined'}: {one.note}"
