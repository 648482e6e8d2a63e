"""The kpi command and its options."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Option

from heatcost.cli.options import TABLE_HELP, Csv, Decimal, Sheet, decimal_mark
from heatcost.io.series.roles import ROLES
from heatcost.messages import InputError

app = typer.Typer()

COLUMN_HELP = (
    "Once for each column whose header is not its role; a letter or number also names it. Twice "
    f"for one role, it adds the columns. The roles: {', '.join(ROLES)}. "
    "`load` is all electricity used; `battery` is positive while it charges. With `sensor` and "
    "`value`, the columns of a long table, the flows take the names of its sensors."
)
UNIT_HELP = (
    "Of the columns whose header states none, or of one role: W, kW, kWh/step, kWh_meter and the "
    "like. A minus in front turns the sign. May be repeated."
)


def _by_role(pairs: list[str]) -> dict[str, list[str]]:
    """Group pairs such as `pv=W` by role. A value without a role has an empty one."""
    values: dict[str, list[str]] = {}
    for pair in pairs:
        role, value = map(str.strip, pair.split("=", 1)) if "=" in pair else ("", pair)
        values.setdefault(role.lower(), []).append(value)
    return values


def _columns(pairs: list[str]) -> dict[str, list[str]]:
    columns = _by_role(pairs)
    if "" in columns:
        raise InputError(f"--column takes ROLE=HEADER, as in `--column pv={columns[''][0]}`")
    for role, headers in columns.items():
        if any(headers) and not all(headers):
            raise InputError(f"--column both names a column for {role} and leaves it unread")
    return {role: list(filter(None, headers)) for role, headers in columns.items()}


def _units(pairs: list[str]) -> dict[str, str]:
    units = _by_role(pairs)
    for role, labels in units.items():
        if len(set(labels)) > 1:
            whose = role or "all columns"
            raise InputError(f"--unit is given twice for {whose}: {' and '.join(labels)}")
    return {role: labels[0] for role, labels in units.items()}


@app.command()
def kpi(
    context: typer.Context,
    file: Annotated[Path, Argument(metavar="FILE", help=TABLE_HELP)],
    column: Annotated[list[str] | None, Option(metavar="ROLE=HEADER", help=COLUMN_HELP)] = None,
    unit: Annotated[list[str] | None, Option(metavar="[ROLE=]UNIT", help=UNIT_HELP)] = None,
    timezone: Annotated[
        str | None, Option(metavar="TZ", help="Of local times and months, such as Europe/Zurich.")
    ] = None,
    by: Annotated[Literal["month"] | None, Option(help="Give each month too.")] = None,
    stamp: Annotated[
        Literal["start", "end"] | None, Option(help="Where in its step a row is stamped.")
    ] = None,
    step_minutes: Annotated[
        float | None, Option(help="For how long a row holds at most, where times are irregular.")
    ] = None,
    date_order: Annotated[
        Literal["dmy", "mdy", "ymd"] | None, Option(help="Where dates are ambiguous.")
    ] = None,
    low_price: Annotated[
        float | None, Option(help="Up to it, a price is low. Else the lower quartile.")
    ] = None,
    high_price: Annotated[
        float | None, Option(help="From it, a price is high. Else the upper quartile.")
    ] = None,
    balanced_within_kw: Annotated[
        float | None, Option(help="A net exchange with the grid up to this counts as none.")
    ] = None,
    lowest_spf: Annotated[
        float | None, Option(help="Below it, an SPF is taken for a wrong unit. Default 0.02.")
    ] = None,
    highest_spf: Annotated[
        float | None, Option(help="Above it, an SPF is taken for a wrong unit. Default 20.")
    ] = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    csv: Csv = False,
) -> None:
    """Technical indicators of a time series: all that its columns allow."""
    from heatcost.cli.kpi import print_kpis

    units = _units(unit or [])
    # The other options have the names of their settings.
    options = context.params | {
        "columns": _columns(column or []),
        "unit": units.pop("", None),
        "units": units,
        "decimal": decimal_mark(decimal),
    }
    print_kpis(file, options, by_month=by is not None, as_csv=csv)
