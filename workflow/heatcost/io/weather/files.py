"""A year of weather from an EPW, TMY2, PVGIS or DWD file, told apart by their content."""

import codecs
import re
from pathlib import Path

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather import checks, clock, dwd, epw, pvgis, pvgis_json, raw, sky, tmy2
from heatcost.io.weather.gaps import Gaps
from heatcost.io.weather.raw import Lines, Records
from heatcost.io.weather.sun import SunPath, sun_path
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.messages import InputError, counted

MAX_BYTES = 50_000_000
DIFFUSE_ROUNDING_W_M2 = 2
LEAST_LONG_WAVE_W_M2 = 40  # Some writers put zero for a missing value.


def read_weather(path: Path) -> WeatherYear:
    """The file's year in local standard time. Its notices say what was filled in or assumed."""
    file = str(path)
    notices: list[str] = []
    parsed = _parse(_lines(path), file)
    checks.check_site(parsed, file)
    kept = checks.rows_of_year(parsed, file, notices)
    checks.check_values(parsed, file)

    utc_offset_h = _time_zone_h(parsed, notices)
    ahead_h = utc_offset_h if parsed.in_utc else 0
    kept = np.roll(kept, round(ahead_h))
    if ahead_h:
        notices.append(f"its rows are in UTC, and are moved to UTC{utc_offset_h:+g}")
    hourly = {what: values[kept] for what, values in parsed.quantities.items()}

    site = (parsed.latitude_deg, parsed.longitude_deg)
    stated_sun = sun_path(*site, utc_offset_h)
    on_one_clock = clock.hours_on_one_clock(hourly[raw.GLOBAL], stated_sun, notices)
    hourly |= {what: hourly[what][on_one_clock] for what in (raw.GLOBAL, raw.DIFFUSE)}
    late_h = clock.lateness_h(hourly[raw.GLOBAL], stated_sun)
    if parsed.irradiance_at_h is None:
        offset_h = float(np.clip(round(-late_h, 2), -0.5, 0.5))
        notices.append(f"it states no irradiance time offset; {0.5 + offset_h:.2f} h is estimated")
    else:
        offset_h = parsed.irradiance_at_h - 0.5 + ahead_h - round(ahead_h)
    clock_error_h = late_h + offset_h
    if abs(clock_error_h) > clock.CORRECTED_LATENESS_H:
        offset_h = round(-late_h, 2)
    sun = sun_path(*site, utc_offset_h - offset_h)

    gaps = Gaps(file, parsed.rows[kept], notices)
    air_c = gaps.filled(hourly[raw.AIR], raw.AIR)
    humidity = np.minimum(gaps.filled(hourly[raw.HUMIDITY], raw.HUMIDITY) / 100, 1)
    wind_m_s = _wind_m_s(hourly, gaps)
    global_w_m2, diffuse_w_m2 = _irradiance(hourly, sun, gaps)
    clock.report_lateness(clock_error_h, file, notices)
    estimated_tenths = sky.cloud_tenths_from_irradiance(global_w_m2, sun)
    sky_c = _sky_c(hourly, air_c, humidity, estimated_tenths, notices)
    return WeatherYear(
        name=f"{parsed.place_name} ({path.name})" if parsed.place_name else path.name,
        generated=False,
        latitude_deg=parsed.latitude_deg,
        longitude_deg=parsed.longitude_deg,
        utc_offset_h=utc_offset_h,
        air_c=air_c,
        relative_humidity=humidity,
        wind_m_s=wind_m_s,
        global_horizontal_w_m2=global_w_m2,
        diffuse_horizontal_w_m2=diffuse_w_m2,
        sky_c=sky_c,
        irradiance_offset_h=offset_h,
        # By the file's name alone, as notices may reach results, which hold no path.
        notices=[f"{path.name}: {notice}" for notice in notices],
    )


def _lines(path: Path) -> Lines:
    try:
        if (size := path.stat().st_size) > MAX_BYTES:
            raise InputError(f"{path}: {size:,} bytes are too many for a year of hourly weather")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the weather file cannot be read ({error.strerror})") from None
    if content.startswith(b"PK\x03\x04"):
        raise InputError(
            f"{path}: this is a zip archive or a workbook. Give the weather file itself"
        )
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        content = content.removeprefix(codecs.BOM_UTF8)
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    numbered = enumerate(re.split(r"\r*\n|\r", text), start=1)
    return {row: line for row, line in numbered if line.strip(" \t,\x1a")}


def _parse(lines: Lines, file: str) -> Records:
    if not lines:
        raise InputError(f"{file}: there is nothing in it")
    first_line = next(iter(lines.values()))[:200]
    for reader in (epw, pvgis, pvgis_json, dwd, tmy2):
        if reader.recognises(first_line):
            parsed: Records = reader.parse(lines, file)
            return parsed
    raise InputError(
        f"{file}: this is not an EPW, a TMY2 file, PVGIS's CSV or JSON, or a test reference year "
        f"of DWD. It begins {first_line[:60]!r}"
    )


def _time_zone_h(parsed: Records, notices: list[str]) -> float:
    if parsed.utc_offset_h is not None:
        return parsed.utc_offset_h
    nominal_h = round(parsed.longitude_deg / 15)
    notices.append(f"it states no time zone; UTC{nominal_h:+} follows from its longitude")
    return float(nominal_h)


def _wind_m_s(hourly: dict[str, Floats], gaps: Gaps) -> Floats:
    stated_m_s = hourly[raw.WIND]
    if negative := int((stated_m_s < 0).sum()):
        gaps.notices.append(f"a negative wind speed is taken as 0 in {counted(negative, 'hour')}")
    return gaps.filled(stated_m_s.clip(0), raw.WIND)


def _irradiance(hourly: dict[str, Floats], sun: SunPath, gaps: Gaps) -> tuple[Floats, Floats]:
    outside_w_m2 = sun.extraterrestrial_horizontal_w_m2
    global_w_m2 = gaps.filled_as_share(hourly[raw.GLOBAL], outside_w_m2, raw.GLOBAL)
    diffuse_w_m2 = gaps.filled_as_share(hourly[raw.DIFFUSE], global_w_m2, raw.DIFFUSE)
    checks.check_sunshine(global_w_m2, diffuse_w_m2, sun, gaps.file)
    if above := int((diffuse_w_m2 > global_w_m2 + DIFFUSE_ROUNDING_W_M2).sum()):
        gaps.notices.append(f"diffuse irradiance is cut to the global in {counted(above, 'hour')}")
    return global_w_m2, np.minimum(diffuse_w_m2, global_w_m2)


def _sky_c(
    hourly: dict[str, Floats],
    air_c: Floats,
    humidity: Floats,
    estimated_tenths: Floats,
    notices: list[str],
) -> Floats:
    absent = np.full(HOURS, np.nan)
    long_wave_w_m2 = hourly.get(raw.LONG_WAVE, absent)
    stated = long_wave_w_m2 >= LEAST_LONG_WAVE_W_M2
    if not stated.all():
        hours = counted(int((~stated).sum()), "hour")
        notices.append(f"the sky temperature is modelled for {hours} without long-wave radiation")
    tenths = hourly.get(raw.CLOUD, absent)
    if not (tenths > 0).any():  # No year is without a cloud: the writer put zeros.
        tenths = absent
    tenths = np.where(np.isnan(tenths), estimated_tenths, tenths)
    modelled_c = sky.modelled_sky_c(air_c, humidity, tenths)
    return np.where(stated, sky.black_body_c(long_wave_w_m2), modelled_c)
