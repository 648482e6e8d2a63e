"""Simulate one batch of a sweep's designs, but for those that any earlier job has finished."""

import shutil
from pathlib import Path
from typing import Any

from heatcost.economics.indicators.simulated import run_indicators, yearly_energy
from heatcost.economics.result_tables import DESIGN_YEARS
from heatcost.economics.sweeps.batches import SweepPhysics
from heatcost.economics.sweeps.designs import label_of
from heatcost.io.result_table import Tables
from heatcost.stages.simulations import sources_of, stored_name, stored_or_simulated
from heatcost.systems.inputs import InputFiles
from heatcost.systems.run import DivergedError
from heatcost.systems.scenarios import Scenario, validated_scenario
from heatcost.systems.simulation import simulate
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import code_hash

Year = dict[str, Any]


def simulate_designs(*, sweep_physics: SweepPhysics, batch: int, threads: int) -> Tables:
    """Give the indicators of each design in a batch, or the reason why it has none."""
    sweep, sources, code = sweep_physics, sources_of(), code_hash(Path(__file__))[:16]
    scenarios = {
        label_of(one): validated_scenario(sweep.grid.settings_of(one)) for one in sweep.batch(batch)
    }
    folder = layout.DESIGNS / code
    for of_other_code in set(layout.DESIGNS.glob("*")) - {folder}:
        shutil.rmtree(of_other_code, ignore_errors=True)
    paths = {label: folder / stored_name(one, code) for label, one in scenarios.items()}

    def run(label: str) -> Year:
        return _year(f"{sweep.scenario} with {label}", scenarios[label], sources)

    years = stored_or_simulated(paths, run, threads, "design")
    rows = [{"sweep": sweep.sweep, "design": label, **year} for label, year in years.items()]
    return Tables({DESIGN_YEARS: rows})


def _year(name: str, scenario: Scenario, sources: InputFiles) -> Year:
    weather = sources.weather(scenario.weather)
    year: Year = {"weather": weather.name, "generated": weather.generated}
    try:
        run = simulate(name, scenario, sources)
    except DivergedError as error:
        return year | {
            "indicators": {},
            "energy": {},
            "warnings": [],
            "fault": str(error).removeprefix(f"scenario {name}: "),
        }
    indicators = {one.kpi: one.value for one in run_indicators(run)}
    year |= {"indicators": indicators, "energy": yearly_energy(run)}
    return year | {"fault": "", "warnings": list(run.warnings)}
