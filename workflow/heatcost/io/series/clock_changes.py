"""From what a local clock showed to seconds of UTC, across both clock changes."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.series.time_zones import DAY_S, HOUR_S

SUNDAY = 6
MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)


@dataclass(frozen=True)
class Instants:
    """Seconds of UTC, with NaN for a time that the clock skipped.

    Attributes
    ----------
    ends_steps : whether the moment of a change bears the old time, as the end of a step does.
    is_guessed : whether the rows' order left open which of a repeated hour's rows came first.
    """

    utc_s: Floats
    ends_steps: bool
    is_guessed: bool

    @property
    def misfits(self) -> int:
        """Times that were skipped or stand twice."""
        return len(self.utc_s) - len(np.unique(self.utc_s[~np.isnan(self.utc_s)]))


def as_times(seconds: Floats) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("int64").astype("datetime64[s]"))


def to_clock(utc_s: Floats, zone: tzinfo) -> Floats:
    local = as_times(utc_s).tz_localize("UTC").tz_convert(zone).tz_localize(None)
    return np.asarray(local.asi8, dtype=float)


def to_utc(clock_s: Floats, zone: tzinfo) -> Instants:
    """Times in the file's order, which tells the two passes of a repeated hour apart."""
    usual = _instants(clock_s, zone, ends_steps=False)
    if not usual.misfits:
        return usual
    return min(usual, _instants(clock_s, zone, ends_steps=True), key=lambda one: one.misfits)


def candidates(clock_s: Floats, zone: tzinfo) -> tuple[Floats, Floats]:
    """The first and the last time that the clock showed each; NaN if it never did."""
    times, found = as_times(clock_s), []
    for is_summer in (True, False):
        local = times.tz_localize(zone, np.full(len(times), is_summer), nonexistent="NaT")
        found.append(np.where(local.isna(), np.nan, local.asi8))
    return np.minimum(*found), np.maximum(*found)


def _instants(clock_s: Floats, zone: tzinfo, *, ends_steps: bool) -> Instants:
    # The last second of a step still has the offset that the step had.
    utc_s, later_s = (one + ends_steps for one in candidates(clock_s - ends_steps, zone))
    twice = np.flatnonzero(utc_s < later_s)
    if np.sign(np.diff(clock_s)).sum() < 0:
        twice = twice[::-1]
    is_guessed = False
    for day in np.unique(later_s[twice] // DAY_S // 2):
        rows = twice[later_s[twice] // DAY_S // 2 == day]
        is_second, is_clear = _second_pass(clock_s[rows])
        utc_s[rows[is_second]] = later_s[rows[is_second]]
        is_guessed |= not is_clear
    return Instants(utc_s, ends_steps, is_guessed)


def _second_pass(clock_s: Floats) -> tuple[NDArray[np.bool_], bool]:
    """Which rows of a repeated hour follow the change, and whether their order shows it."""
    turns = np.flatnonzero(np.diff(clock_s) < 0)
    if len(turns) == 1:
        return np.arange(len(clock_s)) > turns[0], True
    same_time = pd.Series(clock_s).groupby(clock_s)
    earlier, count = same_time.cumcount().to_numpy(), same_time.transform("size").to_numpy()
    return (earlier % 2 == 1 if len(turns) else 2 * earlier >= count), len(clock_s) <= 2


def may_be_clock_change(clock_s: Floats) -> NDArray[np.bool_]:
    """Whether each time lies in the small hours of a Sunday in spring or autumn."""
    times = as_times(clock_s)
    in_season = (times.day_of_week == SUNDAY) & times.month.isin(MONTHS_OF_CHANGE)
    return np.asarray(in_season & (clock_s % DAY_S >= HOUR_S) & (clock_s % DAY_S <= 4 * HOUR_S))


def shown(clock_s: float) -> str:
    return str(np.datetime64(int(clock_s), "s")).replace("T", " ").removesuffix(":00")
