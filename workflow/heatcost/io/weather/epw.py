"""EnergyPlus weather files. Fields after the opaque sky cover are not read, and may be absent."""

import re
from dataclasses import replace
from itertools import dropwhile

import numpy as np

from heatcost.io.weather import raw
from heatcost.io.weather.raw import Lines, Records
from heatcost.messages import InputError, place

# Each quantity's field, and the least value that marks it as missing.
FIELDS = {
    raw.AIR: (6, 99.9),
    raw.HUMIDITY: (8, 999),
    raw.LONG_WAVE: (12, 9999),
    raw.GLOBAL: (13, 9999),
    raw.DIFFUSE: (15, 9999),
    raw.WIND: (21, 99),
    raw.CLOUD: (23, 99),
}
LOCATION_FIELDS = 10
PVGIS_SOURCE = ["ECMWF/ERA", "unknown"]  # Its fields for the source and the station's number.
PVGIS_OFFSET = re.compile(r"Irradiance Time Offset \(h\):([^,]*)", re.IGNORECASE)


def recognises(first_line: str) -> bool:
    return bool(re.match(r'\s*"?LOCATION"?\s*,', first_line, re.IGNORECASE))


def parse(lines: Lines, file: str) -> Records:
    row, location = next(iter(lines.items()))
    fields = location.replace('"', "").rstrip(", ").split(",")
    if len(fields) < LOCATION_FIELDS:
        raise InputError(
            f"{place(file, row=row)}: LOCATION has {len(fields)} of its {LOCATION_FIELDS} fields, "
            "which end with latitude, longitude, time zone and elevation"
        )
    body = dropwhile(lambda line: not re.match(r"\s*\d+\s*,", line[1]), lines.items())
    cells = {row: line.split(",") for row, line in body}
    # Counted from the end, as a place name may hold a comma.
    name = ",".join(fields[1 : 2 - LOCATION_FIELDS]).strip()
    parsed = Records(
        place_name="" if name == "unknown" else name,
        latitude_deg=raw.number(fields[-4], "latitude", file, row),
        longitude_deg=raw.number(fields[-3], "longitude", file, row),
        utc_offset_h=raw.number(fields[-2], "time zone", file, row),
        rows=np.array(list(cells)),
        stamps=raw.starting_hours(raw.stamps(cells, 1, file)),
        quantities={
            what: raw.column(cells, index, what, file, missing)
            for what, (index, missing) in FIELDS.items()
        },
    )
    # PVGIS writes its UTC rows unchanged, whatever time zone it states.
    for row in sorted(lines.keys() - cells.keys()):
        if stated := PVGIS_OFFSET.search(lines[row]):
            after_end_h = raw.number(stated[1], "irradiance time offset", file, row)
            return replace(parsed, in_utc=True, irradiance_at_h=1 + after_end_h)
    if fields[-6:-4] == PVGIS_SOURCE:
        return replace(parsed, in_utc=True, irradiance_at_h=None)
    return parsed
