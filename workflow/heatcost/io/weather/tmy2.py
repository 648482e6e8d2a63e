"""TMY2 files: a header that writers space as they like, then rows of fixed width."""

import re

import pandas as pd

from heatcost.io.weather import raw
from heatcost.messages import InputError, place

FIRST_LINE = re.compile(
    r"(?P<zone>[-+]?\d{1,2}(?:\.\d+)?)\s*"
    r"(?P<north>[NS])\s*(?P<latitude>\d{1,2})\s+(?P<latitude_minutes>\d{1,2})\s*"
    r"(?P<east>[EW])\s*(?P<longitude>\d{1,3})\s+(?P<longitude_minutes>\d{1,2})"
    r"(?:\s*-?\d+(?:\.\d*)?)?\s*$"
)
# The characters of each field, counted from the first digit of the year.
SPANS = {
    "month": (2, 4),
    "day": (4, 6),
    "hour": (6, 8),
    raw.GLOBAL: (16, 20),
    raw.DIFFUSE: (28, 32),
    raw.CLOUD: (62, 64),
    raw.AIR: (66, 70),
    raw.HUMIDITY: (78, 81),
    raw.WIND: (94, 97),
}
IN_TENTHS = [raw.AIR, raw.WIND]
ALL_NINES = {what: 10 ** (end - start) - 1 for what, (start, end) in SPANS.items()}


# pvlib's `read_tmy2` refuses a header whose place has more than one word, or that has no state.
def parse(lines: pd.Series, file: str) -> raw.RawWeather:
    header, rows = lines.iloc[0], lines.iloc[1:].str.removeprefix(" ").str.rstrip()
    site = FIRST_LINE.search(header)
    assert site
    widths = rows.str.len()
    usual = widths.mode().max()
    # One character more or less would shift every field after it.
    for row, width in widths[widths != usual].items():
        raise InputError(
            f"{place(file, row=row)}: it has {width} characters, and most rows have {usual}"
        )
    cells = {what: rows.str[start:end] for what, (start, end) in SPANS.items() if end <= usual}
    table = raw.numbers(
        pd.DataFrame(cells, rows.index), {what: what for what in SPANS}, file, ALL_NINES
    )
    table[IN_TENTHS] /= 10
    return raw.RawWeather(
        place_name=" ".join(header[: site.start()].split()[1:]),
        latitude_deg=_degrees(site, "latitude") * (1 if site["north"] == "N" else -1),
        longitude_deg=_degrees(site, "longitude") * (1 if site["east"] == "E" else -1),
        utc_offset_h=float(site["zone"]),
        table=table,
    )


def _degrees(site: re.Match[str], name: str) -> float:
    return int(site[name]) + int(site[f"{name}_minutes"]) / 60
