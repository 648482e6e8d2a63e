"""Years, half-years, quarters, months and dates, as people write them."""

import calendar
import re
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from typing import NamedTuple

from heatcost.io.languages import LANGUAGES, bare_letters

# A year that a spreadsheet formatted as a number: `2020.0`, `2'020`.
_YEAR_AS_NUMBER = re.compile(r"(\d{4})(?:[.,]0+)?|(\d)[.,'’ ](\d{3})")
_TIME_OF_DAY = re.compile(r"[ T,]+\d\d?:\d\d.*")
_SHORT_YEAR_AT_END = re.compile(r"(\d\d?([./])\d\d?\2|\d\d?-[^\W\d]+-|[QH]\d[ /'-]+)(\d\d)")
_SLASHED = re.compile(r"(\d\d?)[/-](\d\d?)[/-]\d{2,4}(?!\d)")
_FILLERS = {"st", "nd", "rd", "th", "er", "e", "o", "of", "de", "del"}
_MONTHS_IN_PART = {
    **dict.fromkeys(["q", "t", "k", "kv", "qtr", "quarter", "quartal", "kwartaal", "kvartal"], 3),
    **dict.fromkeys(["trim", "trimestre"], 3),
    **dict.fromkeys(["h", "s", "hj", "half", "halbjahr", "semester", "semestre"], 6),
    "m": 1,
}


class Period(NamedTuple):
    """The days from `first` to `last`, both included, within one calendar year."""

    first: date
    last: date

    @classmethod
    def of_months(cls, year: int, first: int = 1, last: int = 12) -> "Period":
        """Make the period from the start of month `first` to the end of month `last`."""
        return cls(date(year, first, 1), date(year, last, calendar.monthrange(year, last)[1]))

    @property
    def year(self) -> int:
        return self.first.year


@lru_cache(maxsize=1 << 14)
def period_of(text: str, day_first: bool | None = None) -> Period | None:
    """Read `2020`, `Q1 2020`, `März 2020`, `03/2020`, `2020-03-15` or `15.3.2020`.

    `day_first` tells whether `03/04/2020` is in April. If that is not known, the period reaches
    from the one reading to the other. So it does for a name of two months, such as `listopad`.
    """
    text = _TIME_OF_DAY.sub("", text.strip())
    if as_number := _YEAR_AS_NUMBER.fullmatch(text):
        text = "".join(as_number.groups(""))
    elif short := _SHORT_YEAR_AT_END.fullmatch(text):
        text = f"{short[1]}{'19' if short[3] >= '70' else '20'}{short[3]}"
    tokens = [bare_letters(token) for token in re.findall(r"[0-9]+|[^\W\d_]+", text)]
    years = [token for token in tokens if re.fullmatch("[12][0-9]{3}", token)]
    if len(years) != 1 or re.search(r"[^\w\s./,'’-]", text):
        return None
    numbers = [int(token) for token in tokens if token.isdecimal() and token not in years]
    words = [token for token in tokens if not token.isdecimal() and token not in _FILLERS]
    year = int(years[0])
    try:
        if words:
            return _named_period(year, words, numbers)
        if tokens[0] in years or "." in text:
            day_first = tokens[0] not in years
        return _numbered_period(year, numbers, day_first)
    except (ValueError, OverflowError):
        return None


def is_clear(text: str, day_first: bool | None) -> bool:
    """Tell whether a period has only one reading."""
    if any(len(months_named(bare_letters(word))) > 1 for word in re.findall(r"[^\W\d_]+", text)):
        return False
    return day_first is not None or period_of(text) == period_of(text, day_first=True)


def puts_day_first(texts: Iterable[str]) -> bool | None:
    """Tell the order in dates like `03/04/2020` from one like `25/04/2020`, if there is one."""
    pairs = [(int(found[1]), int(found[2])) for found in map(_SLASHED.match, texts) if found]
    orders = {first > 12 for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def _named_period(year: int, words: list[str], numbers: list[int]) -> Period | None:
    match words, numbers:
        case [word], [number] if word in _MONTHS_IN_PART:
            months = _MONTHS_IN_PART[word]
            return Period.of_months(year, (number - 1) * months + 1, number * months)
        case [word], [] if named := months_named(word):
            return Period.of_months(year, named[0], named[-1])
        case [word], [day] if named := months_named(word):
            return Period(date(year, named[0], day), date(year, named[-1], day))
    return None


def _numbered_period(year: int, numbers: list[int], day_first: bool | None) -> Period | None:
    match numbers:
        case []:
            return Period.of_months(year)
        case [next_year] if 12 < next_year == (year + 1) % 100:
            # A price list of 2020/21 counts for the year in which it starts.
            return Period.of_months(year)
        case [month]:
            return Period.of_months(year, month, month)
        case [one, other]:
            if max(one, other) > 12:
                day_first = one > 12
            orders = {True: [(other, one)], False: [(one, other)]}
            readings = orders[True] + orders[False] if day_first is None else orders[day_first]
            days = [date(year, month, day) for month, day in readings]
            return Period(min(days), max(days))
    return None


@cache
def months_named(word: str, languages: tuple[str, ...] = LANGUAGES) -> tuple[int, ...]:
    """Find the months whose names start with `word`. `listopad` is October or November.

    The first language decides alone if it can, as `mar` also starts the Finnish for November.
    """
    from babel.dates import get_month_names

    for tried in (languages[:1], languages) if len(word) >= 3 else []:
        months = {
            month
            for language in tried
            for context in ("format", "stand-alone")
            for month, name in get_month_names("wide", context, language).items()
            if bare_letters(name).startswith(word)
        }
        if months:
            return tuple(sorted(months))
    return {"mrz": (3,), "maerz": (3,), "mrt": (3,), "janner": (1,)}.get(word, ())
