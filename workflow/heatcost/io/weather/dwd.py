"""The test reference years (TRY) of the German weather service DWD, of 2010, 2015 and 2045.

A description of the site is followed by the columns' names, a line of stars, and the rows.
"""

import math
import re

import pandas as pd

from heatcost.io.weather import raw
from heatcost.io.weather.raw import AIR, DIFFUSE, GLOBAL, HUMIDITY, LONG_WAVE, WIND
from heatcost.messages import InputError, listing, place

FIRST_LINE = re.compile(r"^\s*(Koordinatensystem\s*:|TRY\d)")
BEAM = "direct irradiance"  # On the horizontal, like the diffuse.
STAMP_HEADERS = {"month": "MM", "day": "DD", "hour": "HH"}
HEADERS = {AIR: "t", HUMIDITY: "RF", WIND: "WG", BEAM: "B", DIFFUSE: "D", LONG_WAVE: "A"}
CENTRAL_EUROPEAN_TIME_H = 1
# Kassel's year of 2010 has garbled wind speeds of 63 and 66 m/s between calm hours.
MISSING_FROM = {WIND: 60}
# The years of 2015 and 2045 are for a square of the map, and those of 2010 for a station.
MAP_POINT = re.compile(r"Rechtswert\s*:\s*(\d{7}) Meter\s+Hochwert\s*:\s*(\d{7}) Meter")
STATION_POSITION = re.compile(r"Lage\s*:\s*(\d+)\D+(\d+)\WN\D+(\d+)\D+(\d+)\WO")
STATION_NAME = re.compile(r"Station\s*:(.*?)WMO")
# The map is in ETRS89 Lambert conformal conic (EPSG:3034).
SEMI_MAJOR_AXIS_M = 6_378_137  # Of the ellipsoid GRS 1980.
FLATTENING = 1 / 298.257222101
ECCENTRICITY = math.sqrt(FLATTENING * (2 - FLATTENING))
STANDARD_PARALLELS_DEG = (35, 65)
ORIGIN_LATITUDE_DEG, ORIGIN_LONGITUDE_DEG = 52, 10
ORIGIN_EASTING_M, ORIGIN_NORTHING_M = 4_000_000, 2_800_000
ITERATIONS = 5  # Each one gains more than two digits.


def parse(lines: pd.Series, file: str) -> raw.RawWeather:
    stars_row = lines.str.match(r"\s*\*\*\*").idxmax()
    head = lines[lines.index < stars_row]
    if head.empty:
        raise InputError(f"{file}: there is no line `***` between the description and the data")
    description, headers = "\n".join(head), head.iloc[-1].split()
    wanted = STAMP_HEADERS | HEADERS
    if lacking := [name for name in wanted.values() if name not in headers]:
        raise InputError(f"{place(file, row=head.index[-1])}: the table lacks {listing(lacking)}")

    rows = lines[lines.index > stars_row].str.split()
    # One value more or less would shift every column after it.
    for row, fields in rows[rows.map(len) != len(headers)].items():
        raise InputError(
            f"{place(file, row=row)}: the table has {len(headers)} columns, and this row has "
            f"{len(fields)}"
        )
    columns = {what: headers.index(name) for what, name in wanted.items()}
    table = raw.numbers(pd.DataFrame(rows.tolist(), rows.index), columns, file, MISSING_FROM)
    table[GLOBAL] = table.pop(BEAM) + table[DIFFUSE]
    station = STATION_NAME.search(description)
    return raw.RawWeather(
        *_site_deg(description, file),
        utc_offset_h=CENTRAL_EUROPEAN_TIME_H,
        table=table,
        place_name=station[1].strip() if station else "",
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


def latitude_and_longitude_deg(easting_m: float, northing_m: float) -> tuple[float, float]:
    """Convert a point of the map to degrees north and east."""
    south, north = map(math.radians, STANDARD_PARALLELS_DEG)
    cone = math.log(_parallel_radius_m(south) / _parallel_radius_m(north)) / (
        _isometric(north) - _isometric(south)
    )
    # On the map, parallels are circles around the cone's apex, and meridians are rays from it.
    equator_radius_m = _parallel_radius_m(south) / cone * math.exp(cone * _isometric(south))
    origin = _isometric(math.radians(ORIGIN_LATITUDE_DEG))
    east_m = easting_m - ORIGIN_EASTING_M
    below_apex_m = equator_radius_m * math.exp(-cone * origin) - (northing_m - ORIGIN_NORTHING_M)

    isometric = math.log(equator_radius_m / math.hypot(east_m, below_apex_m)) / cone
    latitude = 0.0
    for _ in range(ITERATIONS):
        latitude = math.atan(math.sinh(isometric + _flattening_term(latitude)))
    east_of_origin_deg = math.degrees(math.atan2(east_m, below_apex_m)) / cone
    return math.degrees(latitude), ORIGIN_LONGITUDE_DEG + east_of_origin_deg


def _parallel_radius_m(latitude: float) -> float:
    squeeze = math.sqrt(1 - (ECCENTRICITY * math.sin(latitude)) ** 2)
    return SEMI_MAJOR_AXIS_M * math.cos(latitude) / squeeze


def _isometric(latitude: float) -> float:
    """Calculate the isometric latitude on the ellipsoid from a latitude in radians."""
    return math.asinh(math.tan(latitude)) - _flattening_term(latitude)


def _flattening_term(latitude: float) -> float:
    return ECCENTRICITY * math.atanh(ECCENTRICITY * math.sin(latitude))
