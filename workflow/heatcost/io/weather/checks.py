"""What a weather file must satisfy: a site, every hour once, possible values, no long gap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather import raw
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import HOURS, by_day
from heatcost.messages import InputError, counted, listing, place

# Instruments read a little below zero at night, and above saturation in fog. PVGIS gives
# slightly negative wind speeds in a calm.
POSSIBLE = {
    raw.AIR: (-70, 60, "°C"),
    raw.HUMIDITY: (0, 110, "%"),
    raw.WIND: (-2, 60, "m/s"),
    raw.GLOBAL: (-20, 1500, "W/m²"),
    raw.DIFFUSE: (-20, 1000, "W/m²"),
    raw.LONG_WAVE: (0, 700, "W/m²"),
    raw.CLOUD: (0, 10, "tenths"),
}
YEARLY_CLEARNESS = (0.15, 0.9)
LEAST_TOP_HUMIDITY_PCT = 2
OPPOSITE_SEASONS_CORRELATION = -0.6
LONGEST_GAP_H = 6
DIM_W_M2 = 20  # Under so little light, a ratio to it is noise.


def check_site(weather: raw.RawWeather, file: str) -> None:
    for what, value, least, most in (
        ("latitude", weather.latitude_deg, -90, 90),
        ("longitude", weather.longitude_deg, -180, 180),
        ("time zone", weather.utc_offset_h, -12, 14),
        ("irradiance time offset", weather.irradiance_at_h, -1, 2),
    ):
        if value is not None and not least <= value <= most:
            raise InputError(f"{file}: the {what} {value:g} is not between {least} and {most}")


def hours_of_year(table: pd.DataFrame, file: str, notices: list[str]) -> pd.DataFrame:
    """Return the year's 8,760 rows, or refuse a table that does not have each hour in its turn."""
    stamps = table[["month", "day", "hour"]].to_numpy(dtype=float, copy=True)
    # Most writers count the hours from 1 to 24, and some from 0 to 23.
    if len(stamps) and stamps[0, 2] != 0:
        stamps[:, 2] -= 1
    is_leap_day = (table["month"] == 2) & (table["day"] == 29)
    year = 2020 if is_leap_day.any() else 2021
    calendar = pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h")
    due = np.column_stack([calendar.month, calendar.day, calendar.hour])
    fault = ""
    for at in np.flatnonzero((stamps[: len(due)] != due[: len(stamps)]).any(axis=1))[:1]:
        fault = f"row {table.index[at]} is {_hour(*stamps[at])}, where {_hour(*due[at])} is due"
    if len(table) not in (HOURS, len(due)):
        raise InputError(
            f"{file}: it has {counted(len(table), 'row')} of data, and a year needs "
            f"{len(due):,}, one for each hour{f'; {fault}' if fault else ''}"
        )
    if fault:
        raise InputError(f"{file}: {fault}")
    if len(table) > HOURS:
        notices.append("29 February is left out")
        return table[~is_leap_day]
    if is_leap_day.any():
        notices.append("it has 29 February but no 31 December; later days move on by one")
    return table


def _hour(month: float, day: float, hour: float) -> str:
    return f"the hour from {hour:g}:00 on day {day:g} of month {month:g}"


def check_values(table: pd.DataFrame, file: str) -> None:
    for what, values in table.filter(POSSIBLE).items():
        least, most, unit = POSSIBLE[what]
        if len(wrong := values[(values < least) | (values > most)]):
            others = f" (and in {counted(len(wrong) - 1, 'later row')})" if len(wrong) > 1 else ""
            raise InputError(
                f"{place(file, row=wrong.index[0])}: the {what} {wrong.iloc[0]:g} is not "
                f"between {least} and {most:,} {unit}{others}"
            )
    if table[raw.HUMIDITY].max() < LEAST_TOP_HUMIDITY_PCT:
        raise InputError(f"{file}: the relative humidity must be in %, and is never above 2")


def check_sunshine(global_w_m2: Floats, diffuse_w_m2: Floats, sun: SunPath, file: str) -> None:
    """Refuse faults of the irradiance that no single row shows, such as a wrong unit."""
    outside_w_m2 = sun.extraterrestrial_horizontal_w_m2
    least, most = YEARLY_CLEARNESS
    if not least <= (clearness := global_w_m2.sum() / outside_w_m2.sum()) <= most:
        raise InputError(
            f"{file}: the year's global irradiation of {global_w_m2.sum() / 1000:,.0f} kWh/m² is "
            f"{clearness:.0%} of that above the atmosphere. Check its unit, and the latitude"
        )
    if diffuse_w_m2.sum() > global_w_m2.sum():
        raise InputError(f"{file}: the year's diffuse irradiation exceeds the global")
    daily, daily_outside = by_day(global_w_m2).sum(axis=1), by_day(outside_w_m2).sum(axis=1)
    has_seasons = daily_outside.max() > 2 * daily_outside.min() and np.ptp(daily) > 1
    if has_seasons and np.corrcoef(daily, daily_outside)[0, 1] < OPPOSITE_SEASONS_CORRELATION:
        raise InputError(
            f"{file}: its winter is sunnier than its summer. Check the latitude's sign"
        )


@dataclass(frozen=True, eq=False)
class Gaps:
    """Fills the gaps of one file. `rows` holds the file's row number for each hour."""

    file: str
    rows: pd.Index
    notices: list[str]

    def filled(self, values: Floats, what: str) -> Floats:
        missing = np.isnan(values)
        self._account(missing, np.full(HOURS, True), what)
        return _interpolated(values, ~missing)

    def filled_as_share(self, values: Floats, whole: Floats, what: str) -> Floats:
        """Interpolate an irradiance by its share of `whole`, which is steadier than itself."""
        missing, lit = np.isnan(values), whole > 0
        self._account(missing, lit, what)
        share = _interpolated(values / whole.clip(DIM_W_M2), ~missing & (whole > DIM_W_M2))
        return np.where(missing, share.clip(0, 1) * whole, values.clip(0))

    def _account(self, missing: NDArray[np.bool_], needed: NDArray[np.bool_], what: str) -> None:
        """Refuse or note the gaps in the `needed` hours, which for irradiance are the daylight."""
        missing = missing & needed
        if not missing.any():
            return
        # Begun at an hour with a value, so that no gap is cut in two at New Year.
        hours = np.flatnonzero(needed)
        hours = np.roll(hours, -np.argmin(missing[hours]))
        edges = np.diff(missing[hours].astype(int), prepend=0, append=0)
        gaps = [hours[start:end] for start, end in np.flatnonzero(edges).reshape(-1, 2)]
        if long := [gap for gap in gaps if len(gap) > LONGEST_GAP_H]:
            raise InputError(
                f"{self.file}: the {what} is missing in {self._listed(long)}. Only gaps of up to "
                f"{LONGEST_GAP_H} hours are interpolated"
            )
        self.notices.append(
            f"the {what} is interpolated for {counted(int(missing.sum()), 'hour')}, "
            f"in {self._listed(gaps)}"
        )

    def _listed(self, gaps: list[NDArray[np.int64]]) -> str:
        ends = [(self.rows[gap[0]], self.rows[gap[-1]]) for gap in gaps]
        spans = [f"{first}" if first == last else f"{first} to {last}" for first, last in ends]
        return f"{'row' if sum(map(len, gaps)) == 1 else 'rows'} {listing(spans)}"


def _interpolated(values: Floats, known: NDArray[np.bool_]) -> Floats:
    if not known.any():
        return np.zeros(HOURS)
    return np.interp(np.arange(HOURS), np.flatnonzero(known), values[known], period=HOURS)
