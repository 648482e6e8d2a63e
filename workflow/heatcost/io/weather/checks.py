"""What a weather file must satisfy: a site on Earth, every hour once, and possible values."""

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather import raw
from heatcost.io.weather.raw import Records
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import HOURS, MONTH_DAYS, by_day
from heatcost.messages import InputError, counted, place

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


def check_site(parsed: Records, file: str) -> None:
    for what, value, least, most in (
        ("latitude", parsed.latitude_deg, -90, 90),
        ("longitude", parsed.longitude_deg, -180, 180),
        ("time zone", parsed.utc_offset_h, -12, 14),
        ("irradiance time offset", parsed.irradiance_at_h, -1, 2),
    ):
        if value is not None and not least <= value <= most:
            raise InputError(f"{file}: the {what} {value:g} is not between {least} and {most}")


def rows_of_year(parsed: Records, file: str, notices: list[str]) -> NDArray[np.intp]:
    """Which of the records are the year's 8,760 hours."""
    stamps = parsed.stamps
    leap_day = (stamps[:, 0] == 2) & (stamps[:, 1] == 29)
    leap = bool(leap_day.any())
    expected = _calendar(leap)
    shared = min(len(stamps), len(expected))
    fault = ""
    if len(wrong := np.flatnonzero((stamps[:shared] != expected[:shared]).any(axis=1))):
        at = wrong[0]
        fault = f"row {parsed.rows[at]} is {_hour(stamps[at])}, where {_hour(expected[at])} is due"
    if len(stamps) not in (HOURS, len(expected)):
        raise InputError(
            f"{file}: it has {counted(len(stamps), 'row')} of data, and a year needs "
            f"{len(expected):,}, one for each hour{f'; {fault}' if fault else ''}"
        )
    if fault:
        raise InputError(f"{file}: {fault}")
    if len(stamps) > HOURS:
        notices.append("29 February is left out")
        return np.flatnonzero(~leap_day)
    if leap:
        notices.append("it has 29 February but no 31 December; later days move on by one")
    return np.arange(HOURS)


def _calendar(leap: bool) -> Floats:
    lengths = MONTH_DAYS + leap * (np.arange(12) == 1)
    days = [(month, day + 1) for month, length in enumerate(lengths, 1) for day in range(length)]
    return np.array([(*day, hour) for day in days for hour in range(24)], dtype=float)


def _hour(stamp: Floats) -> str:
    month, day, hour = stamp
    return f"the hour from {hour:g}:00 on day {day:g} of month {month:g}"


def check_values(parsed: Records, file: str) -> None:
    for what, values in parsed.quantities.items():
        least, most, unit = POSSIBLE[what]
        if len(wrong := np.flatnonzero((values < least) | (values > most))):
            others = f" (and in {counted(len(wrong) - 1, 'later row')})" if len(wrong) > 1 else ""
            raise InputError(
                f"{place(file, row=parsed.rows[wrong[0]])}: the {what} {values[wrong[0]]:g} is not "
                f"between {least} and {most:,} {unit}{others}"
            )
    humidity = parsed.quantities[raw.HUMIDITY]
    if np.isfinite(humidity).any() and np.nanmax(humidity) < LEAST_TOP_HUMIDITY_PCT:
        raise InputError(f"{file}: the relative humidity must be in %, and is never above 2")


def check_sunshine(global_w_m2: Floats, diffuse_w_m2: Floats, sun: SunPath, file: str) -> None:
    """Faults that no single row shows."""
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
