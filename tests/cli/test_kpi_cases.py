"""Loggers' files that are easy to misread. All but the Vaillant export are synthetic."""

import csv
import shlex

import openpyxl
import pandas as pd
import pytest

from helpers import CASES, heatcost, shared_file

SERIES = CASES / "series"
METER = "--unit kWh_meter"
HISTORY = "--column time=last_changed --unit W"
SENSORS = (
    f"{HISTORY} --column sensor=entity_id --column value=state "
    "--column heating_electricity=sensor.hp_power --column space_heating=sensor.hp_heat_output"
)
BOTH_ELECTRICITIES = (
    "--column time=Day --column 'heating_electricity=El heating' --column 'dhw=Heat water' "
    "--column 'heating_electricity=El water' --column 'space_heating=Heat heating' --unit kWh"
)
BLOCKS = "--column 'heating_electricity=Power used' --column 'space_heating=Heat made'"
# The expected values are compared to the digits that they are written with.
RIGHT = [
    ("today_counter", METER, {"electricity_kwh": "6.300", "dhw_kwh": "18.600"}),
    ("idle_meter_zero_dropouts", "", {"dhw_kwh": "13.800", "spf_heating": "3.000"}),
    ("idle_meter_zero_dropouts", METER, {"dhw_kwh": "13.800", "spf_heating": "3.000"}),
    ("defrost_heat_meter", METER, {"spf_heating": f"{7.833 / 3.270:.5f}"}),
    ("defrost_heat_meter", "", {"spf_heating": f"{7.833 / 3.270:.5f}"}),
    ("meter_steps_back", METER, {"electricity_kwh": "1.000"}),
    ("first_reading_zero", "", {"spf_heating": "3.500", "coverage": f"{119 / 120:.5f}"}),
    ("today_counter_dull_day", METER, {"pv_kwh": "98.50"}),
    ("history_two_entities", SENSORS, {"electricity_kwh": "0.500", "space_heating_kwh": "1.750"}),
    ("modbus_65535", "", {"pv_kwh": "60.8", "coverage": f"{22 / 48:.5f}"}),
    ("on_change_power", "--step-minutes 600", {"electricity_kwh": "3.94", "coverage": "1.000"}),
    ("two_electricity_columns", BOTH_ELECTRICITIES, {"spf_heating": "3.729"}),
    ("repeated_column_blocks", f"{BLOCKS} --unit kWh/step", {"spf_heating": "3.611"}),
    ("no_header", "--column time=A --column pv=B --unit W", {"pv_kwh": "1.305"}),
    ("no_header", "--column time=1 --column pv=2 --unit W", {"pv_kwh": "1.305"}),
    ("watts_under_a_kw_header", "--unit space_heating=W", {"spf_heating": "2.989"}),
]
REFUSED = [
    ("today_counter", "", "kWh/step or kWh_meter: `--unit heating_electricity=UNIT`"),
    ("today_counter_dull_day", "", "kWh/step or kWh_meter: `--unit pv=UNIT`"),
    (
        "history_two_entities",
        f"{HISTORY} --column heating_electricity=state",
        "--column sensor=entity_id --column value=state",
    ),
    ("on_change_power", "", "--step-minutes"),
    ("watts_under_a_kw_header", "", "no heat pump has an SPF of 2,989"),
]


def is_number(cell):
    return cell.replace(".", "", 1).isdigit()


def saved(name, way, folder):
    """The case's file, or the same table saved in another way."""
    original = SERIES / f"{name}.csv"
    text = original.read_text("utf-8")
    rows = list(csv.reader(text.splitlines(), delimiter=";" if ";" in text else ","))
    if way == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([float(cell) if is_number(cell) else cell for cell in row])
        book.save(folder / "log.xlsx")
        return folder / "log.xlsx"
    if way == "reversed":
        first = name != "no_header"
        rows[first:] = rows[first:][::-1]
    elif way == "decimal commas":
        rows = [[one.replace(".", ",") if is_number(one) else one for one in row] for row in rows]
    elif way == "titled":
        rows = [["Export of 1 July 2025"], [], *rows]
    else:
        return original
    (folder / "log.csv").write_text("\r\n".join(map(";".join, rows)), "utf-8-sig")
    return folder / "log.csv"


def kpi(path, options=""):
    return heatcost("kpi", path, *shlex.split(options), "--csv")


def values(answer):
    assert answer.code == 0, answer.err
    return {row["kpi"]: float(row["value"] or "nan") for row in answer.rows}


@pytest.fixture(params=["as it is", "reversed", "decimal commas", "titled", "xlsx"])
def case(request, tmp_path):
    return lambda name: saved(name, request.param, tmp_path)


@pytest.fixture
def log(tmp_path):
    def write(header, rows, minutes=60):
        """Each row gets a time in front."""
        times = [f"2025-01-06 {at * minutes // 60:02}:{at * minutes % 60:02}" for at in range(24)]
        lines = [f"{time},{row}" for time, row in zip(times, rows, strict=False)]
        (tmp_path / "log.csv").write_text("\n".join([header, *lines]), "utf-8")
        return tmp_path / "log.csv"

    return write


@pytest.mark.parametrize(("name", "options", "expected"), RIGHT, ids=[one[0] for one in RIGHT])
def test_a_case_gives_its_right_value(case, name, options, expected):
    found = values(kpi(case(name), options))
    digits = {key: len(value.partition(".")[2]) for key, value in expected.items()}
    assert {key: f"{found[key]:.{digits[key]}f}" for key in expected} == expected


@pytest.mark.parametrize(("name", "options", "words"), REFUSED, ids=[one[0] for one in REFUSED])
def test_a_case_is_refused_with_what_mends_it(case, name, options, words):
    answer = kpi(case(name), options)
    assert (answer.code, answer.out) == (1, "")
    assert words in answer.err


@pytest.mark.parametrize("unit", ["Wh", "Wh/step"])
def test_the_vaillant_export_adds_its_two_electricities(unit):
    options = (
        "--column time=DateTime --column heating_electricity=ConsumedElectricalEnergy:Heating "
        "--column heating_electricity=ConsumedElectricalEnergy:DomesticHotWater "
        "--column space_heating=HeatGenerated:Heating --column dhw=HeatGenerated:DomesticHotWater"
    )
    answer = kpi(shared_file("monitoring/vaillant_daily_2024.csv"), f"{options} --unit {unit}")
    assert round(values(answer)["spf_heating"], 4) == 3.4788


def test_added_columns_keep_their_own_units_and_gaps(log):
    path = log("time,a [W],b [kWh meter]", ["1000,50", "2000,", "500,57", ",58", "0,60"])
    found = values(kpi(path, "--column load=a --column load=b"))
    assert found["load_kwh"] == pytest.approx(3.5 + 8)
    assert found["coverage"] == pytest.approx(1 / 5)


def test_a_letter_names_a_column_under_a_header_whose_unit_still_holds(log):
    path = log("Zeit,P [W],P [W],B", ["1000,2000,7", "1000,3000,7"])
    assert values(kpi(path, "--column time=A --column pv=C"))["pv_kwh"] == 5
    assert values(kpi(path, "--column time=Zeit --column pv=2 --column pv=3"))["pv_kwh"] == 7
    assert values(kpi(path, "--column time=1 --column pv=B --unit kW"))["pv_kwh"] == 14
    assert (
        "row 2: the columns B and C are both 'P [W]'"
        in kpi(path, "--column time=Zeit --column pv=P").err
    )


def test_repeated_columns_may_have_placeholders_and_totals(tmp_path):
    blocks = (SERIES / "repeated_column_blocks.csv").read_text("utf-8").replace(";;;", ";-;n/a;")
    (tmp_path / "log.csv").write_text(f"{blocks}Total;18;66;18;64", "utf-8")
    found = values(kpi(tmp_path / "log.csv", f"{BLOCKS} --unit kWh/step"))
    assert found["spf_heating"] == pytest.approx(130 / 36)


def test_the_systems_meters_may_be_the_heat_pumps_too(log):
    path = log("time,dhw [kW],heating_electricity [kW]", ["8,2", "4,1"])
    assert "it needs the heat pump's own flows" in kpi(path).err
    own = "--column heat_pump_heat=dhw --column heat_pump_electricity=heating_electricity"
    found = values(kpi(path, own))
    assert (found["spf_heating"], found["renewable_energy_kwh"]) == (4, 9)


@pytest.mark.parametrize(
    ("header", "labels"),
    [("Messpunkt", "ab" * 6), ("Sensor", "aaaaabaaaaab"), ("device_id", "111211121112")],
)
def test_sensors_in_one_column_are_noticed(log, header, labels):
    path = log(f"time,{header},load [kW]", [f"{label},1" for label in labels], minutes=1)
    assert f"column '{header}' names several sensors" in kpi(path).err
    assert values(kpi(path, "--column sensor="))["load_kwh"] == pytest.approx(0.2)


def test_sensors_that_share_their_times_are_noticed_and_read(tmp_path):
    path = tmp_path / "long.csv"
    sensors = {"total": 3, "Solar": 1, "door": "open"}
    rows = [f"2025-01-0{day},{name},{kw}" for day in (1, 2, 3) for name, kw in sensors.items()]
    path.write_text("\n".join(["time,what,value", *rows]))
    assert "column 'what' names several sensors" in kpi(path, "--column pv=value --unit kW").err
    answer = kpi(path, "--column sensor=what --column pv=solar --column load=total --unit kW")
    assert values(answer)["grid_import_kwh"] == 2 * 72
    assert "3 rows of other sensors not read: 'door'" in answer.err
    assert "did you mean 'Solar'" in kpi(path, "--column sensor=what --column pv=solr").err


@pytest.mark.parametrize(
    ("header", "labels"),
    [("mode", "hhhwwhhhoohh"), ("device", "aaaaaabbbbbb"), ("meter", "12" * 6)],
)
def test_other_labels_are_no_sensors(log, header, labels):
    path = log(f"time,{header},load [kW]", [f"{label},1" for label in labels])
    assert values(kpi(path))["load_kwh"] == 12
    path.write_text("\n".join([path.read_text()] * 2))
    assert values(kpi(path))["load_kwh"] == 12


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("dhw [kW],heating_electricity [kW]", "3,1000", "SPF of 0.003"),
        ("cooling [kW],cooling_electricity [kW]", "3000,1", "SPF of 3,000"),
        ("heat_pump_heat [kW],heat_pump_electricity [kW]", "35,1", "--highest-spf"),
        ("pv [kW],grid_import [kW],grid_export [kW]", "3,0,1000", "load of -1,994 kWh"),
    ],
)
def test_what_physics_rules_out_is_refused(log, header, row, words):
    answer = kpi(log(f"time,{header}", [row, row]))
    assert (answer.code, answer.out) == (1, "")
    assert words in answer.err


def test_a_mode_that_lasts_is_no_sensor(tmp_path):
    times = pd.date_range("2025-01-06", periods=300, freq="min", name="time")
    modes = ["heating"] * 100 + ["off"] * 100 + ["heating"] * 100
    pd.DataFrame({"load [kW]": 1, "mode": modes}, times).to_csv(tmp_path / "log.csv")
    assert values(kpi(tmp_path / "log.csv"))["load_kwh"] == pytest.approx(5)


def test_stand_by_free_cooling_and_solar_heat_are_possible(log):
    header = "time,dhw [kW],heating_electricity [kW]"
    assert values(kpi(log(header, ["0.1,0.1"] + ["0,1"] * 23)))["spf_heating"] < 0.01
    assert values(kpi(log(header, ["6,0.1"] * 2), "--highest-spf 100"))["spf_heating"] == 60
    cooling = log("time,cooling [kW],cooling_electricity [kW]", ["6,0.1"] * 2)
    assert values(kpi(cooling))["spf_cooling"] == 60


def test_a_summer_of_stand_by_is_read_once_the_limit_is_lifted(log):
    path = log("time,space_heating [kW],heating_electricity [kW]", ["0.001,0.1"] * 24)
    assert "--lowest-spf 0" in kpi(path).err
    assert values(kpi(path, "--lowest-spf 0"))["spf_heating"] == pytest.approx(0.01)
