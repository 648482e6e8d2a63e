"""What each format's reader returns: the file's own rows, not yet checked."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.messages import InputError, place

Lines = dict[int, str]  # The lines that are not blank, by their number.
Cells = dict[int, list[str]]

# The quantities, as messages name them.
AIR = "air temperature"  # °C
HUMIDITY = "relative humidity"  # %
WIND = "wind speed"  # m/s
GLOBAL = "global irradiance"  # W/m²
DIFFUSE = "diffuse irradiance"  # W/m²
LONG_WAVE = "long-wave radiation"  # W/m², optional
CLOUD = "opaque sky cover"  # tenths, optional

BLANKS = ("", "nan", "na", "n/a")


@dataclass(frozen=True, eq=False)
class Records:
    """`stamps` holds each row's month, day and starting hour. A missing value is NaN.

    Stamps are in local standard time, unless `in_utc`. `irradiance_at_h` is how long after the
    starting hour an irradiance holds. What the file does not state is None.
    """

    latitude_deg: float
    longitude_deg: float
    utc_offset_h: float | None
    rows: NDArray[np.int64]
    stamps: Floats
    quantities: dict[str, Floats]
    place_name: str = ""
    in_utc: bool = False
    irradiance_at_h: float | None = 0.5


def number(cell: str, what: str, file: str, row: int) -> float:
    try:
        if math.isfinite(value := float(cell)):
            return value
    except ValueError:
        pass
    raise InputError(f"{place(file, row=row)}: the {what} '{cell.strip()}' is not a number")


def column(cells: Cells, index: int, what: str, file: str, missing: float = math.inf) -> Floats:
    """One field of every row. It is NaN where blank, -999 or less, or `missing` or more."""
    values = np.full(len(cells), np.nan)
    for at, (row, fields) in enumerate(cells.items()):
        if index >= len(fields):
            raise InputError(f"{place(file, row=row)}: the row ends before the {what}")
        if fields[index].strip().lower() not in BLANKS:
            values[at] = number(fields[index], what, file, row)
    return np.where((values <= -999) | (values >= missing), np.nan, values)


def stamps(cells: Cells, first: int, file: str) -> Floats:
    """The month, day and hour in three fields from `first`."""
    parts = enumerate(("month", "day", "hour"), start=first)
    return np.column_stack([column(cells, index, what, file) for index, what in parts])


def starting_hours(ending: Floats) -> Floats:
    """Stamps whose hours 1 to 24 become 0 to 23. Some writers already count from 0."""
    return ending if len(ending) and ending[0, 2] == 0 else ending - np.array([0, 0, 1])
