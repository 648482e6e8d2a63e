"""The papers' parts, alone and beside a user's older copies of the papers' files."""

import json
import re

import pytest
import yaml

from combisystem_runs import CONFIG
from heatcost.economics.pricing.priced_scenario import load_priced
from heatcost.io.settings import merged
from heatcost.io.yaml_file import read_yaml
from heatcost.systems.scenarios import load_scenarios, nested, settings_of
from heatcost.workspace import layout
from heatcost.workspace.config import load_config
from heatcost.workspace.scaffolding import init_study
from helpers import ROOT, Study

PARTS_OF = {
    "trihp.yaml": "trihp_physics_parts.yaml",
    "trihp_pricing.yaml": "trihp_pricing_parts.yaml",
    "combisystem.yaml": "combisystem_parts.yaml",
}


@pytest.fixture
def study(tmp_path):
    init_study(tmp_path, empty=True)
    return Study(tmp_path)


def test_the_manuals_example_is_one_priced_scenario_and_nothing_of_the_paper(study):
    page = (ROOT / "docs" / "scenarios.md").read_text("utf-8")
    study.configure(**yaml.safe_load(re.search(r"include: \[trihp_parts[^`]*", page)[0]))
    config = load_config([study.root / layout.CONFIG])
    ((name, scenario),) = load_scenarios(config).items()
    assert load_priced(config, name, scenario).sizes["boreholes"] == 1000
    assert not config.pricing.comparisons


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("ice_slurry_r744-zurich", "with_gas_cooler"),
        ("dual_source-zurich", "with_dual_source_exchanger"),
        ("air_source-zurich", "with_air_source_unit"),
    ],
)
def test_the_papers_scenarios_buy_what_the_parts_do(name, part):
    own = nested(CONFIG.scenarios[name].items())
    assert own["pricing"] == settings_of(CONFIG, part)["pricing"]


@pytest.mark.parametrize(
    ("file", "part", "edit"),
    [
        ("trihp.yaml", "trihp", {"plant_room_c": "12"}),
        ("trihp_pricing.yaml", "trihp", {"pricing": {"options": {"scada": "yes"}}}),
        ("combisystem.yaml", "combisystem", {"store": {"volume_l": "900"}}),
    ],
)
def test_an_edited_file_that_holds_its_own_parts_still_counts_after_an_upgrade(
    study, file, part, edit
):
    """Before the parts had files of their own, each paper's file held them."""
    folder = study.root / "config"
    study.configure(include=list(PARTS_OF))
    before = load_config([study.root / layout.CONFIG])

    parts, whole = (read_yaml(folder / name, name) for name in (PARTS_OF[file], file))
    whole["include"] = parts.get("include", []) + whole["include"][1:]
    whole["scenario_parts"] = merged(parts["scenario_parts"], {part: edit})
    (folder / file).write_text(yaml.safe_dump(whole, sort_keys=False))
    record = json.loads((folder / "copies.json").read_bytes())
    for path in folder.glob("*_parts.yaml"):
        path.unlink()
        del record["files"][f"config/{path.name}"]
    (folder / "copies.json").write_text(json.dumps(record))

    assert study.call("upgrade").code == 0
    after = load_config([study.root / layout.CONFIG])
    assert after.scenarios == before.scenarios
    assert after.scenario_parts == merged(before.scenario_parts, {part: edit})
