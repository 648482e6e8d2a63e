"""Synthetic meters and flows at the edges of the rules: large plants, idle times, short files."""

import numpy as np
import pandas as pd
import pytest

from heatcost.economics.monitoring.periods import flows_of
from heatcost.io.series.settings import SeriesSettings
from heatcost.io.series.time_series import read_series
from heatcost.messages import InputError

STAND_BY = [6] * 400
HEATING = [1210, 1630, 1405]
TANK_CHARGES = [(2.1, 0.9), (1.9, 0.4), (2.3, 1.4), (2.4, 0.2), (2.2, 1.1)]
HOT_WATER = np.array([[0] * 13 + [*charge] + [0] * 9 for charge in TANK_CHARGES])


@pytest.fixture
def total_kwh(tmp_path):
    def read(values, unit="kWh_meter", step="h", start="2025-01-01"):
        times = pd.date_range(start, periods=len(values), freq=step, name="time")
        pd.DataFrame({"load": np.round(values, 4)}, times).to_csv(tmp_path / "log.csv")
        series = read_series(tmp_path / "log.csv", SeriesSettings(unit=unit, decimal="."))
        return flows_of(series).where_summable(["load"]).kwh("load")

    return read


@pytest.mark.parametrize("first_kwh", [0, 4_000_000])
@pytest.mark.parametrize(
    "kwh",
    [STAND_BY + HEATING, [0] * 400 + HEATING[:2], [0, 0, 6270, 0, 0, 0, 7134, 0]],
    ids=["after stand-by", "after rest", "mostly idle"],
)
def test_a_large_plant_that_starts_suddenly_loses_nothing(total_kwh, kwh, first_kwh):
    assert total_kwh(first_kwh + np.cumsum([0, *kwh])) == pytest.approx(sum(kwh))


def test_one_rise_counts_if_it_is_a_small_share_of_the_reading(total_kwh):
    assert total_kwh(4_000_000 + np.cumsum([0, *STAND_BY, 1210])) == pytest.approx(2400 + 1210)


def test_a_meter_whose_only_change_is_a_jump_is_refused(total_kwh):
    with pytest.raises(InputError, match=r"jumps in row 22, .* split the file"):
        total_kwh([100] * 20 + [55_000] * 30)


def test_a_first_zero_before_monthly_readings_is_left_out(total_kwh):
    readings = [0, 5000, 5600, 6100, 6500, 6700, 6800]
    assert total_kwh(readings, step="MS") == pytest.approx(1800)


def test_two_wrong_readings_in_a_row_are_not_taken_for_a_flow(total_kwh):
    readings = 50_000 + np.arange(60.0)
    readings[30:32] = [900_000, 1_800_000]
    assert total_kwh(readings) == pytest.approx(59 - 3)


@pytest.mark.parametrize("size", [1, 1000])
@pytest.mark.parametrize("restart_hour", [0, 6, 22])
def test_a_daily_counter_of_any_size_may_restart_at_any_hour(total_kwh, size, restart_hour):
    kwh = size * HOT_WATER * np.array([1, 0.3, 1, 0.4, 1])[:, None]
    start = f"2025-01-01 {restart_hour}:00"
    assert total_kwh(kwh.cumsum(axis=1).ravel(), start=start) == pytest.approx(kwh.sum())


def test_a_drop_out_just_before_midnight_is_no_restart(total_kwh):
    readings = HOT_WATER.cumsum(axis=1).repeat(4)
    readings[96 + 92] = 0
    assert total_kwh(readings, step="15min") == pytest.approx(HOT_WATER.sum())


def test_a_monthly_counter_may_restart_in_the_last_row(total_kwh):
    readings = [*range(0, 31 * 9000, 9000), 8000]
    assert total_kwh(readings, step="D") == pytest.approx(30 * 9000 + 8000)


@pytest.mark.parametrize(
    "kwh",
    [HOT_WATER.ravel(), [0.1, 0.1, 0.1, 0.2, 0.1, 0.1] * 40],
    ids=["hot water once a day", "coarse resolution"],
)
def test_a_plain_flow_is_known_as_one(total_kwh, kwh):
    assert total_kwh(kwh, "kWh") == pytest.approx(sum(kwh))


@pytest.mark.parametrize(
    "values",
    [
        [130.1, 130.4, 130.3, 130.9, 131.2, 131.3, 131.6],
        [0.3] * 60 + [55, 61, 74, 80],
        [1745.8, 0, 23.7, 46.8],
        [56.77, 75.67, 967.3, 116.05],
        [7900, 7903, 7906, 7000, 7003, 6500, 6503],
    ],
    ids=["steady flow", "flow after stand-by", "restart", "spike", "two steps back"],
)
def test_a_short_column_of_either_kind_is_refused(total_kwh, values):
    with pytest.raises(InputError, match="kWh/step or kWh_meter"):
        total_kwh(values, "kWh", step="D")


def test_steady_monthly_bills_are_a_flow(total_kwh):
    kwh = [190, 188, 191, 186, 183, 180, 176, 178, 181, 185, 188, 190]
    assert total_kwh(kwh, "kWh", step="MS") == pytest.approx(sum(kwh))


def read_text(folder, text, **request):
    (folder / "log.csv").write_text(text, "utf-8")
    return flows_of(read_series(folder / "log.csv", SeriesSettings(**request)))


@pytest.mark.parametrize("second_reading", ["", "2023-01-02,103000\n"])
def test_a_large_plant_may_be_read_once_a_year(tmp_path, second_reading):
    text = f"time,load [kWh meter]\n2023-01-01,100000\n{second_reading}2024-01-01,950000"
    assert read_text(tmp_path, text).where_summable(["load"]).kwh("load") == pytest.approx(850_000)


@pytest.mark.parametrize(
    ("unit", "readings", "kwh"),
    [("kWh", [300, 300, 302, 302], 2), ("kWh_meter", [50.2, 50.2, 50.1, 50.1], 0)],
)
def test_an_idle_meter_is_read_beside_a_busy_one(tmp_path, unit, readings, kwh):
    rows = [f"2025-01-0{day + 1},{9000 + day},{one}" for day, one in enumerate(readings)]
    flows = read_text(tmp_path, "\n".join(["time,dhw,cooling", *rows]), unit=unit)
    assert flows.where_summable(["cooling"]).kwh("cooling") == pytest.approx(kwh)


def test_a_net_meter_may_pass_through_zero(tmp_path):
    times = pd.date_range("2025-01-01", periods=12, freq="h")
    rows = [f"{time},{kwh}" for time, kwh in zip(times, [5, 3, 6, 2, -1, 4] * 2, strict=True)]
    columns = {"grid_import": "net", "grid_export": "net"}
    units = {"grid_import": "kWh_meter", "grid_export": "-kWh_meter"}
    flows = read_text(tmp_path, "\n".join(["time,net", *rows]), columns=columns, units=units)
    assert (flows.kwh("grid_import"), flows.kwh("grid_export")) == pytest.approx((17, 18))
