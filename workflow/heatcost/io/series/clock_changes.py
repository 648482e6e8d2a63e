"""Converting local times to UTC across both clock changes."""

from dataclasses import dataclass
from datetime import time, tzinfo

import numpy as np
import pandas as pd

SUNDAY = 6
MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)


@dataclass(frozen=True)
class Localised:
    """Local times with their zone.

    Attributes
    ----------
    times : The time of each row. It is NaT where the clock skipped it.
    ends_steps : Whether the moment of a change bears the old time, as the end of a step does.
    is_guessed : Whether the order of the rows left open which are the first of a repeated hour.
    """

    times: pd.Series
    ends_steps: bool
    is_guessed: bool

    @property
    def misfits(self) -> int:
        """The number of times that were skipped or stand twice."""
        return int(len(self.times) - self.times.nunique())


def localise(clock: pd.Series, zone: tzinfo) -> Localised:
    """Give local times their zone. Their order in the file tells a repeated hour's rows apart."""
    usual = _localised(clock, zone, ends_steps=False)
    if not usual.misfits:
        return usual
    return min(usual, _localised(clock, zone, ends_steps=True), key=lambda one: one.misfits)


def may_be_clock_change(clock: pd.Series) -> pd.Series:
    """Tell whether each time lies between 1:00 and 4:00 on a Sunday in spring or autumn."""
    in_season = (clock.dt.day_of_week == SUNDAY) & clock.dt.month.isin(MONTHS_OF_CHANGE)
    return in_season & clock.dt.time.between(time(1), time(4))


# pandas' `ambiguous="infer"` fails on rows in reverse, on overlapping exports and on a missing row.
def _localised(clock: pd.Series, zone: tzinfo, *, ends_steps: bool) -> Localised:
    # The last second of a step still has the offset that the step had.
    shift = np.timedelta64(int(ends_steps), "s")
    clock = clock - shift
    repeated = clock[clock.dt.tz_localize(zone, "NaT", "shift_forward").isna()]
    if np.sign(clock.diff().dt.total_seconds()).sum() < 0:
        repeated = repeated[::-1]
    is_first, is_guessed = pd.Series(True, clock.index), False
    for _, hour in repeated.groupby(repeated.dt.normalize()):
        turns = hour < hour.shift()
        earlier, count = hour.groupby(hour).cumcount(), hour.groupby(hour).transform("size")
        if turns.sum() == 1:
            is_first[hour.index] = ~turns.cummax()
        else:
            is_first[hour.index] = earlier % 2 == 0 if turns.any() else 2 * earlier < count
            is_guessed |= len(hour) > 2
    times = clock.dt.tz_localize(zone, is_first.to_numpy(), nonexistent="NaT") + shift
    return Localised(times, ends_steps, is_guessed)
