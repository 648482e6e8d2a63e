"""EnergyPlus weather files. Fields after the opaque sky cover are not read, and may be absent."""

import re
from dataclasses import replace

import pandas as pd

from heatcost.io.weather import raw
from heatcost.io.weather.raw import AIR, CLOUD, DIFFUSE, GLOBAL, HUMIDITY, LONG_WAVE, WIND
from heatcost.messages import InputError, place

FIRST_LINE = re.compile(r'^\s*"?LOCATION"?\s*,', re.IGNORECASE)
FIELDS = {AIR: 6, HUMIDITY: 8, LONG_WAVE: 12, GLOBAL: 13, DIFFUSE: 15, WIND: 21, CLOUD: 23}
STAMP_FIELDS = {"month": 1, "day": 2, "hour": 3}
MISSING_FROM = {AIR: 99.9, HUMIDITY: 999, WIND: 99, CLOUD: 99}
MISSING_FROM |= dict.fromkeys([LONG_WAVE, GLOBAL, DIFFUSE], 9999)
LOCATION_FIELDS = 10
PVGIS_SOURCE = ["ECMWF/ERA", "unknown"]  # Its fields for the source and the station's number.
PVGIS_OFFSET = re.compile(r"Irradiance Time Offset \(h\):([^,]*)", re.IGNORECASE)


# pvlib's `read_epw` refuses Meteonorm's 32 columns and hours from 0, and it reads a wrong site
# after a comma in the place name.
def parse(lines: pd.Series, file: str) -> raw.RawWeather:
    row = lines.index[0]
    fields = lines[row].replace('"', "").rstrip(", ").split(",")
    if len(fields) < LOCATION_FIELDS:
        raise InputError(
            f"{place(file, row=row)}: LOCATION has {len(fields)} of its {LOCATION_FIELDS} fields, "
            "which end with latitude, longitude, time zone and elevation"
        )
    is_data = lines.str.match(r"\s*\d+\s*,").cummax()
    cells = lines[is_data].str.split(",", n=max(FIELDS.values()) + 1, expand=True)
    # The fields are counted from the end, as a place name may hold a comma.
    name = ",".join(fields[1 : 2 - LOCATION_FIELDS]).strip()
    weather = raw.RawWeather(
        place_name="" if name == "unknown" else name,
        latitude_deg=raw.number(fields[-4], "latitude", file, row),
        longitude_deg=raw.number(fields[-3], "longitude", file, row),
        utc_offset_h=raw.number(fields[-2], "time zone", file, row),
        table=raw.numbers(cells, STAMP_FIELDS | FIELDS, file, MISSING_FROM),
    )
    # PVGIS writes its UTC rows unchanged, whatever time zone it states.
    for row, line in lines[~is_data].items():
        if stated := PVGIS_OFFSET.search(line):
            after_end_h = raw.number(stated[1], "irradiance time offset", file, row)
            return replace(weather, in_utc=True, irradiance_at_h=1 + after_end_h)
    if fields[-6:-4] == PVGIS_SOURCE:
        return replace(weather, in_utc=True, irradiance_at_h=None)
    return weather
