"""Two simulated and priced systems, through the real commands. Only the tables are made."""

import contextlib

import pytest
import yaml

from heatcost.workspace.scaffolding import init_study
from helpers import Study, heatcost, write_quotes
from priced_study import BOREHOLE, DUAL, GROUND, SPANISH_BOREHOLES

TABLES = "results/tables/changes.csv"


@pytest.fixture(scope="module")
def priced(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("priced"))
    init_study(study.root, empty=True)
    for name in ("trihp.yaml", "trihp_pricing.yaml"):
        path = study.root / "config" / name
        config = yaml.safe_load(path.read_text("utf-8"))
        config["scenarios"] = {k: v for k, v in config["scenarios"].items() if k in (DUAL, GROUND)}
        path.write_text(yaml.safe_dump(config), "utf-8")
    pricing = {"comparisons": [{"scenario": DUAL, "reference": GROUND}], "draws": 1000}
    study.configure(include=["trihp.yaml", "trihp_pricing.yaml"], pricing=pricing)
    study.configure(blending={"rules": [SPANISH_BOREHOLES]})
    study.run(TABLES)
    return study


def simulated(study, *changes):
    with contextlib.chdir(study.root):
        answer = heatcost("simulate", DUAL, "--csv", *(f"--set={one}" for one in changes))
    assert answer.code == 0, answer.err
    return {row["kpi"]: row["value"] for row in answer.rows}


def test_simulate_prints_what_the_table_has_and_follows_its_changes(priced):
    rows = [row for row in priced.table("scenarios") if row["scenario"] == DUAL]
    printed = simulated(priced)
    assert {"investment_eur", "cost_of_energy", "npv", "irr", "roi", "tewi_kg"} <= printed.keys()
    assert printed == {row["kpi"]: row["value"] for row in rows}
    assert all("generated" in row["weather"].lower() for row in rows)

    changed = simulated(priced, "battery.capacity_kwh=0", "pricing.options.exchanger=second")
    bill = {row["line"]: row for row in priced.table("bills") if row["scenario"] == DUAL}
    cheaper = float(bill["battery"]["cost"]) + 0.35 * float(bill["first_exchanger"]["cost"])
    expected = float(printed["investment_eur"]) - cheaper
    assert float(changed["investment_eur"]) == pytest.approx(expected)


def test_one_borehole_quote_moves_the_comparison_and_no_simulation_runs(priced):
    priced.configure(plotted_scenarios=[])
    priced.run()  # A release needs the manifest of a whole run.
    assert priced.call("release", "before").code == 0
    quote = BOREHOLE | {"quote_id": "deep", "size": 3000, "price": 220_000}
    write_quotes(priced.quotes / "offers.csv", [quote])
    rules = priced.run(TABLES)
    assert "price_scenarios" in rules
    assert "simulate_scenarios" not in rules

    changes = {row["item"]: row for row in priced.table("changes")}
    moved = changes[f"comparisons {DUAL} {GROUND} investment_saving: p50"]
    assert float(moved["after"]) > float(moved["before"]) + 0.01
    assert {row["cause"] for row in changes.values()} == {"quote deep added"}
    assert not any("electricity_kwh" in item or "tewi" in item for item in changes)
