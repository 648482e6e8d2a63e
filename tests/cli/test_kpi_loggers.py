"""A synthetic flow is logged with the faults of real loggers, and must give its true total.

Where the file does not say what kind of energy a column holds, a refusal is right too.
"""

import math

import numpy as np
import pandas as pd
import pytest

from heatcost.economics.monitoring.periods import flows_of, monitored_indicators
from heatcost.economics.monitoring.settings import SeriesFile
from heatcost.io.series.time_series import read_series
from heatcost.messages import InputError

ZURICH = "Europe/Zurich"
SEEDS = range(4)


class Logger:
    """Some days of a flow, across a month's end and a clock change.

    `kwh[i]` is the energy of the step that ends at `times[i]`, and the first is zero.
    """

    def __init__(self, seed, folder):
        self.random = random = np.random.default_rng(seed)
        self.path = folder / "log.csv"
        self.minutes = int(random.choice([10, 15, 60]))
        start = random.choice(["2025-03-27", "2025-10-25"])
        self.times = pd.date_range(
            start, periods=8 * 1440 // self.minutes, freq=f"{self.minutes}min", tz=ZURICH
        )
        hour, count = self.times.hour + self.times.minute / 60, len(self.times)
        weather = random.choice([0.05, 0.5, 1], 32)[self.times.day] * random.uniform(0.5, 1, count)
        shapes = {
            "heating": random.uniform(0.3, 2, count),
            "pv": 8 * np.sin((hour - 6) / 12 * np.pi).to_numpy().clip(min=0) * weather,
            "hot water": np.where(self.times.hour == 13, random.uniform(1.5, 3, count), 0),
            "with stand-by": np.where(self.times.hour == 5, random.uniform(1.5, 3, count), 0.02),
        }
        self.shape = list(shapes)[seed % len(shapes)]
        self.kwh = (shapes[self.shape] * self.minutes / 60).round(3)
        self.kwh[0] = 0

    def somewhere(self, count=1, longest=1):
        """Runs of rows that touch neither each other nor the ends."""
        slots = np.arange(10, len(self.kwh) - 20, 2 * longest + 6)
        starts = self.random.choice(slots, count, replace=False)
        return np.hstack([at + np.arange(self.random.integers(longest) + 1) for at in starts])

    def lifetime(self):
        return self.random.choice([800, 12_000, 90_000]) + self.kwh.cumsum()

    def counter(self, period):
        """It restarts just after the reading of midnight."""
        periods = (self.times - pd.Timedelta(seconds=1)).strftime(period)
        return pd.Series(self.kwh).groupby(periods).cumsum().to_numpy(copy=True)

    def indicators(self, columns, **settings):
        """Write the columns in one of the ordinary ways, and read them."""
        is_utc, is_german, is_reversed = self.random.random(3) < 0.5
        times = self.times.tz_convert("UTC") if is_utc else self.times.tz_localize(None)
        table = pd.DataFrame(columns, times.rename("time")).round(4)[:: -1 if is_reversed else 1]
        table.to_csv(self.path, sep=";" if is_german else ",", decimal="," if is_german else ".")
        file = SeriesFile(timezone=ZURICH, decimal="," if is_german else ".", **settings)
        found = monitored_indicators(flows_of(read_series(self.path, file)), file)
        return {one.kpi: one.value for one in found}

    def demand(self, values, unit, true_kwh=None, lost_kwh=0):
        """The true total, less at most `lost_kwh` that is then shown as a gap."""
        true_kwh = self.kwh.sum() if true_kwh is None else true_kwh
        for stated in {unit, unit.replace("kWh_meter", "kWh").replace("kWh/step", "kWh")}:
            try:
                found = self.indicators({"dhw": values}, unit=stated, stamp="end")
            except InputError as error:
                if stated == unit or "--unit dhw=" not in str(error):
                    raise
                continue
            missing_kwh = true_kwh - found["dhw_kwh"]
            assert -1e-6 < missing_kwh < lost_kwh + 1e-6, (self.shape, stated)
            assert missing_kwh < 1e-6 or found["coverage"] < 1


@pytest.fixture(params=SEEDS)
def logger(request, tmp_path):
    return Logger(request.param, tmp_path)


def test_a_sound_log_in_each_form(logger):
    logger.demand(logger.kwh, "kWh/step")
    logger.demand(logger.kwh * 60_000 / logger.minutes, "W")
    logger.demand(logger.lifetime(), "kWh_meter")
    logger.demand(logger.kwh.cumsum(), "kWh_meter")


@pytest.mark.parametrize("written", [0, math.nan, -1, 6553.5, 4294967.295, 250_000])
def test_a_meter_that_drops_out_for_several_readings(logger, written):
    readings = logger.lifetime()
    readings[logger.somewhere(count=4, longest=6)] = written
    logger.demand(readings, "kWh_meter")


def test_a_meter_that_reads_zero_every_night_and_at_both_ends(logger):
    readings = logger.lifetime()
    readings[(logger.times.hour < 5) | (logger.times.hour > 20)] = 0
    logger.demand(readings, "kWh_meter", np.ptp(readings[readings > 0]))


@pytest.mark.parametrize("period", ["%j", "%m"])
@pytest.mark.parametrize("drop_outs", [0, 3])
def test_a_counter_that_restarts_each_day_or_month(logger, period, drop_outs):
    readings = logger.counter(period)
    if drop_outs:
        rows = logger.somewhere(drop_outs, longest=3)
        readings[rows[(logger.times.hour[rows] > 1) & (logger.times.hour[rows] < 22)]] = 0
    logger.demand(readings, "kWh_meter")


def test_a_daily_counter_that_shows_zero_at_midnight_loses_only_that_step(logger):
    readings, is_midnight = logger.counter("%j"), logger.times == logger.times.normalize()
    readings[is_midnight] = 0
    logger.demand(readings, "kWh_meter", lost_kwh=logger.kwh[is_midnight].sum())


@pytest.mark.parametrize("new_total", [0, 310, 55_000])
def test_an_exchanged_meter_loses_only_that_step(logger, new_total):
    readings, (at,) = logger.lifetime(), logger.somewhere()
    readings[at:] += new_total - readings[at]
    logger.demand(readings, "kWh_meter", lost_kwh=logger.kwh[at])


@pytest.mark.parametrize("capacity", [1e5, 2**32 / 1000, 2**16 / 10])
def test_a_meter_that_rolls_over_loses_only_what_it_counted_at_its_end(logger, capacity):
    readings = capacity - logger.kwh.sum() / 2 + logger.kwh.cumsum()
    # The last readings of a register cannot be told from its code for no value.
    (near_the_end, *_), (past_the_end, *_) = (
        np.flatnonzero(readings >= share * capacity) for share in (1 - 2e-7, 1)
    )
    lost_kwh = logger.kwh[near_the_end : past_the_end + 1].sum()
    logger.demand(readings.round(4) % capacity, "kWh_meter", lost_kwh=lost_kwh)


def test_a_defrost_counts_against_the_heat_in_each_form(logger):
    running = np.flatnonzero(logger.kwh > logger.kwh.max() / 3)
    logger.kwh[running[3::7]] *= -0.7
    logger.kwh = logger.kwh.round(3)
    logger.demand(logger.kwh, "kWh/step")
    logger.demand(logger.kwh * 60 / logger.minutes, "kW")
    logger.demand(logger.lifetime(), "kWh_meter")


@pytest.mark.parametrize("size", [1, 100])
def test_a_daily_counter_that_rises_once_a_day(logger, size):
    is_noon = (logger.times.hour == 12) & (logger.times.minute == 0)
    logger.kwh = (size * is_noon * logger.random.uniform(1, 3, len(is_noon))).round(1)
    logger.demand(logger.counter("%j"), "kWh_meter")


def test_a_meter_that_steps_back_and_catches_up(logger):
    readings = logger.lifetime()
    readings[logger.somewhere(count=5, longest=5)] -= logger.random.choice([0.01, 0.5, 20])
    logger.demand(readings, "kWh_meter")


@pytest.mark.parametrize("code", [32767, -32768, 65535, 2**31 - 1, -(2**31), 2**32 - 1, 2**64 - 1])
def test_a_registers_code_for_no_value_is_a_gap(logger, code):
    watts, rows = logger.kwh * 60_000 / logger.minutes, logger.somewhere(count=6, longest=6)
    scale = logger.random.choice([1, 10, 1000])
    watts[rows] = float(code) * scale if scale == 10 else code
    true_kwh = np.delete(logger.kwh, rows).sum()
    logger.demand(*((watts / 1000, "kW") if scale == 1000 else (watts, "W")), true_kwh)


def test_a_large_plant_may_pass_through_a_code(logger):
    watts = logger.random.uniform(0, 90_000, len(logger.kwh)).round()
    watts[logger.somewhere(2)] = [32767, 65535]
    logger.demand(watts, "W", watts.sum() * logger.minutes / 60_000)


def test_the_spf_is_true_whatever_befalls_either_meter(logger):
    heat = 3 * logger.lifetime()
    heat[logger.somewhere(count=3, longest=4)] = 0
    heat[:3] = 0
    electricity = logger.counter("%j")
    electricity[logger.times == logger.times.normalize()] = 0
    found = logger.indicators({"dhw": heat, "heating_electricity": electricity}, unit="kWh_meter")
    assert found["spf_heating"] == pytest.approx(3)
