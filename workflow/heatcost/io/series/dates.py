"""Dates as people write them, in the order of day, month and year that their column shows."""

import re
import unicodedata

import pandas as pd

from heatcost.io.periods import months_named
from heatcost.io.series.settings import DateOrder, how_to_state
from heatcost.messages import InputError, place

YEARS = (1900, 2199)
LANGUAGES = ("en", "de", "fr", "es", "it")
FILLERS = ("de", "of", "st", "nd", "rd", "th", "er", "at", "um", "a")
# Formats of the plain form, in which `M6` stands for a name of June.
CLEAR_FORMATS = ("%Y %m %d", "%Y M%m %d", "%d M%m %Y", "M%m %d %Y", "M%m %d %y")
MONTH_FORMATS = ("%Y %m", "%Y M%m", "%m %Y", "M%m %Y")
FORMATS_BY_ORDER = {
    "dmy": ("%d %m %Y", "%d %m %y", "%d M%m %y"),
    "mdy": ("%m %d %Y", "%m %d %y", "%d M%m %y"),
    "ymd": ("%y %m %d", "%y M%m %d"),
}


def read_dates(texts: pd.Series, stated: DateOrder | None, where: str) -> pd.Series:
    """Read texts, indexed by row number, as dates. A text that is no date gives NaT.

    pandas alone would guess the order of day and month, and it knows only English names.
    """
    plain = texts.map(_plain_form)
    if stated:
        return _in_order(plain, stated)

    def refuse(faulty: pd.Series, cause: str) -> None:
        raise InputError(
            f"{place(where, row=faulty.idxmax())}: '{texts[faulty.idxmax()]}' {cause}. State the "
            f"order as dmy, mdy or ymd: {how_to_state('--date-order', 'date_order')}"
        )

    day_first, month_first, year_first = (_in_order(plain, order) for order in FORMATS_BY_ORDER)
    only_day_first = day_first.notna() & month_first.isna()
    only_month_first = month_first.notna() & day_first.isna()
    if only_day_first.any() and only_month_first.any():
        other = texts[only_day_first.idxmax()]
        refuse(only_month_first, f"has the month first, but '{other}' has the day first")
    dates = month_first if only_month_first.any() else day_first

    rivals = []
    if not (only_day_first | only_month_first).any():
        # Nobody who writes points between the numbers puts the month first.
        rivals.append(month_first.mask(texts.str.contains(r"\d\. ?\d+\. ?\d")))
    # With years of two digits, 19-03-01 and 19-03-02 lie closer together as days than as years.
    year_first = year_first[dates.notna()]
    if year_first.max(skipna=False) - year_first.min() < dates.max() - dates.min():
        rivals.append(year_first)
    for rival in rivals:
        if (differ := (dates - rival).abs() > pd.Timedelta(0)).any():
            row = differ.idxmax()
            refuse(differ, f"is ambiguous: it could be {dates[row].date()} or {rival[row].date()}")
    return dates


def _plain_form(text: str) -> str:
    """Reduce `Sun, 30th of June 2024` to `30 M6 2024`."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", text)
    parts = [part for part in re.findall(r"[0-9]+|[a-z]+", text) if part not in FILLERS]
    has_weekday = len(parts) == 4 and parts[0].isalpha()
    return " ".join(part if part.isdigit() else _month(part) for part in parts[has_weekday:])


def _month(word: str) -> str:
    months = months_named(word, LANGUAGES)
    return f"M{months[0]}" if len(months) == 1 else word


def _in_order(plain: pd.Series, order: str) -> pd.Series:
    dates = pd.Series(pd.NaT, plain.index, dtype="datetime64[s]")
    for form in (*CLEAR_FORMATS, *MONTH_FORMATS, *FORMATS_BY_ORDER[order]):
        dates = dates.fillna(pd.to_datetime(plain[dates.isna()], format=form, errors="coerce"))
    return dates.where(dates.dt.year.between(*YEARS))
