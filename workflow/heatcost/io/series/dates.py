"""Dates as people write them. Each is read in every order of day, month and year."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.series.settings import DateOrder

EPOCH = date(1970, 1, 1)
YEARS = range(1900, 2200)
# In English, German, French, Spanish and Italian. Any start of three letters or more will do.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio",
    "february februar fevrier febrero febbraio",
    "march marz mrz mars marzo",
    "april avril abril aprile",
    "may mai mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august aout agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLERS = ("de", "of", "st", "nd", "rd", "th", "er", "at", "um", "a")


class AmbiguousDateError(ValueError):
    """The date at `position` has two readings, and no other date decides."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def read_dates(texts: Sequence[str], stated: DateOrder | None) -> Floats:
    """Days since 1970, or NaN. The order is the stated one, else the one that the dates show."""
    parts = [_parts(text) for text in texts]

    def read(order: str) -> Floats:
        return np.array([_days(one, order) for one in parts], dtype=float)

    if stated:
        return read(stated)
    day_first, month_first, year_first = read("dmy"), read("mdy"), read("ymd")
    only_day_first = np.isnan(month_first) & ~np.isnan(day_first)
    only_month_first = np.isnan(day_first) & ~np.isnan(month_first)
    if only_day_first.any() and only_month_first.any():
        other = texts[int(only_day_first.argmax())]
        cause = f"has the month first, but '{other}' has the day first"
        raise AmbiguousDateError(int(only_month_first.argmax()), cause)
    days = month_first if only_month_first.any() else day_first
    if not (only_day_first | only_month_first).any():
        # Nobody who writes points between the numbers puts the month first.
        dotted = np.array([bool(re.search(r"\d\. ?\d+\. ?\d", text)) for text in texts], bool)
        _refuse_other_reading(day_first, np.where(dotted, day_first, month_first))
    known = ~np.isnan(days)
    # Years of two digits: 19-03-01, 19-03-02 lie closer together as days than as years.
    if known.any() and np.ptp(year_first[known]) < np.ptp(days[known]):
        _refuse_other_reading(days, year_first)
    return days


def _refuse_other_reading(days: Floats, others: Floats) -> None:
    if (differ := np.abs(days - others) > 0).any():
        at = int(differ.argmax())
        one, other = (
            date.fromordinal(EPOCH.toordinal() + int(each[at])) for each in (days, others)
        )
        raise AmbiguousDateError(at, f"is ambiguous: it could be {one} or {other}")


def _parts(text: str) -> list[str]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", plain):
        return list(compact.groups())
    parts = [part for part in re.findall(r"[0-9]+|[a-z]+", plain) if part not in _FILLERS]
    has_weekday = len(parts) == 4 and parts[0].isalpha()
    if len(parts) == 2 and 4 in (len(part) for part in parts if part.isdigit()):
        year, month = sorted(parts, key=lambda part: not (part.isdigit() and len(part) == 4))
        return [year, month, "1"]
    return parts[has_weekday:]


def _days(parts: list[str], order: str) -> float:
    if len(parts) != 3:
        return math.nan
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha() and (order == "mdy" or len(parts[2]) == 4):
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    try:
        # Two digits stand for the years from 1969 to 2068, as in POSIX.
        full_year = int(year) + (len(year) == 2) * (2000 if int(year) < 69 else 1900)
        found = date(full_year, _MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return math.nan
    return (found - EPOCH).days if found.year in YEARS else math.nan
