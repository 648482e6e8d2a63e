"""Every time series here is synthetic."""

import math
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.economics.monitoring.periods import flows_of
from heatcost.io.series.settings import SeriesSettings
from heatcost.io.series.time_series import read_series
from heatcost.messages import InputError

NAN = math.nan
ZURICH = "Europe/Zurich"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("series") / "site.csv"

    def read(times, cells=None, header="time;load [kW]", **request):
        cells = [1] * len(times) if cells is None else cells
        rows = [f"{time};{cell}" for time, cell in zip(times, cells, strict=True)]
        path.write_text("\n".join([header, *rows]), "utf-8")
        return read_series(path, SeriesSettings(**request), "site.csv")

    return read


def hourly(*hours):
    return [datetime(2024, 6, 30) + timedelta(hours=hour) for hour in hours]


def same(values, expected):
    np.testing.assert_allclose(values, expected, rtol=1e-12)


def says(series, words):
    return any(words in notice for notice in series.notices)


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M", "%Y-%m-%dT%H:%M:%S.000Z", "%Y/%m/%d %H:%M"),
        *("%Y-%m-%d %H:%M+02:00", "%Y-%m-%dT%H:%M:%S-0500", "%Y-%m-%d %H:%M CEST"),
        *("%d.%m.%Y %H:%M", "%d.%m.%y, %H:%M Uhr", "%d.%m.%Y %H.%M", "%d/%m/%Y %Hh%M"),
        *("%m/%d/%Y %I:%M %p", "%m/%d/%y %I:%M:%S\u202f%p", "%d-%b-%y %H:%M", "%B %d, %Y %H:%M"),
        *("%a, %d %b %Y %H:%M:%S GMT", "%A, %d. %B %Y %H:%M", "%H:%M %d.%m.%Y"),
        *("%Y%m%d%H%M", "%Y%m%dT%H%M%SZ", "%Y%m%d:%H%M", "%Y%m%d %H:%M"),
        "%Y-%m-%dT%H:%M+02:00[Europe/Zurich]",
    ],
)
def test_dates_and_times_as_people_write_them(read, form):
    series = read([time.strftime(form) for time in hourly(0, 12, 24)])
    assert series.extent == "2024-06-30 00:00 to 2024-07-01 12:00, in steps of 12 h"
    assert series.months == {"2024-06": slice(0, 2), "2024-07": slice(2, 3)}


@pytest.mark.parametrize(
    "times",
    [
        ["45473", "45473.0416666667"],
        ["1719705600", "1719709200"],
        ["1719705600000", "1719709200000"],
        ["2024063000", "2024063001"],
        ["2024-06-30", "2024-06-30 00:59:59.999"],
        ["30 juin 2024 0:00", "30 de junio de 2024 1:00"],
        ["30.06.2024 00:00 - 01:00", "30.06.2024 01:00 - 30.06.2024 02:00"],
        ["6/30/2024 12 AM", "6/30/2024 1 AM"],
    ],
)
def test_counted_and_mixed_times(read, times):
    assert read(times).extent.startswith("2024-06-30 00:00 to 2024-06-30 02:00")


@pytest.mark.parametrize("word", ["today", "now", "NaT"])
def test_words_that_pandas_takes_for_a_time_are_none(read, word):
    series = read([*hourly(0, 1), word, *hourly(2)])
    assert series.set_aside.to_dict() == {4: f"'{word}' is no date and time"}


def test_the_end_of_a_step_is_no_offset(read):
    series = read([f"2024-06-30 0{hour}:00-0{hour + 1}:00" for hour in range(3)])
    assert series.extent == "2024-06-30 00:00 to 2024-06-30 03:00, in steps of 1 h"


def test_date_and_time_in_two_columns(read):
    times = ["30.06.2024;23:00", "30.06.2024;24:00", "01.07.2024;01:00"]
    series = read(times, header="Date;Time;Load (kW)")
    assert series.extent.startswith("2024-06-30 22:00 to 2024-07-01 01:00")
    with pytest.raises(InputError, match="--column date="):
        read(times, header="Tag;Time;Load (kW)")


def test_a_workbook_with_real_dates(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Site 7"], ["time", "pv", "price"], ["", "W", "ct/kWh"]]:
        book.active.append(row)
    for time, watts in zip(hourly(23, 24, 25), [1500, 1234.567, 0], strict=True):
        book.active.append([time, watts, 30])
    book.save(tmp_path / "site.xlsx")
    series = read_series(tmp_path / "site.xlsx", SeriesSettings())
    same(series.values["pv"], [1.5, 1.234567, 0])
    assert list(series.months) == ["2024-06", "2024-07"]


@pytest.mark.parametrize(
    ("times", "order", "start"),
    [
        (["01/02/2024 00:00", "01/02/2024 01:00"], "mdy", "2024-01-02"),
        (["01/02/2024 00:00", "01/02/2024 01:00"], "dmy", "2024-02-01"),
        (["24-03-14", "24-03-15"], "ymd", "2024-03-14"),
        (["12/01/2024", "13/01/2024", "01/14/2024"], "dmy", "2024-01-12"),
    ],
)
def test_an_open_order_of_day_and_month_is_refused_until_stated(read, times, order, start):
    with pytest.raises(InputError, match=r"site.csv, row \d: .*--date-order"):
        read(times)
    assert read(times, date_order=order).extent.startswith(start)


@pytest.mark.parametrize("day", ["2024-03-31", "2024-10-27"])
@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("clock", ["start", "end", "end in the old time", "offsets"])
@pytest.mark.parametrize("way", [1, -1])
def test_both_clock_changes(read, day, minutes, clock, way):
    step = pd.Timedelta(minutes=minutes)
    starts = pd.date_range(day, periods=360 // minutes, freq=step, tz=ZURICH)
    times = {
        "start": starts.tz_localize(None),
        "end": (starts + step).tz_localize(None),
        "end in the old time": starts.tz_localize(None) + step,
        "offsets": starts,
    }[clock]
    loads = list(range(len(times)))
    series = read(
        list(times)[::way],
        loads[::way],
        timezone=None if clock == "offsets" else ZURICH,
        stamp="end" if clock == "end" else None,
    )
    same(series.values["load"], loads)
    same(series.hours, minutes / 60)
    assert series.extent.startswith(f"{day} 00:00")


def test_a_clock_change_needs_the_right_zone(read):
    with pytest.raises(InputError, match=r"row 4: .* clock goes back.*--timezone"):
        read([f"2024-10-27 {hour}:00" for hour in (1, 2, 2, 3)])
    assert says(read([f"2024-03-31 {hour}:00" for hour in (0, 1, 3, 4)]), "may be a clock change")
    standard_time = [f"2024-03-31 {hour}:00" for hour in (1, 2, 3, 4)]
    with pytest.raises(InputError, match=r"row 3: .* is skipped .*UTC\+1"):
        read(standard_time, timezone=ZURICH)
    assert read(standard_time, timezone="UTC+1").hours.sum() == 4


def test_two_overlapping_exports_across_the_autumn_change_count_once(read):
    times = pd.date_range("2024-10-27", periods=20, freq="15min", tz=ZURICH).tz_localize(None)
    series = read([*times, *times], [*range(20), *range(20)], timezone=ZURICH)
    same(series.values["load"], range(20))
    assert len(series.set_aside) == 20


def test_months_follow_the_zone_and_a_header_may_say_utc(read):
    series = read(
        hourly(21, 22, 23), header="utc;load [kW]", columns={"time": "utc"}, timezone=ZURICH
    )
    assert series.months == {"2024-06": slice(0, 1), "2024-07": slice(1, 3)}


def test_stamps_at_the_end_move_a_row_to_the_month_before(read):
    assert read(hourly(23, 24), stamp="end").months == {"2024-06": slice(0, 2)}
    assert list(read(hourly(23, 24)).months) == ["2024-06", "2024-07"]
    assert list(read(hourly(*range(1, 25))).months) == ["2024-06"]


@pytest.mark.parametrize(
    ("header", "cells", "stated"),
    [
        ("load [W]", [4000, 0, 2000], {}),
        ("load_kW", [4, 0, 2], {"unit": "W"}),
        ("load", [4, 0, 2], {"unit": "kW"}),
        ("load [kWh]", [1, 0, 0.5], {}),
        ("load (Wh/15min)", [1000, 0, 500], {}),
        ("load [MJ]", [3.6, 0, 1.8], {}),
        ("load [kWh]", [-4, 0, -2], {"units": {"load": "-kW"}}),
        ("load", ["4 kW", "0 W", "2000 W"], {}),
    ],
)
def test_units_lead_to_mean_power(read, header, cells, stated):
    same(read(hourly(0, 0.25, 0.5), cells, f"time;{header}", **stated).values["load"], [4, 0, 2])


@pytest.mark.parametrize(
    ("header", "cells", "stated", "message"),
    [
        ("load", [1, 2, 3], {}, "states no unit"),
        ("battery [%]", [1, 2, 3], {"unit": "kW"}, "is in '%'"),
        ("load [kWh]", [1, 2, 4], {}, "kWh/step or kWh_meter"),
        ("load [kWh]", [700, 700, 700], {}, "kWh/step or kWh_meter"),
        ("battery [kWh]", [5, 2, 4], {}, "kWh/step or kWh_meter"),
        ("load [kW]", [-1, -2, 0], {}, "--unit load=-kW"),
        ("load [kW]", ["on", "off", 1], {}, "mostly no numbers"),
        ("load [kW]", ["1 kWh", "2 kWh", 1], {}, "has cells in 'kWh'"),
        ("load [kW]", [1, 2, 3], {"units": {"pv": "W"}}, "pv, which has no column"),
        ("power [kW]", [1, 2, 3], {}, "no column has the role"),
    ],
)
def test_a_doubtful_column_is_refused(read, header, cells, stated, message):
    with pytest.raises(InputError, match=message):
        read(hourly(0, 1, 2), cells, f"time;{header}", **stated)


def test_one_column_of_net_exchange(read):
    columns = {"grid_import": "grid", "grid_export": "grid"}
    arguments = (hourly(0, 1), [3, -2], "time;grid [kW]")
    series = read(*arguments, columns=columns, units={"grid_export": "-kW"})
    same([series.values[role] for role in columns], [[3, 0], [0, 2]])
    with pytest.raises(InputError, match="share a column"):
        read(*arguments, columns=columns)


@pytest.mark.parametrize(
    ("readings", "power_kw", "bridged_kwh"),
    [
        ([10, 11, 13, 16, 20], [1, 2, 3, 4], []),
        ([10, 11, "", 16, 20], [1, NAN, NAN, 4], [5]),
        ([10, 11, 0.5, 2.5, 5.5], [1, NAN, 2, 3], [0.5]),
        ([500, 501, 0, 0, 510], [1, NAN, NAN, NAN], [9]),
        ([10, 11, 9000, 16, 20], [1, NAN, NAN, 4], [5]),
    ],
    ids=["plain", "gap", "reset", "dropout", "spike"],
)
def test_meter_readings(read, readings, power_kw, bridged_kwh):
    series = read(hourly(*range(5)), readings, "time;load", unit="kWh_meter")
    same(series.values["load"], power_kw)
    in_gaps = [one.mean_kw[np.isnan(one.kw)].sum() for one in series.bridged.values()]
    assert in_gaps == pytest.approx(bridged_kwh)


@pytest.mark.parametrize(
    ("readings", "kwh"),
    [
        ([9100] * 20 + [0, 0] + [9100] * 30, 0),
        ([99_997, 99_998, 99_999, 0, 1, 2], 4),
        ([*range(23), 0, 0, *range(25, 72)], 71),
        ([500, 501, 502, 502, 502, 502, 502, 502, 545, 546, 547], 47),
    ],
    ids=["idle", "roll-over", "new, with zeros at midnight", "catching up"],
)
def test_meters_with_little_to_go_by(read, readings, kwh):
    series = read(hourly(*range(len(readings))), readings, "time;load", unit="kWh_meter")
    assert flows_of(series).where_summable(["load"]).kwh("load") == pytest.approx(kwh)


def test_a_meter_that_keeps_jumping_is_refused(read):
    readings = [10_000 * (at // 3 + 1) ** 2 + at for at in range(12)]
    with pytest.raises(InputError, match="jumps in row 5, 8, 11"):
        read(hourly(*range(12)), readings, "time;load", unit="kWh_meter")


def test_a_daily_counter_in_utc_shows_its_own_midnight(read):
    times = pd.date_range("2024-07-01", periods=72, freq="h", tz="America/Denver").tz_convert("UTC")
    log = (times, [kwh * (hour > 12) for kwh in (2, 3, 4) for hour in range(24)], "time;load")
    for zone in (None, "America/Denver"):
        assert np.nansum(read(*log, unit="kWh_meter", timezone=zone).values["load"]) == 9


def test_a_gap_across_a_months_end_counts_only_for_the_whole_period(read):
    hours = [20, 21, 22, 26, 27, 28]
    series = read(hourly(*hours), hours, "time;load", unit="kWh_meter")
    periods = [flows_of(series, period) for period in ("all", "2024-06", "2024-07")]
    assert [one.where_summable(["load"]).kwh("load") for one in periods] == [8, 2, 2]


def test_missing_rows_of_a_meter_are_a_gap(read):
    hours = [0, 1, 2, 9, 10]
    same(read(hourly(*hours), hours, "time;load", unit="kWh_meter").values["load"], [1, 1, NAN, 1])


def test_readings_are_told_from_the_energy_of_steps_by_their_course(read):
    readings = np.cumsum([1, 2] * 15)
    assert read(hourly(*range(30)), readings, "time;load [kWh]").columns == {
        "load": "'load [kWh]' in kWh_meter"
    }
    assert says(read(hourly(*range(30)), readings), "rises like a meter")
    with pytest.raises(InputError, match="falls too often"):
        read(hourly(*range(30)), [1, 2] * 15, "time;load", unit="kWh_meter")


def test_other_columns_speak_for_an_idle_meter_but_not_for_a_daily_counter(read):
    header = "time;load [kWh];pv [kWh]"
    same(read(hourly(*range(30)), [f"{hour};700" for hour in range(30)], header).values["pv"], 0)
    with pytest.raises(InputError, match="kWh/step or kWh_meter: `--unit pv=UNIT`"):
        read(hourly(*range(48)), [f"{hour % 2};{hour % 24}" for hour in range(48)], header)


@pytest.mark.parametrize(("stamp", "load_kw"), [("start", [1, 2, NAN]), ("end", [NAN, 1, 2])])
def test_a_meter_beside_a_power(read, stamp, load_kw):
    header = "time;load [kWh meter];pv [kW]"
    series = read(hourly(0, 1, 2), ["10;5", "11;6", "13;7"], header, stamp=stamp)
    same([series.values["load"], series.values["pv"]], [load_kw, [5, 6, 7]])


def test_readings_by_hand_need_no_regular_step(read):
    days = ["2024-01-01", "2024-01-02", "2024-01-09", "2024-01-12"]
    series = read(days, [0, 24, 360, 360], "time;load", unit="kWh_meter")
    same(series.values["load"], [1, 2, 0])


def test_monthly_energies(read):
    series = read(["Jan 2024", "2024-02", "03/2024"], [744, 1392, 744], "time;load [kWh]")
    same(series.values["load"], [1, 2, 1])
    assert list(series.months) == ["2024-01", "2024-02", "2024-03"]


def test_gaps_stay_gaps_and_each_month_takes_its_part(read):
    series = read(hourly(19, 20, 21, 26, 27, 28), [1, "n/a", -9999, 4, "error", "3.4e38"])
    same(series.values["load"], [1, NAN, NAN, NAN, NAN, 4, NAN, NAN])
    same(series.hours, [1, 1, 1, 2, 2, 1, 1, 1])
    assert series.months == {"2024-06": slice(0, 4), "2024-07": slice(4, 8)}
    assert says(series, "missing for 4 h in 1 gap")
    assert says(series, "3 cells taken as a gap")


def test_a_change_of_the_step_is_no_gap_and_hides_none(read):
    hours = [*range(30), *(30 + quarter / 4 for quarter in range(30) if quarter != 15)]
    series = read(hourly(*hours))
    assert np.nansum(series.values["load"] * series.hours) == 30 + 29 / 4
    assert says(series, "1 h, 15 min")


@pytest.mark.parametrize("hours", [(0, 1, 3, 5), (0, 1, 3, 6), (0, 1, 2, 9000)])
def test_gaps_do_not_pass_for_the_step(read, hours):
    series = read(hourly(*hours))
    assert np.nansum(series.values["load"] * series.hours) == 4
    assert series.extent.endswith("in steps of 1 h")


def test_a_zone_that_skips_midnight_moves_no_day(read):
    series = read([f"2024-09-0{day}" for day in (7, 8, 9)], timezone="America/Santiago")
    assert series.extent.startswith("2024-09-07")
    same(series.hours, [24, 23, 24])


def test_a_row_of_units_may_say_that_it_is_a_meter(read):
    same(read(["", *hourly(0, 1)], ["kWh meter", 5, 7], "time;load").values["load"], [2])


def test_irregular_times_need_a_step(read):
    with pytest.raises(InputError, match="--step-minutes"):
        read(hourly(0, 0.2, 0.7, 3))
    same(read(hourly(0, 0.2, 0.7, 3), step_minutes=60).hours, [0.2, 0.5, 1, 1.3])
    energies = read(hourly(0, 0.2, 0.7, 3), header="time;load [kWh/step]", step_minutes=60)
    assert np.nansum(energies.values["load"] * energies.hours) == 4
    same(read(hourly(0, 1, 2), step_minutes=600).hours, [1, 1, 1])


def test_every_row_is_accounted_for(read):
    times = [*hourly(0, 1, 1, 2, 2, 3, 4, 5, 6), "31.06.2024 00:00", ""]
    series = read(times, [1, 2, 2, 3, 4, "5;5", 6, 7, "", 8, 9])
    assert series.rows_read == 11
    assert series.set_aside.to_dict() == {
        4: "a repeat of row 3",
        5: "another row has the same time and other values",
        6: "another row has the same time and other values",
        7: "the row has more cells than the header's 2; is a separator inside a cell?",
        10: "the row has no value",
        11: "'31.06.2024 00:00' is no date and time",
        12: "the time is missing",
    }
    assert np.nansum(series.values["load"]) == 1 + 2 + 6 + 7


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([], "no sound row"),
        (hourly(0), "too few"),
        ([0, 1, 2], "row 2: '0' under 'time' is no date"),
        (hourly(0, 0, 1, 1), "share their time"),
        (["2024-06-30 00:00Z", "2024-06-30 01:00"], "row 3: .* no UTC offset"),
    ],
)
def test_times_that_make_no_series_are_refused(read, times, message):
    with pytest.raises(InputError, match=message):
        read(times, range(len(times)))


def test_odd_values_count_and_are_pointed_out(read):
    series = read(hourly(*range(5)), [1, -0.5, 1, 6000, 1])
    assert says(series, "negative in 1 step")
    assert says(series, "6,000 kW in the step from 2024-06-30 03:00")


@given(st.lists(st.integers(0, 9000), min_size=3, max_size=20), st.randoms())
def test_all_forms_of_one_flow_agree_in_any_order_of_rows(read, watts, random):
    def shuffled(cells, unit):
        rows = list(zip(hourly(*np.arange(len(cells)) / 2), cells, strict=True))
        random.shuffle(rows)
        return read(*zip(*rows, strict=True), "time;load", unit=unit).values["load"]

    energies = np.array(watts) / 2
    for cells, unit in [
        (watts, "W"),
        (energies, "Wh/step"),
        (np.cumsum([7, *energies]), "Wh_meter"),
    ]:
        np.testing.assert_allclose(shuffled(cells, unit), np.array(watts) / 1000, atol=1e-9)
