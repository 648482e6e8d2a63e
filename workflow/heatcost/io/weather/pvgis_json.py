"""The JSON file of PVGIS's typical meteorological year. Its hours count as rows, from 1."""

import io
import json

import numpy as np
from pvlib.iotools import read_pvgis_tmy

from heatcost.io.weather import pvgis, raw
from heatcost.io.weather.raw import Lines, Records
from heatcost.messages import InputError

ADVICE = "Use the JSON file of PVGIS's TMY tool as downloaded"


def recognises(first_line: str) -> bool:
    return first_line.lstrip().startswith("{")


def parse(lines: Lines, file: str) -> Records:
    text = io.StringIO("\n".join(lines.values()))
    try:
        table, about = read_pvgis_tmy(text, pvgis_format="json", map_variables=False)
        site = about["inputs"]["location"]
        latitude_deg, longitude_deg = float(site["latitude"]), float(site["longitude"])
        stated_h = site.get("irradiance_time_offset")
        irradiance_at_h = None if stated_h is None else float(stated_h)
    except json.JSONDecodeError as error:
        raise InputError(f"{file}: the JSON is damaged or cut short ({error}). {ADVICE}") from None
    except KeyError as error:
        raise InputError(f"{file}: it lacks the entry {error}. {ADVICE}") from None
    except (TypeError, ValueError) as error:
        cause = str(error).partition(". ")[0]
        raise InputError(f"{file}: it cannot be read ({cause}). {ADVICE}") from None

    columns = pvgis.columns_among(list(table), file)
    cells = dict(enumerate(table.astype("str").fillna("").to_numpy().tolist(), start=1))
    times = table.index
    return Records(
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        utc_offset_h=None,
        rows=np.array(list(cells)),
        stamps=np.column_stack([times.month, times.day, times.hour]).astype(float),
        quantities={what: raw.column(cells, at, what, file) for what, at in columns.items()},
        in_utc=True,
        irradiance_at_h=pvgis.irradiance_time_h(irradiance_at_h, times.minute.to_numpy()),
    )
