"""Putting a table's rows in the order of time. A row without a place there is set aside."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
import pandas as pd

from heatcost.arrays import Floats
from heatcost.io.reader import Table
from heatcost.io.series import clock_changes
from heatcost.io.series.long_tables import refuse_several_sensors
from heatcost.io.series.roles import DATE, SENSOR, TIME
from heatcost.io.series.settings import SeriesSettings, how_to_state
from heatcost.io.series.time_zones import DAY_S, HOUR_S, offset_in_header, time_zone
from heatcost.io.series.timestamps import TIME_OF_DAY, Stamps, read_stamps
from heatcost.messages import InputError, counted, place

STATE_ZONE = how_to_state("--timezone Europe/Zurich", "timezone")


@dataclass(frozen=True)
class TimedRows:
    """The rows that have a time of their own, from the first to the last.

    Attributes
    ----------
    values : the numbers by column, indexed by row number.
    utc_s, clock_s : each row's time in UTC and on the local clock. Equal where no zone is known.
    sign_of_end : what shows that the stamps end their steps, or "".
    set_aside : the reason for each other row, by its number.
    """

    values: pd.DataFrame
    utc_s: Floats
    clock_s: Floats
    zone: tzinfo | None
    sign_of_end: str
    set_aside: pd.Series
    notices: list[str]

    def in_utc(self, clock_s: Floats) -> Floats:
        """Other times of the local clock, by the zone or else by the next row's offset."""
        nearest = np.searchsorted(self.clock_s, clock_s).clip(max=len(self.clock_s) - 1)
        by_rows = clock_s - (self.clock_s - self.utc_s)[nearest]
        by_zone = clock_changes.candidates(clock_s, self.zone)[0] if self.zone else by_rows
        return np.where(np.isnan(by_zone), by_rows, by_zone)


def timed_rows(table: Table, values: pd.DataFrame, settings: SeriesSettings) -> TimedRows:
    where = place(table.file, table.sheet)
    zone = time_zone(settings.timezone) if settings.timezone else None
    cells = _time_cells(table).drop(table.faults.index)
    stamps = _read(cells, table.headers[TIME], settings, where)
    unread = np.isnan(stamps.clock_s)
    no_time = ("'" + cells[unread] + "' is no date and time").replace(
        "'' is no date and time", "the time is missing"
    )
    cells, clock_s, offset_s = cells[~unread], stamps.clock_s[~unread], stamps.offset_s[~unread]
    if (in_header := offset_in_header(table.headers[TIME])) is not None:
        offset_s[np.isnan(offset_s)] = in_header

    notices = [f"the times were read as {stamps.counted_in}"] if stamps.counted_in else []
    sign_of_end = "a day ends at 24:00" if stamps.has_hour_24 else ""
    utc_s, is_local = clock_s - offset_s, np.isnan(offset_s)
    if zone and is_local.any():
        instants = clock_changes.to_utc(clock_s[is_local], zone)
        utc_s[is_local] = instants.utc_s
        # Some zones skip a midnight, which says nothing of rows that bear dates alone.
        if instants.ends_steps and (clock_s % DAY_S).any():
            sign_of_end = "the clock changes show it"
        if instants.is_guessed:
            notices.append("where the clock goes back, a time's first row was taken as the earlier")
    elif is_local.all():
        _refuse_clock_change(clock_s, cells, where)
        utc_s = clock_s
    elif is_local.any():
        raise _fault_at(is_local, cells, where, f"has no UTC offset, unlike others: {STATE_ZONE}")

    values = values.loc[cells.index]
    skipped = np.isnan(utc_s)
    if (filled := skipped & values.notna().any(axis="columns").to_numpy()).any():
        advice = f"For a clock without summer time: {how_to_state('--timezone UTC+1', 'timezone')}"
        raise _fault_at(filled, cells, where, f"is skipped by the clocks of {zone}. {advice}")
    if SENSOR not in settings.columns:
        refuse_several_sensors(table, pd.Series(utc_s, cells.index)[~skipped])
    order = np.flatnonzero(~skipped)[np.argsort(utc_s[~skipped], kind="stable")]
    repeats = _repeats(values.iloc[order], utc_s[order], where)
    order = order[~cells.index[order].isin(repeats.index)]
    if (np.diff(order) < 0).any():
        notices.append("the rows were put in the order of time")
    never = pd.Series("the clock skipped this time", cells.index[skipped], dtype="str")
    return TimedRows(
        values=values.iloc[order],
        utc_s=utc_s[order],
        clock_s=clock_changes.to_clock(utc_s[order], zone) if zone else clock_s[order],
        zone=zone,
        sign_of_end=sign_of_end,
        set_aside=pd.concat([table.faults, no_time, never, repeats]),
        notices=notices,
    )


def _time_cells(table: Table) -> pd.Series:
    """A time of day alone takes its date from that column."""
    cells = table.text[TIME].astype("str")
    if cells.head(100).str.contains(TIME_OF_DAY).mean() > 0.5:
        if DATE not in table.text:
            raise InputError(
                f"{place(table.file, table.sheet)}: column '{table.headers[TIME]}' has no dates. "
                f"Name their column too: {how_to_state('--column date=HEADER', 'columns')}"
            )
        dates = table.text[DATE].astype("str").str.replace(r"[ T]00:00(:00)?$", "", regex=True)
        return (dates + " " + cells).where(cells != "", "").str.strip()
    return cells


def _read(cells: pd.Series, header: str, settings: SeriesSettings, where: str) -> Stamps:
    if cells.empty:
        raise InputError(f"{where}: there is no sound row of data under the header")
    stamps = read_stamps(cells, settings.date_order, where)
    if (unread := np.isnan(stamps.clock_s)).mean() > 0.5:
        in_order = f" in the order {settings.date_order}" if settings.date_order else ""
        cause = f"under '{header}' is no date and time{in_order}, nor are most others"
        raise _fault_at(unread, cells, where, f"{cause}. One form that works is 2024-06-30 14:15")
    return stamps


def _fault_at(faulty: np.ndarray, cells: pd.Series, where: str, cause: str) -> InputError:
    at = int(faulty.argmax())
    return InputError(f"{place(where, row=cells.index[at])}: '{cells.iloc[at]}' {cause}")


def _refuse_clock_change(clock_s: Floats, cells: pd.Series, where: str) -> None:
    """Dropping a repeated hour as repeated rows would lose its energy."""
    again = pd.Series(clock_s).duplicated().to_numpy()
    by_day = pd.Series(clock_s[again]).groupby(clock_s[again] // DAY_S)
    within_an_hour = (by_day.transform("max") - by_day.transform("min") <= HOUR_S).to_numpy()
    suspect = np.zeros(len(cells), dtype=bool)
    suspect[again] = within_an_hour & clock_changes.may_be_clock_change(clock_s[again])
    if suspect.any():
        cause = f"stands twice, as when the clock goes back. State the time zone: {STATE_ZONE}"
        raise _fault_at(suspect, cells, where, cause)


def _repeats(values: pd.DataFrame, utc_s: Floats, where: str) -> pd.Series:
    """Equal rows of one time count once. Of unequal ones none does: to choose is to guess."""
    same = np.diff(utc_s) == 0
    shared = np.append(same, False) | np.append(False, same)
    if not same.any():
        return pd.Series(dtype="str")
    twins, times = values[shared], utc_s[shared]
    differ = (twins.groupby(times).transform("nunique", dropna=False) > 1).any(axis="columns")
    first = twins.index.to_series().groupby(times).transform("first")
    if differ.sum() > len(values) / 2:
        raise InputError(
            f"{where}: {counted(differ.sum(), 'row')} share their time with one of other values, "
            f"as row {first[differ].iloc[0]} does. A file holds one site. If date and time of day "
            f"stand apart, name both: {how_to_state('--column date=HEADER', 'columns')}"
        )
    reasons = ("a repeat of row " + first.astype("str")).mask(
        differ, "another row has the same time and other values"
    )
    return reasons[differ | (first != first.index)]
