"""The site and the rows of a weather file, as the reader of each format finds them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatcost.messages import InputError, place

# The quantities, by the names that messages give them.
AIR = "air temperature"  # °C
HUMIDITY = "relative humidity"  # %
WIND = "wind speed"  # m/s
GLOBAL = "global irradiance"  # W/m²
DIFFUSE = "diffuse irradiance"  # W/m²
LONG_WAVE = "long-wave radiation"  # W/m², optional
CLOUD = "opaque sky cover"  # tenths, optional

BLANKS = ("", "nan", "na", "n/a")


@dataclass(frozen=True, eq=False)
class RawWeather:
    """The content of a weather file, not yet checked. What the file does not state is None.

    Attributes
    ----------
    table : The columns `month`, `day`, `hour` and the quantities, by row number. Gaps are NaN.
    in_utc : Whether the hours are in UTC instead of local standard time.
    irradiance_at_h : The time within its hour for which an irradiance is given [h].
    """

    latitude_deg: float
    longitude_deg: float
    utc_offset_h: float | None
    table: pd.DataFrame
    place_name: str = ""
    in_utc: bool = False
    irradiance_at_h: float | None = 0.5


def number(cell: str, what: str, file: str, row: int) -> float:
    """Read one number of a file's header."""
    if not math.isfinite(value := pd.to_numeric(cell, errors="coerce")):
        raise InputError(f"{place(file, row=row)}: the {what} '{cell.strip()}' is not a number")
    return float(value)


def numbers(
    cells: pd.DataFrame,
    columns: Mapping[str, int | str],
    file: str,
    missing_from: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Read the column of each quantity from a table of texts.

    A value is missing if it is blank, -999 or less, or at least its quantity's `missing_from`.
    """
    table = {}
    for what, column in columns.items():
        texts = pd.Series(cells.get(column), cells.index, dtype="str").str.strip()
        values = pd.to_numeric(texts, errors="coerce").astype(float)
        for row, text in texts[~np.isfinite(values) & ~texts.str.lower().isin(BLANKS)].items():
            cause = f"the {what} '{text}' is not a number"
            if pd.isna(text):
                cause = f"the row ends before the {what}"
            raise InputError(f"{place(file, row=row)}: {cause}")
        limit = (missing_from or {}).get(what, math.inf)
        table[what] = values.where((values > -999) & (values < limit))
    return pd.DataFrame(table)
