"""Reading cells with a date and a time, as the clock showed them.

A cell is cut into its date, its time of day and what follows. Each of those has few distinct texts,
even in a million rows. pandas alone refuses `24:00` and `CEST`, and turns the sign of `UTC+2`.
"""

import contextlib
import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from heatcost.io.periods import months_named
from heatcost.io.series.settings import DateOrder, how_to_state
from heatcost.io.series.time_zones import DAY_S, HOUR_S, offset_seconds
from heatcost.messages import InputError, place

TIME_OF_DAY = r"(?i)^\d\d?[:.h]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m| uhr| ?- ?\d\d?:\d\d)?$"
_CLOCK = r"\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[aApP]\.? ?[mM]\b\.?)?|\d\d? ?[aApP][mM]\b"
_PARTS = rf"^(?:(?P<date>.*?)[ T,_;/-]+?)??(?P<clock>{_CLOCK})(?P<rest>.*)$"
# Rarer forms, and how they become the usual one.
_REWRITES = {
    "[\\s\u00a0\u2000-\u200a\u202f\u3000]+": " ",
    r"^(\d{8})[T:_ ]?(\d\d)(\d\d)(\d\d)": r"\1 \2:\3:\4",
    r"^(\d{8})[T:_ ]?(\d\d)(\d\d)": r"\1 \2:\3",
    r"^(\d{8})[T:_ ]?(\d\d)$": r"\1 \2:00",
    r"^(\S+\d,? \d\d?)\.(\d\d)\.(\d\d)$": r"\1:\2:\3",
    r"^(\S+\d,? \d\d?)\.(\d\d)( Uhr)?$": r"\1:\2",
    rf"^({_CLOCK})(?: Uhr)?,? (\d+[./-]\w+[./-]\d+)$": r"\2 \1",
}
_END_OF_STEP = r"^ ?[-–]\d\d?:\d\d$"
_REMARKS = re.compile(r"\[.*\]|\([^()]{6,}\)|[()]|\b(?:uhr|h)\b|\s*[-–] .*\d:\d\d$", re.IGNORECASE)
# Numbers that stand for a time: their range, their unit, and the day from which they count.
_COUNTS = {
    "days of a spreadsheet, from 1900": (29_000, 73_000, "D", "1899-12-30"),
    "Unix seconds": (3e8, 4e9, "s", "unix"),
    "Unix milliseconds": (3e11, 4e12, "ms", "unix"),
}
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


@dataclass(frozen=True)
class Timestamps:
    """The times of a column, by row number.

    Attributes
    ----------
    clock : What the clock showed, without a time zone. It is NaT for a cell that is no time.
    offset_s : How far that clock was ahead of UTC. It is NaN where the cell does not say.
    has_hour_24 : Whether a day ends at 24:00, as it does only if the times end their steps.
    counted_in : What the cells count, if they are plain numbers.
    """

    clock: pd.Series
    offset_s: pd.Series
    has_hour_24: bool = False
    counted_in: str = ""


def read_timestamps(cells: pd.Series, order: DateOrder | None, where: str) -> Timestamps:
    """Read trimmed texts, indexed by row number, to the nearest second."""
    # Arrow reads ISO 8601 and applies regular expressions several times as fast as pandas.
    with contextlib.suppress(pa.ArrowInvalid):
        clock = pd.Series(pa.array(cells).cast(pa.timestamp("s")).to_numpy(), cells.index)
        if YEARS[0] <= clock.min().year <= clock.max().year <= YEARS[1]:
            return Timestamps(clock, pd.Series(math.nan, cells.index))
    return _counted(cells) or _written(cells.astype(pd.ArrowDtype(pa.string())), order, where)


def _counted(cells: pd.Series) -> Timestamps | None:
    digits = cells[cells.str.fullmatch(r"\d+(?:[.,]\d+)?")]
    # YYYYMMDDhh would pass for Unix seconds of the 2030s.
    if digits.str.fullmatch(r"20[0-3]\d[01]\d[0-3]\d\d\d").all():
        return None
    numbers = digits.str.replace(",", ".").astype(float).reindex(cells.index)
    for name, (low, high, unit, origin) in _COUNTS.items():
        if (plausible := numbers.between(low, high, "neither")).mean() > 0.5:
            clock = pd.to_datetime(numbers.where(plausible), unit=unit, origin=origin)
            offset_s = pd.Series(0.0 if origin == "unix" else math.nan, cells.index)
            return Timestamps(clock.dt.round("s").dt.as_unit("s"), offset_s, counted_in=name)
    return None


def _written(cells: pd.Series, order: DateOrder | None, where: str) -> Timestamps:
    parts = cells.str.extract(_PARTS)
    if (is_odd := (parts["date"].fillna("") == "") | ~cells.str.isascii()).any():
        rewritten = cells[is_odd]
        for pattern, replacement in _REWRITES.items():
            rewritten = rewritten.str.replace(pattern, replacement, regex=True)
        cells = cells.mask(is_odd, rewritten)
        parts = cells.str.extract(_PARTS)

    dates, rests = parts["date"].fillna(cells), parts["rest"].fillna("")
    # `00:00-01:00` may be a step's start and end. No place has three offsets from UTC.
    if rests.drop_duplicates().str.match(_END_OF_STEP).sum() > 2:
        rests = rests.str.replace(_END_OF_STEP, "", regex=True)
    days = _each_distinct(dates, lambda texts: _read_dates(texts, order, where))
    of_day_s = _each_distinct(parts["clock"].fillna(""), lambda texts: texts.map(_seconds_of_day))
    offset_s = _each_distinct(rests, lambda texts: texts.map(_offset_s))
    clock = days + pd.to_timedelta(of_day_s.where(offset_s != math.inf), unit="s").dt.as_unit("s")
    return Timestamps(clock, offset_s, has_hour_24=bool((of_day_s == DAY_S).any()))


def _each_distinct(texts: pd.Series, read: Callable[[pd.Series], pd.Series]) -> pd.Series:
    """Read the first row of each text, and give its result to all rows of that text."""
    codes, _ = texts.factorize()
    return read(texts.drop_duplicates().astype("str")).iloc[codes].set_axis(texts.index)


def _seconds_of_day(clock: str) -> float:
    """Read a time such as `2:15 PM`. An empty text stands for midnight."""
    numbers = [float(one.replace(",", ".")) for one in re.findall(r"\d+(?:[.,]\d+)?", clock)]
    hour, minute, second = [*numbers, 0, 0, 0][:3]
    if half := re.search("[ap]", clock.lower()):
        hour = hour % 12 + 12 * (half[0] == "p") if hour <= 12 else math.nan
    seconds = HOUR_S * hour + 60 * minute + round(second)
    return seconds if minute < 60 and second < 61 and seconds <= DAY_S else math.nan


def _offset_s(rest: str) -> float:
    """Return NaN if no offset is stated, and infinity for a text that is no offset."""
    if not (label := _REMARKS.sub("", rest).strip()):
        return math.nan
    offset = offset_seconds(label)
    return math.inf if offset is None else float(offset)


def _read_dates(texts: pd.Series, stated: DateOrder | None, where: str) -> pd.Series:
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
    return f"M{months[0]}" if len(months) == 1 else "M?"


def _in_order(plain: pd.Series, order: str) -> pd.Series:
    dates = pd.Series(pd.NaT, plain.index, dtype="datetime64[s]")
    for form in (*CLEAR_FORMATS, *MONTH_FORMATS, *FORMATS_BY_ORDER[order]):
        dates = dates.fillna(pd.to_datetime(plain[dates.isna()], format=form, errors="coerce"))
    return dates.where(dates.dt.year.between(*YEARS))
