"""Putting a table's rows in the order of time. A row without a place there is set aside."""

from dataclasses import dataclass
from datetime import time, tzinfo

import numpy as np
import pandas as pd

from heatcost.arrays import Floats
from heatcost.io.reader import Table
from heatcost.io.series.long_tables import refuse_several_sensors
from heatcost.io.series.roles import DATE, SENSOR, TIME
from heatcost.io.series.settings import SeriesSettings, how_to_state
from heatcost.io.series.time_zones import offset_in_header, time_zone
from heatcost.io.series.timestamps import TIME_OF_DAY, Timestamps, read_timestamps
from heatcost.messages import InputError, counted, place

EPOCH = np.datetime64("1970-01-01")
STATE_ZONE = how_to_state("--timezone Europe/Zurich", "timezone")
SUNDAY = 6
MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)


@dataclass(frozen=True)
class TimedRows:
    """The rows that have a time of their own, from the first to the last.

    Attributes
    ----------
    values : The numbers of each column, by row number.
    utc_s, clock_s : Each row's time in UTC and on the local clock, in seconds from 1970. They are
        equal where no zone is known.
    sign_of_end : What shows that the times end their steps, or "".
    set_aside : The reason for each other row, by its number.
    """

    values: pd.DataFrame
    utc_s: Floats
    clock_s: Floats
    zone: tzinfo | None
    sign_of_end: str
    set_aside: pd.Series
    notices: list[str]

    def in_utc(self, clock: pd.DatetimeIndex) -> Floats:
        """Convert other local times to seconds, by the zone or else by the next row's offset."""
        clock_s = _seconds(clock)
        nearest = np.searchsorted(self.clock_s, clock_s).clip(max=len(self.clock_s) - 1)
        by_rows = clock_s - (self.clock_s - self.utc_s)[nearest]
        if not self.zone:
            return np.asarray(by_rows)
        by_zone = clock.tz_localize(self.zone, ambiguous=True, nonexistent="NaT")
        return np.where(by_zone.isna(), by_rows, _seconds(by_zone))


def timed_rows(table: Table, values: pd.DataFrame, settings: SeriesSettings) -> TimedRows:
    """Read the time of each row of `values`, and sort the rows by it."""
    where, header = table.where, table.headers[TIME]
    zone = time_zone(settings.timezone) if settings.timezone else None
    cells = _time_cells(table).drop(table.faults.index)
    stamps = _read(cells, header, settings, where)
    no_time = ("'" + cells[stamps.clock.isna()] + "' is no date and time").replace(
        "'' is no date and time", "the time is missing"
    )
    clock, offset_s = stamps.clock.dropna(), stamps.offset_s[stamps.clock.notna()]
    if (in_header := offset_in_header(header)) is not None:
        offset_s = offset_s.fillna(in_header)

    notices = [f"the times were read as {stamps.counted_in}"] if stamps.counted_in else []
    sign_of_end = "a day ends at 24:00" if stamps.has_hour_24 else ""
    utc_s, is_local = _seconds(clock) - offset_s, offset_s.isna()
    if zone and is_local.any():
        local = _localise(clock[is_local], zone)
        utc_s[is_local] = _seconds(local.times)
        # Some zones skip a midnight, which says nothing of rows that bear dates alone.
        if local.ends_steps and (clock != clock.dt.normalize()).any():
            sign_of_end = "the clock changes show it"
        if local.is_guessed:
            notices.append("where the clock goes back, a time's first row was taken as the earlier")
    elif is_local.all():
        _refuse_clock_change(clock, cells, where)
        utc_s[:] = _seconds(clock)
    elif is_local.any():
        raise _fault_at(is_local, cells, where, f"has no UTC offset, unlike others: {STATE_ZONE}")

    skipped, utc_s = utc_s.index[utc_s.isna()], utc_s.dropna()
    if (filled := values.loc[skipped].notna().any(axis="columns")).any():
        advice = f"For a clock without summer time: {how_to_state('--timezone UTC+1', 'timezone')}"
        raise _fault_at(filled, cells, where, f"is skipped by the clocks of {zone}. {advice}")
    if SENSOR not in settings.columns:
        refuse_several_sensors(table, utc_s)
    repeats = _repeats(values, utc_s, where)
    utc_s = utc_s.drop(repeats.index).sort_values()
    if not utc_s.index.is_monotonic_increasing:
        notices.append("the rows were put in the order of time")
    if zone:
        in_utc = pd.to_datetime(utc_s.astype(int), unit="s", utc=True)
        clock = in_utc.dt.tz_convert(zone).dt.tz_localize(None)
    never = pd.Series("the clock skipped this time", skipped, dtype="str")
    return TimedRows(
        values=values.loc[utc_s.index],
        utc_s=utc_s.to_numpy(),
        clock_s=_seconds(clock.reindex(utc_s.index)),
        zone=zone,
        sign_of_end=sign_of_end,
        set_aside=pd.concat([table.faults, no_time, never, repeats]),
        notices=notices,
    )


def _seconds(times: pd.Series | pd.DatetimeIndex) -> Floats:
    """Count the seconds from 1970, in UTC if the times have a zone. NaT gives NaN."""
    return np.asarray((times.to_numpy("datetime64[s]") - EPOCH) / np.timedelta64(1, "s"))


def _time_cells(table: Table) -> pd.Series:
    """Return the texts of the times. A time of day alone is joined with its row's date."""
    cells = table.text[TIME].astype("str")
    if cells.head(100).str.contains(TIME_OF_DAY).mean() > 0.5:
        if DATE not in table.text:
            raise InputError(
                f"{table.where}: column '{table.headers[TIME]}' has no dates. "
                f"Name their column too: {how_to_state('--column date=HEADER', 'columns')}"
            )
        dates = table.text[DATE].astype("str").str.replace(r"[ T]00:00(:00)?$", "", regex=True)
        return (dates + " " + cells).where(cells != "", "").str.strip()
    return cells


def _read(cells: pd.Series, header: str, settings: SeriesSettings, where: str) -> Timestamps:
    if cells.empty:
        raise InputError(f"{where}: there is no sound row of data under the header")
    stamps = read_timestamps(cells, settings.date_order, where)
    if (unread := stamps.clock.isna()).mean() > 0.5:
        in_order = f" in the order {settings.date_order}" if settings.date_order else ""
        cause = f"under '{header}' is no date and time{in_order}, nor are most others"
        raise _fault_at(unread, cells, where, f"{cause}. One form that works is 2024-06-30 14:15")
    return stamps


def _fault_at(faulty: pd.Series, cells: pd.Series, where: str, cause: str) -> InputError:
    return InputError(f"{place(where, row=faulty.idxmax())}: '{cells[faulty.idxmax()]}' {cause}")


def _refuse_clock_change(clock: pd.Series, cells: pd.Series, where: str) -> None:
    """Refuse a repeated hour without a zone, as dropping its rows would lose their energy."""
    again = clock[clock.duplicated()]
    by_day = again.groupby(again.dt.normalize())
    within_an_hour = by_day.transform("max") - by_day.transform("min") <= pd.Timedelta(hours=1)
    if (suspect := within_an_hour & may_be_clock_change(again)).any():
        cause = f"stands twice, as when the clock goes back. State the time zone: {STATE_ZONE}"
        raise _fault_at(suspect, cells, where, cause)


def _repeats(values: pd.DataFrame, utc_s: pd.Series, where: str) -> pd.Series:
    """Give the reasons for rows that share a time. Equal ones count once, and others not at all."""
    times = utc_s[utc_s.duplicated(keep=False)].sort_values(kind="stable")
    if times.empty:
        return pd.Series(dtype="str")
    twins = values.loc[times.index]
    differ = (twins.groupby(times).transform("nunique", dropna=False) > 1).any(axis="columns")
    first = twins.index.to_series().groupby(times).transform("first")
    if differ.sum() > len(utc_s) / 2:
        raise InputError(
            f"{where}: {counted(differ.sum(), 'row')} share their time with one of other values, "
            f"as row {first[differ].iloc[0]} does. A file holds one site. If date and time of day "
            f"stand apart, name both: {how_to_state('--column date=HEADER', 'columns')}"
        )
    reasons = ("a repeat of row " + first.astype("str")).mask(
        differ, "another row has the same time and other values"
    )
    return reasons[differ | (first != first.index)]


@dataclass(frozen=True)
class _Localised:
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


def _localise(clock: pd.Series, zone: tzinfo) -> _Localised:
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
def _localised(clock: pd.Series, zone: tzinfo, *, ends_steps: bool) -> _Localised:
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
    return _Localised(times, ends_steps, is_guessed)
