"""The CSV file of PVGIS's typical meteorological year: `key: value` lines, a table and a legend."""

import re

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather import raw
from heatcost.io.weather.raw import Lines, Records
from heatcost.messages import InputError, listing, place

HEADERS = {
    raw.AIR: "T2m",
    raw.HUMIDITY: "RH",
    raw.GLOBAL: "G(h)",
    raw.DIFFUSE: "Gd(h)",
    raw.WIND: "WS10m",
    raw.LONG_WAVE: "IR(h)",
}
STAMP = re.compile(r"\d{4}(\d\d)(\d\d):(\d\d)(\d\d)")


def recognises(first_line: str) -> bool:
    return first_line.lower().startswith("latitude")


def parse(lines: Lines, file: str) -> Records:
    header_row = next((row for row, line in lines.items() if line.startswith("time")), None)
    if header_row is None:
        raise InputError(f"{file}: there is no header line that begins with `time(UTC)`")
    headers = [header.strip() for header in lines[header_row].split(",")]
    columns = columns_among(headers, place(file, row=header_row))
    latitude_deg, longitude_deg = (
        _stated(lines, "latitude", file),
        _stated(lines, "longitude", file),
    )
    if latitude_deg is None or longitude_deg is None:
        raise InputError(f"{file}: the lines `Latitude …: ` and `Longitude …: ` are both needed")

    cells = {
        row: line.split(",")
        for row, line in lines.items()
        if row > header_row and line[0].isdigit()
    }
    times = {}
    for row, fields in cells.items():
        if not (stamp := STAMP.fullmatch(fields[0].strip())):
            raise InputError(f"{place(file, row=row)}: '{fields[0]}' is not like 20070101:0000")
        times[row] = list(stamp.groups())
    stated_h = _stated(lines, "irradiance time offset", file)
    return Records(
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        utc_offset_h=None,
        rows=np.array(list(cells)),
        stamps=raw.stamps(times, 0, file),
        quantities={what: raw.column(cells, at, what, file) for what, at in columns.items()},
        in_utc=True,
        irradiance_at_h=irradiance_time_h(stated_h, raw.column(times, 3, "minute", file)),
    )


def columns_among(headers: list[str], where: str) -> dict[str, int]:
    """The column of each quantity. Only the long-wave radiation may be absent."""
    columns = {what: headers.index(name) for what, name in HEADERS.items() if name in headers}
    if lacking := [HEADERS[what] for what in HEADERS if what not in {*columns, raw.LONG_WAVE}]:
        raise InputError(
            f"{where}: the table lacks {listing(lacking)}. Use the file of PVGIS's TMY tool as "
            "downloaded; its hourly radiation tool gives other columns"
        )
    return columns


def irradiance_time_h(stated_h: float | None, stamp_minutes: Floats) -> float | None:
    """When in its hour an irradiance holds. Some files show this only in their time stamps."""
    if stated_h is None and stamp_minutes.any():
        return float(stamp_minutes.mean()) / 60
    return stated_h


def _stated(lines: Lines, key: str, file: str) -> float | None:
    for row, line in lines.items():
        if line.lower().startswith(key):
            return raw.number(line.partition(":")[2].rstrip(", "), key, file, row)
    return None
