"""Price indices as Eurostat's data browser downloads them: xlsx, SDMX-CSV and TSV."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from heatcost.io.countries import country_code, currencies_of
from heatcost.io.numbers import is_missing, read_numbers
from heatcost.io.periods import period_of
from heatcost.io.sheet import Sheet
from heatcost.messages import InputError, listing

TOP_ROWS = 20
# The data browser writes codes, or labels in English, German or French.
_AREA_DIMENSION = re.compile(r"(?i)geo|entité géo")
_UNIT_DIMENSION = re.compile(r"(?i)unit|maßeinheit")
_NO_DIMENSION = re.compile(r"(?i)freq|time freq|zeitliche|fréquence|.*:$")
_RATE_UNIT = r"(?i)^(?:RCH_A_AVG|PCH_SM|PCH_PRE)$|change|änderung|variation"
_INDEX_UNIT = r"(?i)^(?:INX_A_AVG|I\d\d)$|index|indice"
_ALL_ITEMS = {"CP00", "TOTAL", "Total", "All-items HICP", "Gesamt-HVPI", "Ensemble IPCH"}
_EURO_AREA = re.compile(r"(?i)euro ?(?:area|raum)|zone euro")
_TSV_CORNER = re.compile(r"([\w,]+)\\(?:TIME_PERIOD|time)")
# Flags such as `p` for provisional follow a number, or the colon that stands for a missing one.
_FLAGS = r"^:.*|\s*\(?[bdeprsu]{1,3}\)?$"


def header_score(rows: list[list[str]]) -> int:
    """Tell whether a separator brings one of Eurostat's headers to light."""
    cells = [_code(cell.strip()) for row in rows[:TOP_ROWS] for cell in row]
    return int(any(cell in ("OBS_VALUE", "TIME") or _TSV_CORNER.fullmatch(cell) for cell in cells))


def flagged_numbers(cells: pd.Series) -> pd.DataFrame:
    """Read cells such as `107.78 p`. `number` is NaN where one `is_blank`, or holds other text."""
    bare = cells.str.replace(_FLAGS, "", regex=True)
    readings = read_numbers(bare)
    # Where no cell shows the decimal mark, `258.811` is an index with three decimals.
    marks = readings.marks_shown() or {"," if bare.str.contains(",").any() else "."}
    numbers = readings.values(marks.pop() if len(marks) == 1 else None)
    is_blank = (bare == "") | is_missing(cells)
    return pd.DataFrame({"number": numbers, "is_blank": is_blank}, cells.index)


def observations(sheets: Sequence[Sheet]) -> pd.DataFrame | None:
    """Gather the `area`, `unit`, `item`, `time` and `value` of each figure, all as text.

    Returns None for a file that is not in one of Eurostat's layouts.
    """
    tables = [
        table
        for sheet in sheets
        if len(sheet.text) > 1
        for read in (_sdmx_csv, _tsv, _spreadsheet)
        if (table := read(sheet.text)) is not None
    ]
    return pd.concat(tables, ignore_index=True) if tables else None


def yearly_series(
    figures: pd.DataFrame, currency: str, area: str | None, file: str
) -> tuple[dict[int, float], dict[int, float]]:
    """Pick the index levels and yearly rates of change [%] from `observations`, each by year.

    The study's `currency` decides the area, unless `area` names one.
    """
    figures = figures[figures["area"] == _chosen_area(figures["area"], currency, area, file)]
    items = list(figures["item"].unique())
    totals = [item for item in items if _ALL_ITEMS.intersection(item.split("; "))]
    if len(items) > 1 and len(totals) != 1:
        raise InputError(
            f"{file}: it holds several series ({listing(items, most=3)}), and not one of all "
            "items. Download only the one that you want"
        )
    figures = figures[figures["item"] == (totals or items)[0]]
    periods = figures["time"].map(period_of).dropna()
    figures = figures.assign(
        number=flagged_numbers(figures["value"])["number"],
        year=periods.map(lambda period: period.year),
        months=periods.map(lambda period: period.last.month - period.first.month + 1),
    ).dropna()
    figures = figures.drop_duplicates(["unit", "time", "number"])
    if (twice := figures["time"][figures.duplicated(["unit", "time"])]).size:
        raise InputError(f"{file}: it has two different figures for {twice.iloc[0]}")
    is_rate = figures["unit"].str.contains(_RATE_UNIT)
    levels = _yearly_means(figures[~is_rate & figures["unit"].str.contains(_INDEX_UNIT)])
    return levels, _yearly_means(figures[is_rate & (figures["months"] == 12)])


def _yearly_means(figures: pd.DataFrame) -> dict[int, float]:
    """Average over each whole year. Of series with several base years, take the longest."""
    series = [
        {
            int(year): float(own["number"].mean())
            for year, own in one.groupby("year")
            if own["months"].sum() == 12
        }
        for _, one in figures.groupby(["unit", "months"])
    ]
    return max(series, key=len, default={})


def _chosen_area(areas: pd.Series, currency: str, named: str | None, file: str) -> str:
    present = sorted(areas.unique())
    if named:
        fitting = [area for area in present if area == _area(named)]
    elif currency == "EUR" and (euro_areas := [one for one in present if one.startswith("EA")]):
        # `EA` has the members of each year. Without it, the newest fixed membership is nearest.
        fitting = ["EA" if "EA" in euro_areas else euro_areas[-1]]
    else:
        fitting = [area for area in present if currency in currencies_of(area)]
    if len(fitting) != 1:
        wanted = f"'{named}'" if named else f"the one area of {currency}"
        raise InputError(
            f"{file}: {wanted} is not to be found among its areas, {listing(present, most=50)}. "
            "Choose one with `money.price_index_area`, or another file with `money.price_index`"
        )
    return str(fitting[0])


def _sdmx_csv(text: pd.DataFrame) -> pd.DataFrame | None:
    """Read a row for each figure. Only the dimensions have their names in lower case."""
    top = text.head(TOP_ROWS).map(_code)
    is_header = (top == "TIME_PERIOD").any(axis="columns") & (top == "OBS_VALUE").any(
        axis="columns"
    )
    if not is_header.any():
        return None
    row = is_header.idxmax()
    columns = {name: text.loc[row + 1 :, at] for at, name in top.loc[row].items()}
    dimensions = {name: cells for name, cells in columns.items() if name.islower()}
    return _identified(dimensions).assign(
        time=columns["TIME_PERIOD"].map(_code), value=columns["OBS_VALUE"]
    )


def _tsv(text: pd.DataFrame) -> pd.DataFrame | None:
    """Read a column for each period, behind one that holds all dimensions with commas between."""
    corner = _TSV_CORNER.fullmatch(text.iat[0, 0])
    if not corner:
        return None
    keys = text.iloc[1:, 0].str.split(",")
    dimensions = {name: keys.str[at] for at, name in enumerate(corner[1].split(","))}
    return _by_period(dimensions, text.iloc[0], text.iloc[1:])


def _spreadsheet(text: pd.DataFrame) -> pd.DataFrame | None:
    """Read a column for each period. What all rows have in common stands above the table."""
    text = text[text.iloc[:, 0] != ""]
    time_rows = text.index[text.iloc[:, 0] == "TIME"]
    if not len(time_rows) or time_rows[-1] + 1 not in text.index:
        return None
    times, names = text.loc[time_rows[-1]], text.loc[time_rows[-1] + 1]
    body = text.loc[time_rows[-1] + 2 :]
    # The table ends at the first empty row, and the key to its flags follows.
    body = body[body.index == pd.RangeIndex(len(body)) + time_rows[-1] + 2]
    dimensions = {}
    for cells in text.loc[: time_rows[0] - 1].to_numpy():
        if len(filled := list(filter(None, cells))) == 2:
            dimensions[filled[0]] = pd.Series(filled[1], body.index, dtype="str")
    dimensions |= {name: body[at] for at, name in names.items() if name.endswith(")")}
    return _by_period(dimensions, times, body)


def _by_period(
    dimensions: Mapping[str, pd.Series], times: pd.Series, body: pd.DataFrame
) -> pd.DataFrame | None:
    rows = _identified(dimensions)
    columns = [
        rows.assign(time=time, value=body[at]) for at, time in times.items() if period_of(time)
    ]
    return pd.concat(columns) if columns else None


def _identified(dimensions: Mapping[str, pd.Series]) -> pd.DataFrame:
    """Reduce each row's dimensions to its `area`, its `unit` and the rest, which is its `item`."""
    found: dict[str, pd.Series] = {}
    for name, cells in dimensions.items():
        codes = cells.astype("category").map(_code).astype("str")
        if _AREA_DIMENSION.match(name):
            found.setdefault("area", codes.astype("category").map(_area).astype("str"))
        elif _UNIT_DIMENSION.match(name):
            found.setdefault("unit", codes)
        elif not _NO_DIMENSION.match(name):
            found["item"] = found["item"] + "; " + codes if "item" in found else codes
    return pd.DataFrame(found).reindex(columns=["area", "unit", "item"], fill_value="")


def _code(text: str) -> str:
    """Take `CH` from `CH:Switzerland` or `Switzerland [CH]`. A label without a code stays."""
    found = re.fullmatch(r"([\w-]+): ?\S.*|.*\[(\w+)\]", text)
    return (found[1] or found[2]) if found else text


def _area(name: str) -> str:
    """Return a country's ISO code, or Eurostat's code of a group of countries."""
    if _EURO_AREA.match(name):
        members = re.search(r"(\d\d) (?:countries|Länder|pays)", name)
        return f"EA{members[1] if members else ''}"
    short = name.split("(")[0].strip()
    return country_code(short) or short
