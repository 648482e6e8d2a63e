"""What `heatcost simulate` prints and writes."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from heatcost.bundle import BUNDLE
from heatcost.cli.printing import notify, print_indicators
from heatcost.io.writing import write_csv
from heatcost.messages import InputError
from heatcost.simulated_scenario import SimulationWarning
from heatcost.study import Study, open_study
from heatcost.systems.scenarios import parse_changes


def print_simulation(
    name: str,
    weather: Path | None,
    assignments: Sequence[str],
    series: Path | None,
    series_minutes: int,
    *,
    as_csv: bool,
) -> None:
    """Simulate a scenario of the study around the working directory, and print its indicators."""
    try:
        study = open_study()
    except InputError:
        study = Study(BUNDLE)
        notify("This folder is in no study, so the scenario is that of the embedded one.")
    with warnings.catch_warnings(action="ignore", category=SimulationWarning):
        result = study.simulate(
            name, parse_changes(assignments), weather=weather, series_minutes=series_minutes
        )
    notify(*result.notices, *(f"Warning: {warning}." for warning in result.warnings))
    if series:
        table = result.series.reset_index()
        try:
            write_csv(table.assign(time=table["time"].dt.strftime("%Y-%m-%d %H:%M")), series)
        except OSError as error:
            raise InputError(f"{series}: cannot be written ({error.strerror})") from None
    print_indicators(result.details, as_csv=as_csv)
