"""The `simulate` command and its options."""

import warnings
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from heatcost.bundle import BUNDLE
from heatcost.cli.options import Csv
from heatcost.messages import InputError

app = typer.Typer()


@app.command()
def simulate(
    scenario: Annotated[str, Argument(help="A name from `heatcost list`.")],
    weather: Annotated[
        Path | None, Option(metavar="FILE", help="An EPW, TMY2, PVGIS or DWD year to use.")
    ] = None,
    changes: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY=VALUE", help="As in store.volume_l=900. May be repeated."),
    ] = None,
    series: Annotated[
        Path | None, Option(metavar="OUT", help="Write the time series as CSV, for `heatcost kpi`.")
    ] = None,
    series_minutes: Annotated[
        int, Option(min=1, max=60, metavar="N", help="The length of that file's rows.")
    ] = 60,
    csv: Csv = False,
) -> None:
    """Simulate a year of a scenario, and give its indicators."""
    from heatcost.cli.printing import notify, print_indicators
    from heatcost.io.writing import write_csv
    from heatcost.simulated_scenario import SimulationWarning
    from heatcost.study import Study, open_study
    from heatcost.systems.scenarios import parse_changes

    try:
        study = open_study()
    except InputError:
        study = Study(BUNDLE)
        notify("This folder is in no study, so the scenario is that of the embedded one.")
    with warnings.catch_warnings(action="ignore", category=SimulationWarning):
        result = study.simulate(
            scenario, parse_changes(changes or []), weather=weather, series_minutes=series_minutes
        )
    notify(*result.notices, *(f"Warning: {warning}." for warning in result.warnings))
    if series:
        table = result.series.reset_index()
        try:
            write_csv(table.assign(time=table["time"].dt.strftime("%Y-%m-%d %H:%M")), series)
        except OSError as error:
            raise InputError(f"{series}: cannot be written ({error.strerror})") from None
    print_indicators(result.details, as_csv=csv)
