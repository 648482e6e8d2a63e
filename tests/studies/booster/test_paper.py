from dataclasses import replace

import pytest

from heatcost.studies.booster.calibration import calibrate
from heatcost.studies.booster.paper import mended
from heatcost.studies.booster.plant import Plant
from heatcost.studies.booster.reproduction import Reproduction
from heatcost.studies.booster.search import Search
from heatcost.workspace import layout
from heatcost.workspace.config import load_config
from helpers import ROOT

MISPRINTS = {
    *[("alone", "heat_pump_kw"), ("pair", "payback_years"), ("5", "exchanger_kw")],
    *[("9", "annual_cost_eur"), ("9", "annual_saving_eur"), ("14", "benefit_eur_per_kw")],
    *[(str(case), "recovered_pct") for case in range(13, 17)],
    *[("18", "payback_years"), ("22", "payback_years")],
    *[("21", "evaporator_inlet_c"), ("25", "condenser_inlet_c")],
}


@pytest.fixture(scope="module")
def reproduction(printed, paper, calibration):
    searches = {
        name: Search(case, Plant.of(case, calibration.exchanger), calibration.costs, 0.01)
        for name, case in paper.about.cases.items()
    }
    return Reproduction(*mended(printed), calibration, searches)


def test_the_config_has_the_papers_cases(paper):
    assert load_config([ROOT / layout.CONFIG]).booster.cases == paper.about.cases
    assert list(paper.about.cases) == [str(number) for number in range(1, 31)]


def test_the_misprints(printed):
    assert {(one.case, one.column) for one in mended(printed)[1]} == MISPRINTS


@pytest.mark.parametrize(
    "column",
    [
        *("condenser_inlet_c", "evaporator_inlet_c", "evaporator_outlet_c", "exchanger_kw"),
        *("hot_water_kg_per_h", "heat_pump_kw", "annual_cost_eur", "annual_saving_eur"),
    ],
)
def test_a_planted_misprint_is_found_and_mended(printed, column):
    right = printed.results["2"]
    (found,) = mended(replace(printed, results={"2": right | {column: 1.2 * right[column]}}))[1]
    assert (found.column, found.mended) == (column, pytest.approx(right[column], rel=0.01))


def test_the_predicted_cases_take_no_part_in_the_calibration(paper, calibration):
    kept = ["alone", "pair", *map(str, range(1, 13))]
    fewer = calibrate(replace(paper, results={name: paper.results[name] for name in kept}))
    assert repr(fewer) == repr(calibration)


def test_the_investment_line_is_near_an_independent_fit(calibration):
    per_kw, per_plate = (part.pieces[0].scaled(1.21) for part in calibration.costs)
    assert 42.631 * per_kw.slope == pytest.approx(16_200, rel=0.01)
    ends = per_plate.coefficient_intervals(0.95)
    assert 10 < ends["slope_low"] < per_plate.slope < ends["slope_high"] < 25


def test_28_of_30_cases_meet_the_tolerance(reproduction, paper):
    misses = set()
    for name, search in reproduction.searches.items():
        ours, theirs = search.best, paper.results[name]
        benefit = theirs["annual_saving_eur"] - theirs["annual_cost_eur"]
        if (
            abs(ours["heat_pump_kw"] / theirs["heat_pump_kw"] - 1) > 0.05
            or abs(ours["annual_benefit_eur"] - benefit) / search.plant.available_kw > 2
        ):
            misses.add(name)
        assert (reproduction.verdict(name)["status"] == "differs") == (name in misses)
    assert misses == {"20", "24"}


@pytest.mark.parametrize("first", range(1, 29, 4))
def test_the_plates_rise_with_the_hours(reproduction, first):
    plates = [reproduction.searches[str(first + step)].best["plates"] for step in (3, 2, 1, 0)]
    assert plates[0] < plates[1] < plates[2] <= plates[3]
    assert plates[2] < plates[3] or plates[3] == 140


def test_the_pair_beats_the_heat_pump_alone(reproduction):
    alone, pair = reproduction.table_3.values()
    assert [alone["nominal_kw"], pair["nominal_kw"]] == pytest.approx([42.631] * 2, rel=1e-4)
    assert alone["annual_benefit_eur"] == pytest.approx(8622, rel=0.05)
    assert pair["annual_benefit_eur"] == pytest.approx(11_266, rel=0.05)
    assert pair["cop_heat_pump"] < alone["cop_heat_pump"]
    assert pair["cop_total"] > alone["cop_total"]


def test_every_miss_has_a_cause_and_every_item_stands_once(reproduction):
    rows = list(reproduction.comparisons())
    assert len({row.item for row in rows}) == len(rows)
    assert all(row.note for row in rows if row.status == "differs")
    assert sum("mended misprint" in row.note for row in rows) == 5
    roles = {row.item: row.role for row in rows}
    assert roles["Table 5, case 12: benefit"] == "calibrated"
    assert roles["Table 5, case 13: benefit"] == "predicted"
