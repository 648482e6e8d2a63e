"""A run at a glance: its energy month by month, and its coldest week."""

import calendar
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

import numpy as np

from heatcost.reporting.charts.chart import Chart, Series, floats

Summary = Mapping[str, Any]

GENERATED = "GENERATED WEATHER"
# These swing with every start of a pump, and would hide the store.
RESTLESS = ("collector", "supply", "return")
WORDS = {"dhw": "hot water", "pv": "PV", "backup": "back-up"}


def flow_label(name: str) -> str:
    text = " ".join(WORDS.get(word, word) for word in name.split("_"))
    return text[0].upper() + text[1:]


def stamp_of(*runs: Summary) -> str:
    return GENERATED if any(run["generated"] for run in runs) else ""


def months_chart(name: str, run: Summary) -> Chart:
    """Chart the monthly energy of the run's first balance, which is that of the whole system."""
    balance, monthly = run["balances"][0], run["monthly_kwh"]
    places = floats(range(12))
    series: list[Series] = []
    for side, sign in (("inputs_kwh", 1), ("outputs_kwh", -1)):
        flows: dict[str, Any] = {}
        for flow in balance[side]:
            label = "Losses" if flow.endswith("_loss") and sign < 0 else flow_label(flow)
            flows[label] = flows.get(label, 0) + sign * np.array(monthly[flow])
        reached = np.zeros(12)
        for label, kwh in flows.items():
            ends, at = (floats(reached), floats(reached + kwh)), len(series)
            series.append(Series("columns", label, places, *ends, colour=at + 1, pattern=at))
            reached += kwh
    electricity = np.sum([monthly[flow] for flow in run["electricity"]], axis=0)
    series.append(Series("hollow", "All electricity", places, floats(electricity)))
    return Chart(
        *(f"scenario_{name}_months", name, "", "Out (−) and in (+), kWh", series),
        caption=f"What enters and leaves the {balance['name']}. Weather: {run['weather']}.",
        x_names=[month[0] for month in calendar.month_abbr[1:]],
        stamp=stamp_of(run),
    )


def week_chart(name: str, run: Summary) -> Chart:
    week = run["coldest_week"]
    calm = {key: c for key, c in week["temperatures_c"].items() if not key.endswith(RESTLESS)}
    series = [
        Series("line", flow_label(key), _days(len(values_c)), values_c, colour=at, pattern=at % 6)
        for at, (key, values_c) in enumerate(calm.items())
    ]
    start = date(2001, 1, 1) + timedelta(week["first_day"])
    return Chart(
        *(f"scenario_{name}_week", name, f"Days from {start.day} {start:%B}", "°C", series),
        caption=f"Temperatures in the coldest week. Weather: {run['weather']}.",
        stamp=stamp_of(run),
    )


def _days(rows: int) -> list[float]:
    """Give the time in days at the end of each row of a week."""
    return floats(np.arange(1, rows + 1) * 7 / rows)
