"""What `heatcost fit` prints and draws."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from heatcost.cli.printing import notify, print_csv, print_table, span
from heatcost.costs.cost_model import Estimate
from heatcost.costs.findings import quality_of
from heatcost.costs.single_file import FileFit, GroupFit
from heatcost.files import write_whole
from heatcost.io.units import printed
from heatcost.messages import InputError, place, readable, row_account
from heatcost.quotes.file_settings import FileMapping
from heatcost.reporting.settings import Figures

COLUMNS = [
    *("group", "n", "intercept", "slope", "intercept_low", "intercept_high"),
    *("slope_low", "slope_high", "r_squared"),
]
MOST_ROWS_NAMED = 100


def mapping_of(**options: object) -> FileMapping:
    """Turn the options on how to read the file into the mapping that a config would give it."""
    try:
        return FileMapping.model_validate({"file": "*", **options})
    except ValidationError as error:
        fault = error.errors()[0]
        option = str(fault["loc"][0]).replace("_", "-").replace("columns", "column")
        raise InputError(f"--{option}: {fault['msg'].removeprefix('Value error, ')}") from None


def print_fit(fit: FileFit, file: str, level: float, at: float | None, *, as_csv: bool) -> None:
    notify(*fit.notices, *_account(fit, file))
    if not any(piece.model for group in fit.groups for piece in group.pieces):
        causes = [group.pieces[0].diagnosis.findings[0].finding for group in fit.groups]
        cause = causes[0] if causes else "No row has both a size and a cost."
        raise InputError(f"{file}: {cause[0].lower()}{cause[1:]}")
    for group in fit.groups:
        notify(*_warnings(group, at, f"{group.group}: " if len(fit.groups) > 1 else ""))

    if as_csv:
        columns = COLUMNS + list(Estimate._fields if at else [])
        print_csv([_row(group, level, at) for group in fit.groups], columns)
        return
    for number, group in enumerate(fit.groups):
        if number:
            print()
        print_table(_summary(group, level, at))


def draw_fit(fit: FileFit, title: str, level: float, path: Path) -> None:
    from heatcost.reporting.charts.drawing import render
    from heatcost.reporting.charts.fits import fit_chart

    suffix = path.suffix.lower().removeprefix(".")
    try:
        write_whole(path, render(fit_chart(fit, title, level), Figures(), [suffix])[suffix])
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None


def _account(fit: FileFit, file: str) -> Iterator[str]:
    aside = len(fit.set_aside)
    for row, reason in fit.set_aside.head(MOST_ROWS_NAMED).items():
        yield f"Set aside {place(file, row=row)}: {reason}"
    if aside > MOST_ROWS_NAMED:
        yield f"... and {aside - MOST_ROWS_NAMED:,} more"
    if aside:
        yield row_account(fit.rows_read, fit.rows_read - aside, aside)


def _warnings(group: GroupFit, at: float | None, prefix: str) -> Iterator[str]:
    (piece,) = group.pieces
    if group.synthetic:
        yield f"{prefix}This fit rests on synthetic rows."
    for finding in piece.diagnosis.findings:
        kind = {"poor": "Warning, poor fit", "doubtful": "Warning", "note": "Note"}[
            finding.severity
        ]
        yield f"{prefix}{kind}: {finding.finding} {finding.advice}"
    if at and piece.model and not piece.model.covers(at):
        valid = span(piece.model.size_min, piece.model.size_max)
        yield f"{prefix}Warning: {at:g} is outside the valid range, {valid}."


def _row(group: GroupFit, level: float, at: float | None) -> dict[str, Any]:
    (piece,) = group.pieces
    row = {"group": group.group, "n": len(piece.points), "r_squared": piece.r_squared}
    if line := piece.model:
        row |= {"intercept": line.intercept, "slope": line.slope}
        row |= line.coefficient_intervals(level)
        if at:
            row |= {name: float(cost) for name, cost in line.estimate(at, level)._asdict().items()}
    return row


def _summary(group: GroupFit, level: float, at: float | None) -> Iterator[tuple[str, str]]:
    (piece,) = group.pieces
    row, line, diagnosis = _row(group, level, at), piece.model, piece.diagnosis
    yield "Group", f"{group.group}, n = {row['n']:,}"
    if line is None:
        yield "Equation", "none"
        return

    def interval(name: str) -> str:
        return f"{100 * level:g} % interval {span(row[f'{name}_low'], row[f'{name}_high'])}"

    def percent(share: float) -> str:
        return "undefined" if math.isnan(share) else f"{share:.1%}"

    yield "Equation", line.equation(group.money, group.size_unit)
    for name in ("slope",) if line.form == "per_unit" else ("intercept", "slope"):
        yield name.capitalize(), f"{readable(row[name], 5)}, {interval(name)}"
    yield "Valid range", f"{span(line.size_min, line.size_max)} {printed(group.size_unit)}"
    yield "R²", readable(piece.r_squared)
    errors = percent(diagnosis.leave_one_out_error), percent(diagnosis.power_law_error)
    yield "Leave-one-out error", "{} (a power law: {})".format(*errors)
    yield "Verdict", quality_of(diagnosis.findings)
    if at:
        yield f"Cost at {at:g}", f"{readable(row['estimate'], 5)} {group.money}"
        yield "  of the mean", interval("mean")
        yield "  of a new quote", interval("prediction")
