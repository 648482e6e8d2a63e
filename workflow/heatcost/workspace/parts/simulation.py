"""What the simulations depend on: their physics, and nothing of money."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from heatcost.bundle import PACKAGE
from heatcost.messages import InputError
from heatcost.systems.scenarios import Scenario
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import code_hash
from heatcost.workspace.parts import Need


def needs(scenarios: Mapping[str, Scenario]) -> Iterator[Need]:
    if not scenarios:
        return
    for name, scenario in scenarios.items():
        if scenario.weather.file and not (path := layout.WEATHER / scenario.weather.file).is_file():
            raise InputError(f"scenario {name}: weather.file: there is no file {path}")
    files = {path for scenario in scenarios.values() for path in files_of(scenario)}
    settings = {
        "scenarios": [[name, one.model_dump(mode="json")] for name, one in scenarios.items()],
        "physics_code": code_hash(PACKAGE / "stages" / "simulations.py"),
    }
    yield Need("simulate_scenarios", "", sorted(files), settings)


def files_of(scenario: Scenario) -> list[Path]:
    file = scenario.weather.file
    return [layout.WEATHER / file if file else layout.MONTHLY_CLIMATE, layout.HOT_WATER_HABITS]
