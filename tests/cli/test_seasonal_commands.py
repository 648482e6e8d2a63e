import io

import pandas as pd
import pytest

from helpers import heatcost, shared_file, write_rows

# A synthetic unit. The climate stands first, where the reader looks for the label of a total.
UNIT = {
    **{"climate": "average", "model": "synthetic", "prated_kw": 8, "tbiv_c": -7, "tol_c": -10},
    **{"pdh_m7": 7.1, "cop_m7": 2.8, "pdh_2": 4.4, "cop_2": 4.2, "pdh_7": 4, "cop_7": 5.5},
    **{"cdh_7": 0.97, "pdh_12": 4.5, "cop_12": 7, "cdh_12": 0.96},
    **{"pdh_tbiv": 7.1, "cop_tbiv": 2.8, "pdh_tol": 6.5, "cop_tol": 2.5},
    **{"poff_w": 15, "pto_w": 20, "psb_w": 15, "pck_w": 0},
}


@pytest.fixture
def rate(tmp_path):
    def rate(*changes, options=(), unit=UNIT):
        answer = heatcost("scop", write_rows(tmp_path / "u.csv", changes, unit), "--csv", *options)
        assert answer.code == 0, answer.err
        return answer

    return rate


def scops(answer):
    return [float(row["scop"]) for row in answer.rows]


def test_certified_values_are_met_without_being_seen(tmp_path):
    table = pd.read_csv(shared_file("keymark/en14825_test_points.csv"))
    table.drop(columns="declared_scop").to_csv(tmp_path / "blind.csv", index=False)
    rated = pd.read_csv(io.StringIO(heatcost("scop", tmp_path / "blind.csv", "--csv").out))
    errors = (rated["scop"] / table["declared_scop"] - 1).abs()
    assert errors.notna().all()
    for climate in ("average", "colder"):
        air = errors[(table["source"] == "air") & (table["climate"] == climate)]
        assert air.median() < 0.003
        assert (air < 0.02).mean() > 0.85
    assert errors[(table["source"] == "brine") & table["cdh_7"].notna()].median() < 0.01


def test_the_table_comes_back_with_two_more_columns(rate):
    (row,) = rate({}).rows
    assert list(row) == [*UNIT, "scop", "reason"]
    assert {name: row[name] for name in UNIT} == {name: str(cell) for name, cell in UNIT.items()}
    assert not row["reason"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"cop_2": ""}, "cop_2 is missing"),
        ({"pdh_m7": "n/a"}, "pdh_m7 is missing ('n/a')"),
        ({"cdh_7": "high"}, "cdh_7 'high' is not a number"),
        ({"cop_7": 0}, "at 7 °C, the COP 0 is not above 0"),
        ({"cop_7": 550}, "the COP 550 is not"),
        ({"cop_12": 1}, "falls so steeply"),
        ({"cdh_7": 97}, "coefficient 97 is not between 0 and 1"),
        ({"prated_kw": 8000}, "does not fit a load"),
        ({"prated_kw": 0}, "the design load, 0 kW, is not above zero"),
        ({"pdh_2": "4.4 kWh"}, "pdh_2 cannot be in 'kWh'"),
        ({"tbiv_c": -12}, "Tbiv -12 °C is not between TOL -10 °C"),
        ({"pto_w": -1}, "the thermostat-off power, -1 W"),
        ({"climate": "arctic"}, "climate 'arctic' is none of average, warmer, colder"),
        ({"climate": ""}, "climate is missing"),
        ({"reversible": "maybe"}, "neither yes nor no"),
    ],
)
def test_a_bad_row_gets_a_reason_and_spoils_no_other(rate, change, reason):
    answer = rate({}, change)
    good, bad = answer.rows
    assert (good["scop"], bad["scop"]) == (rate({}).rows[0]["scop"], "")
    assert reason in bad["reason"]
    assert "No scop for 1 row" in answer.err


def test_a_row_or_else_the_option_says_whether_a_unit_cools(rate):
    rows = ({}, {"reversible": "Yes"}, {"reversible": "no"})
    unsaid, reversible, heating_only = scops(rate(*rows))
    assert unsaid == reversible > heating_only
    assert scops(rate(*rows, options=["--heating-only"])) == [heating_only, unsaid, heating_only]
    assert "In 1 row, the unit was taken as reversible" in rate(*rows).err


def test_a_missing_degradation_is_the_default_or_an_estimate(rate):
    default, estimate = scops(rate({"cdh_7": 0.9}, {"cdh_7": 1 - 0.020 / (4 / 5.5)}))
    assert scops(rate({"cdh_7": ""})) == [default]
    assert scops(rate({"cdh_7": ""}, options=["--estimate-cdh"])) == pytest.approx([estimate])


def test_cdh_fills_only_the_blank_cells_and_its_effect_is_stated(rate):
    rows = [{"cdh_7": "", "cdh_12": ""}, {"cdh_12": ""}, {}]

    def filled(cdh):
        return scops(rate(*(dict.fromkeys(row, cdh) for row in rows)))

    assert scops(rate(*rows, options=["--cdh", "0,98"])) == pytest.approx(filled(0.98))
    both, one, _ = (
        100 * (high / low - 1) for low, high in zip(filled(0.9), filled(1), strict=True)
    )
    assert both > one > 1
    assert (
        "a missing cdh was taken as 0.9 (see --cdh). With 1, the SCOP of 2 rows would change, by "
        f"+{(both + one) / 2:.1f} % in the median and by up to +{both:.1f} % (row 2)"
    ) in rate(*rows).err
    lower = 100 * (filled(0.9)[0] / filled(1)[0] - 1)
    without_loss = rate(rows[0], options=["--cdh", 1])
    assert f"With 0.9, the SCOP of row 2 would change by {lower:.1f} %" in without_loss.err
    assert "the SCOP would be the same" in rate({}).err


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (["--cdh", "98"], "between 0 and 1"),
        (["--cdh", "nan"], "between 0 and 1"),
        (["--cdh", "0.98", "--estimate-cdh"], "Give one of them"),
    ],
)
def test_an_impossible_cdh_is_refused(tmp_path, options, fault):
    answer = heatcost("scop", write_rows(tmp_path / "u.csv", [UNIT]), *options)
    assert answer.code
    assert fault in answer.err


def test_cdc_does_the_same_for_seer(tmp_path):
    unit = {"pdesignc_kw": 10, "poff_w": 0, "pto_w": 0, "psb_w": 0, "pck_w": 0}
    for at in (35, 30, 25, 20):
        unit |= {f"pdc_{at}": 10, f"eer_{at}": 5}
    file = write_rows(tmp_path / "u.csv", [unit])
    assert float(heatcost("seer", file, "--cdc", 1, "--csv").rows[0]["seer"]) == pytest.approx(5)
    default = heatcost("seer", file, "--csv")
    gain = 100 * (5 / float(default.rows[0]["seer"]) - 1)
    assert f"With 1, the SEER of row 2 would change by +{gain:.1f} %" in default.err


def test_each_climate_takes_the_tests_that_it_reaches(rate):
    warmer = {"climate": "Warmer", "tbiv_c": 2, "tol_c": 2, "prated_kw": 4.4}
    without, with_m7 = scops(rate(warmer | {"pdh_m7": "", "cop_m7": ""}, warmer))
    assert without == with_m7
    colder = {"climate": "colder", "tol_c": -22}
    plain, with_m15 = scops(rate(colder, colder | {"pdh_m15": 6.8, "cop_m15": 1.5}))
    assert plain > with_m15


def test_units_in_headers_and_cells_are_converted(rate):
    unit = {name: cell for name, cell in UNIT.items() if name not in ("prated_kw", "pto_w")}
    converted = rate({"Prated [W]": 8000, "PTO [kW]": 0.02, "pdh_2": "4400 W"}, unit=unit)
    assert scops(converted) == pytest.approx(scops(rate({})))


def test_decimal_commas_come_back_as_points(rate, tmp_path):
    clean = rate({"declared_scop": 4.25})
    text = (tmp_path / "u.csv").read_text().replace(",", ";").replace(".", ",")
    (tmp_path / "commas.csv").write_text(text)
    assert heatcost("scop", tmp_path / "commas.csv", "--csv").out == clean.out


def test_a_column_of_the_same_name_is_kept(rate):
    (row,) = rate({"scop": 9}).rows
    assert (row["given_scop"], row["scop"]) == ("9", rate({}).rows[0]["scop"])


def test_seer_for_people(tmp_path):
    unit = {"model": "synthetic", "pdesignc_kw": 10, "poff_w": 9, "pto_w": 0, "psb_w": 100}
    unit |= {"pck_w": 0}
    for at in (35, 30, 25, 20):
        unit |= {f"pdc_{at}": 10, f"eer_{at}": 5, f"cdc_{at}": 1}
    answer = heatcost("seer", write_rows(tmp_path / "u.csv", [{}, {"eer_25": ""}], unit))
    assert [line.split() for line in answer.out.splitlines()] == [
        ["row", "model", "seer", "reason"],
        ["2", "synthetic", f"{6000 / (6000 / 5 + 137.7):.3f}"],
        ["3", "synthetic", "eer_25", "is", "missing"],
    ]


def test_a_missing_column_is_refused(tmp_path):
    unit = {name: cell for name, cell in UNIT.items() if name != "cop_7"}
    answer = heatcost("scop", write_rows(tmp_path / "u.csv", [unit]))
    assert answer.code == 1
    assert "no column 'cop_7'" in answer.err
