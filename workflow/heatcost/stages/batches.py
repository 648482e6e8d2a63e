"""Simulate one batch of a sweep's designs, but for those that any earlier job has finished."""

import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any

from heatcost.economics.indicators.simulated import run_indicators
from heatcost.economics.sweeps.designs import Grid, label_of
from heatcost.files import file_hash, read_sealed, value_hash, write_sealed
from heatcost.messages import counted
from heatcost.stages.job import log
from heatcost.stages.simulations import sources_of
from heatcost.systems.inputs import InputFiles
from heatcost.systems.run import DivergedError
from heatcost.systems.scenarios import Scenario, validated_scenario
from heatcost.systems.simulation import simulate
from heatcost.workspace import layout
from heatcost.workspace.parts.simulation import files_of

Year = dict[str, Any]


def simulate_batch(settings: Mapping[str, Any], threads: int) -> dict[str, Year]:
    """Each design's year by its label. It is stored as it ends, under the hash of its inputs."""
    grid, folder = Grid.from_record(settings["grid"]), layout.DESIGNS / settings["physics_code"]
    # Designs are dealt out in turn, which spreads slow ones, and those of a widened sweep, evenly.
    designs = islice(grid, settings["batch"] - 1, None, settings["batches"])
    scenarios = {label_of(one): validated_scenario(grid.settings_of(one)) for one in designs}
    paths = {label: folder / _file_name(one) for label, one in scenarios.items()}
    years = {path: read_sealed(path) for path in paths.values()}
    to_run = {path: label for label, path in paths.items() if not years[path]}
    log.info("Simulating %s of %s", len(to_run), counted(len(scenarios), "design"))
    sources = sources_of()

    def run(path: Path) -> None:
        label = to_run[path]
        years[path] = _year(f"{settings['scenario']} with {label}", scenarios[label], sources)
        write_sealed(path, years[path])

    for of_other_code in set(layout.DESIGNS.glob("*")) - {folder}:
        shutil.rmtree(of_other_code, ignore_errors=True)
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run, to_run))
    return {label: years[path] for label, path in paths.items()}


def _year(name: str, scenario: Scenario, sources: InputFiles) -> Year:
    weather = sources.weather(scenario.weather)
    year: Year = {"weather": weather.name, "generated": weather.generated}
    try:
        run = simulate(name, scenario, sources)
    except DivergedError as error:
        return year | {"indicators": {}, "fault": str(error).removeprefix(f"scenario {name}: ")}
    indicators = {one.kpi: one.value for one in run_indicators(run)}
    return year | {"indicators": indicators, "fault": "", "warnings": list(run.warnings)}


def _file_name(scenario: Scenario) -> str:
    read = [*map(file_hash, files_of(scenario))]
    return f"{value_hash([scenario.model_dump(mode='json'), read])[:24]}.json"
