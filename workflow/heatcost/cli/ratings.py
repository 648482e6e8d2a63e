"""What `heatcost scop` and `heatcost seer` print."""

import math

import pandas as pd

from heatcost.cli.printing import notify, print_csv, print_table
from heatcost.io.headers import folded
from heatcost.io.numbers import read_numbers
from heatcost.io.reader import Table
from heatcost.messages import counted, listing
from heatcost.systems.seasonal.rating import Ratings

LONGEST_LABEL = 30


def print_ratings(ratings: Ratings, name: str, *, as_csv: bool) -> None:
    """Print the ratings with all of the file's columns as CSV, or else with its labels only."""
    table = ratings.table
    notify(*ratings.notices)
    if bad := [row for row, why in zip(table.text.index, ratings.reasons, strict=True) if why]:
        notify(f"No {name} for {counted(len(bad), 'row')}: see the reason of row {listing(bad)}")
    cells = _cells(table)
    for header in [one for one in cells if folded(one) in (name, "reason")]:
        renamed = f"given_{header}"
        while renamed in cells:
            renamed = f"given_{renamed}"
        cells = cells.rename(columns={header: renamed})
        notify(f"The file's own column '{header}' is now '{renamed}'")

    if as_csv:
        rated = cells.assign(**{name: ratings.values, "reason": ratings.reasons})
        print_csv(rated.to_dict("records"), list(rated))
        return
    shown = cells.drop(columns=[table.headers[role] for role in table.amounts])
    lines = [["row", *shown, name, "reason"]]
    results = zip(shown.itertuples(name=None), ratings.values, ratings.reasons, strict=True)
    for (row, *labels), value, reason in results:
        printed = "" if math.isnan(value) else f"{value:.3f}"
        lines.append([str(row), *map(_shortened, labels), printed, reason])
    print_table(lines)


def _cells(table: Table) -> pd.DataFrame:
    """Return the file's columns as text, with decimal points like those of the added column."""
    columns = {header: _with_points(cells) for header, cells in table.others.items()}
    for role, header in table.headers.items():
        columns[header] = table.text[role].astype("str")
        if amounts := table.amounts.get(role):
            columns[header] = _respelt(columns[header], amounts.values.where(amounts.units == ""))
    order = dict.fromkeys([*filter(columns.__contains__, table.header_row), *columns])
    return pd.DataFrame({header: columns[header] for header in order})


def _with_points(cells: pd.Series) -> pd.Series:
    text, readings = cells.astype("str"), read_numbers(cells)
    is_number = readings.numeric & (readings.units == "")
    if readings.marks_shown() == {","} and (is_number | (text == "")).all():
        return _respelt(text, pd.Series(readings.with_comma, text.index))
    return text


def _respelt(text: pd.Series, values: pd.Series) -> pd.Series:
    """Write `6,34` as `6.34`. A cell that is no number, or is plain already, stays as it is."""
    stays = values.isna() | (pd.to_numeric(text, errors="coerce") == values)
    return text.where(stays, values.astype("str"))


def _shortened(label: str) -> str:
    """Cut a long model name, which would push every row's result off the screen."""
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 3] + "..."
