"""The `simulate` command and its options."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from heatcost.cli.options import Csv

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
    from heatcost.cli.simulating import print_simulation

    print_simulation(scenario, weather, changes or [], series, series_minutes, as_csv=csv)
