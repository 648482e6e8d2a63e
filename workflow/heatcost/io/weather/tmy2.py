"""TMY2 files: a header that writers space as they like, then rows of fixed width."""

import re
from statistics import mode

import numpy as np

from heatcost.io.weather import raw
from heatcost.io.weather.raw import Lines, Records
from heatcost.messages import InputError, place

SITE = re.compile(
    r"(?P<zone>[-+]?\d{1,2}(?:\.\d+)?)\s*"
    r"(?P<north>[NS])\s*(?P<latitude>\d{1,2})\s+(?P<latitude_minutes>\d{1,2})\s*"
    r"(?P<east>[EW])\s*(?P<longitude>\d{1,3})\s+(?P<longitude_minutes>\d{1,2})"
    r"(?:\s*-?\d+(?:\.\d*)?)?\s*$"
)
STAMP_SPANS = [(2, 4), (4, 6), (6, 8)]
# Each quantity's characters, counted from the year's first, and its steps to the unit.
FIELDS = {
    raw.GLOBAL: ((16, 20), 1),
    raw.DIFFUSE: ((28, 32), 1),
    raw.CLOUD: ((62, 64), 1),
    raw.AIR: ((66, 70), 10),
    raw.HUMIDITY: ((78, 81), 1),
    raw.WIND: ((94, 97), 10),
}


def recognises(first_line: str) -> bool:
    return bool(SITE.search(first_line))


def parse(lines: Lines, file: str) -> Records:
    (_, header), *body = lines.items()
    site = SITE.search(header)
    assert site
    spans = [*STAMP_SPANS, *(span for span, _ in FIELDS.values())]
    texts = {row: line.removeprefix(" ").rstrip() for row, line in body}
    width = mode(map(len, texts.values())) if texts else 0
    for row, text in texts.items():
        # One character more or less would shift every field after it.
        if len(text) != width:
            raise InputError(
                f"{place(file, row=row)}: it has {len(text)} characters, and most rows have {width}"
            )
    cells = {
        row: [text[start:end] for start, end in spans if end <= width]
        for row, text in texts.items()
    }
    quantities = {}
    for index, (what, ((start, end), steps)) in enumerate(FIELDS.items(), start=len(STAMP_SPANS)):
        all_nines = 10 ** (end - start) - 1
        quantities[what] = raw.column(cells, index, what, file, all_nines) / steps
    return Records(
        place_name=" ".join(header[: site.start()].split()[1:]),
        latitude_deg=_degrees(site, "latitude") * (1 if site["north"] == "N" else -1),
        longitude_deg=_degrees(site, "longitude") * (1 if site["east"] == "E" else -1),
        utc_offset_h=float(site["zone"]),
        rows=np.array(list(cells)),
        stamps=raw.starting_hours(raw.stamps(cells, 0, file)),
        quantities=quantities,
    )


def _degrees(site: re.Match[str], name: str) -> float:
    return int(site[name]) + int(site[f"{name}_minutes"]) / 60
