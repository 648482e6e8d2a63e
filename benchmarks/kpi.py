"""`heatcost kpi` on a synthetic year at one-minute steps, against `pandas.read_csv` with dates."""

import math
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Result, median_seconds, peak_memory_mb
from heatcost.economics.monitoring.periods import flows_of, monitored_indicators
from heatcost.economics.monitoring.settings import SeriesFile
from heatcost.io.series.time_series import read_series

MINUTES_A_YEAR = 525_600
ZONE = "Europe/Zurich"
ISO, GERMAN = "%Y-%m-%d %H:%M:%S", "%d.%m.%Y %H:%M"
# Memory for twice the rows may be this much more than twice.
MEMORY_SLACK = 1.15


def write_series(path: Path, years: int, form: str) -> float:
    """Six flows and a price in local time, one cell in 1,000 empty. Returns the PV energy [kWh]."""
    random, count = np.random.default_rng(1), years * MINUTES_A_YEAR
    times = pd.date_range("2023-01-01", periods=count, freq="min", tz=ZONE).tz_localize(None)
    pv = 8 * np.sin((times.hour.to_numpy() - 6) / 12 * np.pi).clip(min=0) * random.random(count)
    heating = 2 * random.random(count)
    load = heating + random.exponential(0.5, count)
    flows = {
        "pv": pv,
        "load": load,
        "grid_import": (load - pv).clip(min=0),
        "grid_export": (pv - load).clip(min=0),
        "heating_electricity": heating,
        "space_heating": heating * random.uniform(3, 5, count),
    }
    table = pd.DataFrame(flows).round(3).add_suffix(" [kW]")
    table = table.mask(random.random(table.shape) < 0.001)
    table["price"] = random.uniform(0.1, 0.4, count).round(2)
    separator, mark = (";", ",") if form == GERMAN else (",", ".")
    table.set_index(times.strftime(form).rename("time")).to_csv(path, sep=separator, decimal=mark)
    return float(table["pv [kW]"].sum() / 60)


def kpi(path: Path, pv_kwh: float) -> None:
    """The work of `heatcost kpi --by month`."""
    settings = SeriesFile(timezone=ZONE)
    series = read_series(path, settings)
    (pv, *_), *_ = (
        monitored_indicators(flows_of(series, period), settings)
        for period in ["all", *series.months]
    )
    if not math.isclose(pv.value, pv_kwh):
        raise RuntimeError("the benchmark's series was misread")


def _memory_mb(path: Path, pv_kwh: float) -> float:
    """What the work adds to the memory of the loaded libraries."""
    before_mb = peak_memory_mb()
    kpi(path, pv_kwh)
    return peak_memory_mb() - before_mb


def _seconds(path: Path, pv_kwh: float, form: str) -> list[float]:
    separator, mark = (";", ",") if form == GERMAN else (",", ".")
    return median_seconds(
        lambda: kpi(path, pv_kwh),
        lambda: pd.read_csv(
            path, sep=separator, decimal=mark, parse_dates=["time"], date_format=form
        ),
    )


def run(folder: Path) -> Iterator[Result]:
    path, peer = folder / "synthetic.csv", "pandas.read_csv with dates"

    def measure(years: int, form: str) -> tuple[float, float, float]:
        # Each step has a new process, so that the peak of memory is that of one reading.
        spawn = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool:
            pv_kwh = pool.submit(write_series, path, years, form).result()
            memory_mb = pool.submit(_memory_mb, path, pv_kwh).result()
            seconds, peer_seconds = pool.submit(_seconds, path, pv_kwh, form).result()
        return seconds, peer_seconds, memory_mb

    seconds, peer_seconds, year_mb = measure(1, ISO)
    yield Result("kpi", seconds, peer_seconds, peer, 1 / 5, year_mb)
    twice, _, twice_mb = measure(2, ISO)
    most_mb = 2 * MEMORY_SLACK * year_mb
    yield Result("kpi_two_years", twice, 2 * seconds, "twice kpi", 0.8, twice_mb, most_mb)
    german, german_peer, german_mb = measure(1, GERMAN)
    yield Result("kpi_german", german, german_peer, peer, peak_memory_mb=german_mb)
