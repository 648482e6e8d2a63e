"""Simulate one batch of a sweep's designs, but for those that any earlier job has finished."""

import shutil
from pathlib import Path

from heatcost.economics.indicators.simulated import run_indicators, yearly_energy
from heatcost.economics.result_tables import DESIGN_YEARS
from heatcost.economics.sweeps.designs import SweepPlan, label_of
from heatcost.io.result_table import Row, Tables
from heatcost.stages.simulations import sources_of, stored_name, stored_or_simulated
from heatcost.systems.run import DivergedError
from heatcost.systems.scenarios import Scenario, validated_scenario
from heatcost.systems.simulation import InputFiles, simulate
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import code_hash


def simulate_designs(*, sweep_physics: SweepPlan, batch: int, threads: int) -> Tables:
    """Give the indicators of each design in a batch, or the reason why it has none."""
    sweep, sources, code = sweep_physics, sources_of(), code_hash(Path(__file__))[:16]
    designs = sweep.batch(batch)
    scenarios = {label_of(one): validated_scenario(sweep.settings_of(one)) for one in designs}
    folder = layout.DESIGNS / code
    for of_other_code in set(layout.DESIGNS.glob("*")) - {folder}:
        shutil.rmtree(of_other_code, ignore_errors=True)
    paths = {label: folder / stored_name(one, code) for label, one in scenarios.items()}

    def run(label: str) -> Row:
        return _year(f"{sweep.settings.scenario} with {label}", scenarios[label], sources)

    years = stored_or_simulated(paths, run, threads, "design")
    rows = [{"sweep": sweep.name, "design": label, **year} for label, year in years.items()]
    return Tables({DESIGN_YEARS: rows})


def _year(name: str, scenario: Scenario, sources: InputFiles) -> Row:
    weather = sources.weather(scenario.weather)
    year: Row = {"weather": weather.name, "generated": weather.generated}
    try:
        run = simulate(name, scenario, sources)
    except DivergedError as error:
        return year | {"fault": str(error).removeprefix(f"scenario {name}: ")}
    indicators = {one.kpi: one.value for one in run_indicators(run)}
    year |= {"indicators": indicators, "energy": yearly_energy(run)}
    return year | {"warnings": list(run.warnings)}
