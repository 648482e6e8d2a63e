"""Simulate the scenarios whose physics changed, and keep a summary of each run."""

import logging
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from heatcost.economics.indicators.simulated import summary
from heatcost.economics.result_tables import RUNS, SCENARIOS
from heatcost.files import file_hash, read_sealed, value_hash, write_sealed
from heatcost.io.result_table import Tables
from heatcost.messages import counted
from heatcost.quotes.result_tables import NOTICES
from heatcost.systems.scenarios import Scenario
from heatcost.systems.simulation import InputFiles, simulate
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import code_hash

log = logging.getLogger(__name__)

Summary = dict[str, Any]


def sources_of(root: Path = Path()) -> InputFiles:
    files = layout.MONTHLY_CLIMATE, layout.HOT_WATER_HABITS, layout.WEATHER
    return InputFiles(*(root / path for path in files))


def simulate_scenarios(*, scenarios: Mapping[str, Scenario], threads: int) -> Tables:
    """Give the indicators and the summary of each scenario's year."""
    sources, code = sources_of(), code_hash(Path(__file__))
    paths = {name: layout.RUNS / stored_name(one, code) for name, one in scenarios.items()}

    def run(name: str) -> Summary:
        year = summary(simulate(name, scenarios[name], sources))
        log.info("Simulated %s", name)
        return year

    runs = stored_or_simulated(paths, run, threads, "scenario")
    for path in set(layout.RUNS.glob("*.json")) - set(paths.values()):
        path.unlink()
    return _tables_of(runs)


def stored_name(scenario: Scenario, code: str) -> str:
    """Name the file of a simulated year by the hash of all that the year depends on."""
    read = [*map(file_hash, layout.condition_files(scenario.weather.file))]
    return f"{value_hash([scenario.model_dump(mode='json'), read, code])[:24]}.json"


def stored_or_simulated(
    paths: Mapping[str, Path], run: Callable[[str], Summary], threads: int, noun: str
) -> dict[str, Summary]:
    """Simulate the years that are not stored at their paths, and store each as it ends.

    So a job that is stopped loses no finished year, and one changed scenario re-runs no other.
    """
    years = {path: read_sealed(path) for path in paths.values()}
    missing = {path: name for name, path in paths.items() if not years[path]}
    log.info("Simulating %s of %s", len(missing), counted(len(paths), noun))

    def run_and_store(path: Path) -> None:
        years[path] = run(missing[path])
        write_sealed(path, years[path])

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run_and_store, missing))
    return {name: years[path] for name, path in paths.items()}


def _tables_of(runs: Mapping[str, Summary]) -> Tables:
    notices = dict.fromkeys(notice for run in runs.values() for notice in run["notices"])
    warnings = [
        f"Warning: in scenario {name}, {text}."
        for name, run in runs.items()
        for text in run["warnings"]
    ]
    for warning in warnings:
        log.warning("%s", warning)
    return Tables(
        {
            SCENARIOS: [
                {"scenario": name, "weather": run["weather"], **indicator}
                for name, run in runs.items()
                for indicator in run["indicators"]
            ],
            RUNS: [{"scenario": name, "summary": run} for name, run in runs.items()],
            NOTICES: [{"notice": text} for text in [*notices, *warnings]],
        }
    )
