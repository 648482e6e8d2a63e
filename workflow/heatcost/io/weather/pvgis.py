"""The typical meteorological year of PVGIS, as a CSV or a JSON file. Its hours are in UTC."""

import io
import json
import re

import numpy as np
import pandas as pd
from pvlib.iotools import read_pvgis_tmy

from heatcost.io.weather import raw
from heatcost.io.weather.raw import AIR, DIFFUSE, GLOBAL, HUMIDITY, LONG_WAVE, WIND
from heatcost.messages import InputError, listing, place

CSV_FIRST_LINE = re.compile(r"^latitude", re.IGNORECASE)
JSON_FIRST_LINE = re.compile(r"^\s*\{")
HEADERS = {AIR: "T2m", HUMIDITY: "RH", GLOBAL: "G(h)", DIFFUSE: "Gd(h)", WIND: "WS10m"}
OPTIONAL_HEADERS = {LONG_WAVE: "IR(h)"}
SITE_KEYS = ("latitude", "longitude", "irradiance_time_offset")
ADVICE = "Use the file of PVGIS's TMY tool as downloaded"


# pvlib's reader refuses a blank cell and a file that a spreadsheet has saved, and silently drops
# the rows after the 8,760th.
def parse_csv(lines: pd.Series, file: str) -> raw.RawWeather:
    header_row = lines.str.startswith("time").idxmax()
    if header_row == lines.index[0]:
        raise InputError(f"{file}: there is no header line that begins with `time(UTC)`")
    site = {}
    for key in SITE_KEYS:
        what = key.replace("_", " ")
        for row, line in lines[lines.str.match(what, case=False)].head(1).items():
            site[key] = raw.number(line.partition(":")[2].rstrip(", "), what, file, row)

    headers = [header.strip() for header in lines[header_row].split(",")]
    rows = lines[(lines.index > header_row) & lines.str.match(r"\d")]
    cells = rows.str.split(",", n=len(headers), expand=True).reindex(columns=range(len(headers)))
    stamps = cells[0].astype("str").str.strip()
    times = pd.to_datetime(stamps, format="%Y%m%d:%H%M", errors="coerce")
    for row, stamp in stamps[times.isna()].items():
        raise InputError(f"{place(file, row=row)}: '{stamp}' is not like 20070101:0000")
    cells = cells.rename(columns={headers.index(name): name for name in headers})
    return _weather(cells, pd.DatetimeIndex(times), site, file, place(file, row=header_row))


def parse_json(lines: pd.Series, file: str) -> raw.RawWeather:
    """Read the JSON file. Messages count its hours as rows, from 1."""
    text = io.StringIO("\n".join(lines))
    try:
        hours, about = read_pvgis_tmy(text, pvgis_format="json", map_variables=False)
        stated = about["inputs"]["location"]
        site = {key: float(stated[key]) for key in SITE_KEYS if stated.get(key) is not None}
    except json.JSONDecodeError as error:
        raise InputError(f"{file}: the JSON is damaged or cut short ({error}). {ADVICE}") from None
    except KeyError as error:
        raise InputError(f"{file}: it lacks the entry {error}. {ADVICE}") from None
    except (AttributeError, TypeError, ValueError) as error:
        cause = str(error).partition(". ")[0]
        raise InputError(f"{file}: it cannot be read ({cause}). {ADVICE}") from None
    cells = hours.astype("str").fillna("").set_axis(range(1, len(hours) + 1))
    return _weather(cells, hours.index, site, file, file)


def _weather(
    cells: pd.DataFrame, times: pd.DatetimeIndex, site: dict[str, float], file: str, header_at: str
) -> raw.RawWeather:
    if lacking := [name for name in HEADERS.values() if name not in cells]:
        raise InputError(
            f"{header_at}: the table lacks {listing(lacking)}. {ADVICE}; its hourly radiation "
            "tool gives other columns"
        )
    if not site.keys() >= {"latitude", "longitude"}:
        raise InputError(f"{file}: it does not state both latitude and longitude. {ADVICE}")
    columns = {what: name for what, name in (HEADERS | OPTIONAL_HEADERS).items() if name in cells}
    table = raw.numbers(cells, columns, file)
    # Some files show the time of their irradiance only by the minutes of their time stamps.
    by_stamps_h = float(np.mean(times.minute)) / 60 if times.minute.any() else None
    return raw.RawWeather(
        latitude_deg=site["latitude"],
        longitude_deg=site["longitude"],
        utc_offset_h=None,
        table=table.assign(month=times.month, day=times.day, hour=times.hour),
        in_utc=True,
        irradiance_at_h=site.get("irradiance_time_offset", by_stamps_h),
    )
