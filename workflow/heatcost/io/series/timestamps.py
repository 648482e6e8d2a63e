"""From cells with a date and a time to the seconds that the clock showed.

A cell is cut into date, time of day and what follows. Each of those has few distinct texts, even
in a million rows, so plain Python reads them.
"""

import contextlib
import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from heatcost.arrays import Floats
from heatcost.io.series.dates import AmbiguousDateError, read_dates
from heatcost.io.series.settings import DateOrder, how_to_state
from heatcost.io.series.time_zones import DAY_S, HOUR_S, offset_seconds
from heatcost.messages import InputError, place

TIME_OF_DAY = r"(?i)^\d\d?[:.h]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m| uhr| ?- ?\d\d?:\d\d)?$"
_CLOCK = r"\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[aApP]\.? ?[mM]\b\.?)?|\d\d? ?[aApP][mM]\b"
_PARTS = rf"^(?:(?P<date>.*?)[ T,_;/-]+?)??(?P<clock>{_CLOCK})(?P<rest>.*)$"
# Rarer forms, and how they become the usual one.
_REWRITES = {
    r"[\s\p{Zs}]+": " ",
    r"^(\d{8})[T:_ ]?(\d\d)(\d\d)(\d\d)": r"\1 \2:\3:\4",
    r"^(\d{8})[T:_ ]?(\d\d)(\d\d)": r"\1 \2:\3",
    r"^(\d{8})[T:_ ]?(\d\d)$": r"\1 \2:00",
    r"^(\S+\d,? \d\d?)\.(\d\d)\.(\d\d)$": r"\1:\2:\3",
    r"^(\S+\d,? \d\d?)\.(\d\d)( Uhr)?$": r"\1:\2",
    rf"^({_CLOCK})(?: Uhr)?,? (\d+[./-]\w+[./-]\d+)$": r"\2 \1",
}
_REMARKS = re.compile(r"\[.*\]|\([^()]{6,}\)|[()]|\b(?:uhr|h)\b|\s*[-–] .*\d:\d\d$", re.IGNORECASE)
# Numbers that stand for a time: their range, the seconds of one, and the number of 1970.
_COUNTS = {
    "days of a spreadsheet, from 1900": (29_000, 73_000, DAY_S, 25_569),
    "Unix seconds": (3e8, 4e9, 1, 0),
    "Unix milliseconds": (3e11, 4e12, 1e-3, 0),
}


@dataclass(frozen=True)
class Stamps:
    """One value for each cell.

    Attributes
    ----------
    clock_s : seconds from 1970 to what the clock showed; NaN for a cell that is no time.
    offset_s : how far that clock was ahead of UTC; NaN where the cell does not say.
    has_hour_24 : whether a day ends at 24:00, as only stamps at the end of a step do.
    counted_in : what the cells count, if they are plain numbers.
    """

    clock_s: Floats
    offset_s: Floats
    has_hour_24: bool = False
    counted_in: str = ""


def read_stamps(cells: pd.Series, order: DateOrder | None, where: str) -> Stamps:
    """Read trimmed text, indexed by row number, to the nearest second."""
    text = pa.chunked_array(pa.array(cells.astype("str"), pa.large_string())).combine_chunks()
    with contextlib.suppress(pa.ArrowInvalid):
        seconds = np.asarray(text.cast(pa.timestamp("s")).cast(pa.int64()), dtype=float)
        if np.abs(seconds).max() < _COUNTS["Unix seconds"][1]:
            return Stamps(seconds, np.full(len(text), np.nan))
    return _counted(text) or _written(text, cells.index, order, where)


def _counted(text: pa.Array) -> Stamps | None:
    is_number = pc.match_substring_regex(text, r"^\d+(?:[.,]\d+)?$")
    if not pc.any(is_number).as_py():
        return None
    digits = pc.replace_substring(pc.if_else(is_number, text, None), ",", ".")
    numbers = np.asarray(digits.cast(pa.float64()))
    # YYYYMMDDhh would pass for Unix seconds of the 2030s.
    if pc.all(pc.match_substring_regex(digits, r"^20[0-3]\d[01]\d[0-3]\d\d\d$")).as_py():
        return None
    for name, (low, high, seconds, zero) in _COUNTS.items():
        if (plausible := (numbers > low) & (numbers < high)).mean() > 0.5:
            clock_s = np.where(plausible, (numbers - zero) * seconds, np.nan).round()
            return Stamps(clock_s, np.full(len(text), np.nan if zero else 0.0), counted_in=name)
    return None


def _written(text: pa.Array, rows: pd.Index, order: DateOrder | None, where: str) -> Stamps:
    parts = pc.extract_regex(text, _PARTS)
    is_usual = pc.and_(pc.not_equal(pc.struct_field(parts, "date"), ""), pc.string_is_ascii(text))
    if (odd := pc.invert(is_usual.fill_null(False))).true_count:
        rewritten = text.filter(odd)
        for pattern, replacement in _REWRITES.items():
            rewritten = pc.replace_substring_regex(rewritten, pattern, replacement)
        text = pc.replace_with_mask(text, odd, rewritten)
        parts = pc.extract_regex(text, _PARTS)

    dates = pc.coalesce(pc.struct_field(parts, "date"), text).dictionary_encode()
    try:
        days = read_dates(dates.dictionary.to_pylist(), order)[np.asarray(dates.indices)]
    except AmbiguousDateError as error:
        at = int(np.argmax(np.asarray(dates.indices) == error.position))
        raise InputError(
            f"{place(where, row=rows[at])}: '{text[at].as_py()}' {error}. State the order as dmy, "
            f"mdy or ymd: {how_to_state('--date-order', 'date_order')}"
        ) from None
    of_day_s = _each(pc.struct_field(parts, "clock"), _seconds_of_day)
    offset_s = _each(_without_ends(pc.struct_field(parts, "rest")), _offset)
    clock_s = np.where(np.isinf(offset_s), np.nan, days * DAY_S + of_day_s)
    return Stamps(clock_s, offset_s, has_hour_24=bool((of_day_s == DAY_S).any()))


def _without_ends(rests: pa.Array) -> pa.Array:
    """`00:00-01:00` may be a step's start and end. No place has three offsets from UTC."""
    end = r"^ ?[-–]\d\d?:\d\d$"
    if pc.match_substring_regex(rests.unique(), end).true_count > 2:
        return pc.replace_substring_regex(rests, end, "")
    return rests


def _each(texts: pa.Array, read: Callable[[str], float]) -> Floats:
    coded = texts.fill_null("").dictionary_encode()
    values = np.array([read(text) for text in coded.dictionary.to_pylist()], dtype=float)
    return np.asarray(values[np.asarray(coded.indices)])


def _seconds_of_day(clock: str) -> float:
    """A date alone stands for midnight."""
    numbers = [float(one.replace(",", ".")) for one in re.findall(r"\d+(?:[.,]\d+)?", clock)]
    hour, minute, second = [*numbers, 0, 0, 0][:3]
    if half := re.search("[ap]", clock.lower()):
        hour = hour % 12 + 12 * (half[0] == "p") if hour <= 12 else math.nan
    seconds = HOUR_S * hour + 60 * minute + round(second)
    return seconds if minute < 60 and second < 61 and seconds <= DAY_S else math.nan


def _offset(rest: str) -> float:
    """NaN where none is stated, and infinite for a text that is no offset."""
    if not (label := _REMARKS.sub("", rest).strip()):
        return math.nan
    offset = offset_seconds(label)
    return math.inf if offset is None else offset
