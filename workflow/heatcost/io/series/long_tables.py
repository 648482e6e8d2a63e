"""Long tables, which hold the values of several sensors in one column."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from heatcost.io.headers import folded
from heatcost.io.numbers import is_missing
from heatcost.io.reader import Table
from heatcost.io.series.roles import SENSOR, VALUE
from heatcost.io.series.settings import how_to_state
from heatcost.io.series.time_zones import DAY_S
from heatcost.io.series.timestamps import TIME_OF_DAY
from heatcost.messages import InputError, listing, suggestion

NAMES_A_SENSOR = re.compile(
    r"(?:^|_)(?:entity|statistic|sensor|device|channel|kanal|field|topic|item|tag|register|obis|"
    r"parameter|variable|metric|series|measurement|meter|feed)(?:_?(?:id|name))?$|^(?:id|name)$"
)
NUMBER = r"[-+\d.,' eE]+"
SAMPLE_ROWS = 2_000
MOST_SENSORS = 300


def rows_of_sensor(table: Table, name: str) -> Table:
    """Keep the rows of one sensor, and make its name the header of their values."""
    labels = table.text[SENSOR]
    known = [str(one) for one in labels.unique() if one]
    label = min((one for one in known if folded(one) == folded(name)), key=name.__ne__, default="")
    if not label:
        raise InputError(
            f"{table.where}: column '{table.headers[SENSOR]}' has no sensor "
            f"'{name}'{suggestion(name, known) or '.'} It has {listing(known, most=25) or 'none'}"
        )
    return replace(
        table.only(labels.index[labels == label]), headers={**table.headers, VALUE: label}
    )


def refuse_several_sensors(table: Table, times_s: pd.Series) -> None:
    """Refuse a table of several sensors, whose mixed values would look like a result."""
    for header in sorted(table.others, key=lambda one: not NAMES_A_SENSOR.search(folded(one))):
        if not _may_name_sensors(header, table.others[header]):
            continue
        labels = table.others[header].loc[times_s.index]
        if _parts_sensors(header, labels[labels != ""], times_s[labels != ""]):
            names = [str(label) for label in labels.unique() if label]
            value = table.headers[next(iter(table.amounts))]
            pairs = (f"sensor={header}", f"value={value}", f"ROLE={names[0]}")
            quoted = (f'"{pair}"' if " " in pair else pair for pair in pairs)
            options = " ".join(f"--column {pair}" for pair in quoted)
            raise InputError(
                f"{table.where}: column '{header}' names several sensors "
                f"({listing(names)}), whose values share the column '{value}'. Name these two "
                f"columns, and give each sensor its role: {how_to_state(options, 'columns')}. "
                "If the rows are all of one sensor, state `--column sensor=`, or `sensor: null`"
            )


def _may_name_sensors(header: str, cells: pd.Series) -> bool:
    """Tell whether a sample of the column shows a few words or ids, and no times of day."""
    sample = cells.iloc[:: len(cells) // SAMPLE_ROWS + 1].astype("str").drop_duplicates()
    if len(sample) > MOST_SENSORS or sample.str.contains(TIME_OF_DAY).any():
        return False
    is_word = ~(sample.str.fullmatch(NUMBER) | is_missing(sample))
    return folded(header).endswith("id") or bool(is_word.mean() > 0.5)


def _parts_sensors(header: str, labels: pd.Series, times_s: pd.Series) -> bool:
    """Tell whether the labels divide the rows into series that run side by side.

    A column such as the operating mode does so too, but shows none of the further signs.
    """
    codes, names = pd.factorize(labels)
    if not 1 < len(names) <= len(codes) / 2:
        return False
    order = np.argsort(times_s.to_numpy(), kind="stable")
    in_time = codes[order]
    if np.count_nonzero(np.diff(in_time)) < len(names):
        return False
    stand_in_blocks = np.count_nonzero(np.diff(codes)) < len(names)
    rounds_s = np.ptp(times_s) * len(names) / len(codes)
    comes_round = in_time[len(names) :] == in_time[: -len(names)]
    take_turns = comes_round.mean() > 0.9 and np.count_nonzero(np.diff(in_time)) > len(codes) / 2
    share_times = (np.diff(times_s.to_numpy()[order]) == 0) & (np.diff(in_time) != 0)
    return bool(
        NAMES_A_SENSOR.search(folded(header))
        or stand_in_blocks
        or (take_turns and rounds_s < DAY_S / 2)
        or share_times.mean() > 0.25
    )
