"""Simulate the scenarios whose physics changed, and keep a summary of each run."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from heatcost.economics.indicators.simulated import summary
from heatcost.files import file_hash, read_sealed, value_hash, write_sealed
from heatcost.messages import counted
from heatcost.stages.job import log
from heatcost.stages.outcome import Outcome
from heatcost.systems.inputs import InputFiles
from heatcost.systems.scenarios import Scenario, validated_scenario
from heatcost.systems.simulation import simulate
from heatcost.workspace import layout
from heatcost.workspace.parts.simulation import files_of

Summary = dict[str, Any]


def sources_of(root: Path = Path()) -> InputFiles:
    files = layout.MONTHLY_CLIMATE, layout.HOT_WATER_HABITS, layout.WEATHER
    return InputFiles(*(root / path for path in files))


def simulate_scenarios(settings: Mapping[str, Any], threads: int) -> dict[str, Summary]:
    """Each run is stored as it ends, under the hash of all that it depends on."""
    scenarios = {name: validated_scenario(one) for name, one in settings["scenarios"]}
    paths = {name: _path_of(one, settings["physics_code"]) for name, one in scenarios.items()}
    summaries = {path: read_sealed(path) for path in paths.values()}
    to_run = {path: name for name, path in paths.items() if not summaries[path]}
    sources = sources_of()
    log.info("Simulating %s of %s", len(to_run), counted(len(scenarios), "scenario"))

    def run(path: Path) -> None:
        name = to_run[path]
        summaries[path] = summary(simulate(name, scenarios[name], sources))
        write_sealed(path, summaries[path])
        log.info("Simulated %s", name)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run, to_run))
    for path in set(layout.RUNS.glob("*.json")) - summaries.keys():
        path.unlink()
    return {name: summaries[path] for name, path in paths.items()}


def outcome_of(summaries: Mapping[str, Summary]) -> Outcome:
    rows = [
        {"scenario": name, "weather": run["weather"], **indicator}
        for name, run in summaries.items()
        for indicator in run["indicators"]
    ]
    notices = (notice for run in summaries.values() for notice in run["notices"])
    warnings = [
        f"Warning: in scenario {name}, {text}."
        for name, run in summaries.items()
        for text in run["warnings"]
    ]
    for warning in warnings:
        log.warning("%s", warning)
    return Outcome(scenarios=rows, notices=[*dict.fromkeys(notices), *warnings])


def _path_of(scenario: Scenario, code: str) -> Path:
    origin = [scenario.model_dump(mode="json"), [*map(file_hash, files_of(scenario))], code]
    return layout.RUNS / f"{value_hash(origin)[:24]}.json"
