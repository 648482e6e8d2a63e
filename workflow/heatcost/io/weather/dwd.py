"""The test reference years (TRY) of the German weather service DWD, of 2010, 2015 and 2045.

A description of the site is followed by the columns' names, a line of stars, and the rows.
"""

import math
import re

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather import raw
from heatcost.io.weather.lambert import latitude_and_longitude_deg
from heatcost.io.weather.raw import Lines, Records
from heatcost.messages import InputError, listing, place

BEAM = "direct irradiance"  # On the horizontal, like the diffuse.
STAMP_HEADERS = {"month": "MM", "day": "DD", "hour": "HH"}
HEADERS = {
    raw.AIR: "t",
    raw.HUMIDITY: "RF",
    raw.WIND: "WG",
    BEAM: "B",
    raw.DIFFUSE: "D",
    raw.LONG_WAVE: "A",
}
CENTRAL_EUROPEAN_TIME_H = 1
# Kassel's year of 2010 has garbled wind speeds of 63 and 66 m/s between calm hours.
MISSING_FROM = {raw.WIND: 60}
# The years of 2015 and 2045 are for a square of the map, and those of 2010 for a station.
MAP_POINT = re.compile(r"Rechtswert\s*:\s*(\d{7}) Meter\s+Hochwert\s*:\s*(\d{7}) Meter")
STATION_POSITION = re.compile(r"Lage\s*:\s*(\d+)\D+(\d+)\WN\D+(\d+)\D+(\d+)\WO")
STATION_NAME = re.compile(r"Station\s*:(.*?)WMO")


def recognises(first_line: str) -> bool:
    return bool(re.match(r"\s*(Koordinatensystem\s*:|TRY\d)", first_line))


def parse(lines: Lines, file: str) -> Records:
    stars_row = next((row for row, line in lines.items() if line.lstrip().startswith("***")), None)
    if stars_row is None:
        raise InputError(f"{file}: there is no line `***` between the description and the data")
    *description_rows, header_row = (row for row in lines if row < stars_row)
    description = "\n".join(lines[row] for row in description_rows)
    headers = lines[header_row].split()
    wanted = STAMP_HEADERS | HEADERS
    if lacking := [name for name in wanted.values() if name not in headers]:
        raise InputError(f"{place(file, row=header_row)}: the table lacks {listing(lacking)}")

    cells = {row: line.split() for row, line in lines.items() if row > stars_row}
    for row, fields in cells.items():
        # One value more or less would shift every column after it.
        if len(fields) != len(headers):
            raise InputError(
                f"{place(file, row=row)}: the table has {len(headers)} columns, and this row has "
                f"{len(fields)}"
            )

    def column(what: str) -> Floats:
        index = headers.index(wanted[what])
        return raw.column(cells, index, what, file, MISSING_FROM.get(what, math.inf))

    quantities = {what: column(what) for what in HEADERS}
    quantities[raw.GLOBAL] = quantities.pop(BEAM) + quantities[raw.DIFFUSE]
    latitude_deg, longitude_deg = _site_deg(description, file)
    station = STATION_NAME.search(description)
    return Records(
        place_name=station[1].strip() if station else "",
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        utc_offset_h=CENTRAL_EUROPEAN_TIME_H,
        rows=np.array(list(cells)),
        stamps=raw.starting_hours(np.column_stack([column(what) for what in STAMP_HEADERS])),
        quantities=quantities,
    )


def _site_deg(description: str, file: str) -> tuple[float, float]:
    if point := MAP_POINT.search(description):
        return latitude_and_longitude_deg(*map(float, point.groups()))
    if position := STATION_POSITION.search(description):
        north_deg, north_minutes, east_deg, east_minutes = map(int, position.groups())
        return north_deg + north_minutes / 60, east_deg + east_minutes / 60
    raise InputError(
        f"{file}: it does not state its site. That needs the lines `Rechtswert` and `Hochwert` in "
        "metres, or the line `Lage` in degrees and minutes"
    )
