"""What `heatcost fit` prints and draws."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from heatcost.cli.printing import notify, print_csv, print_table
from heatcost.costs.cost_model import CostModel, Estimate
from heatcost.costs.model_text import fit_statistics, span
from heatcost.costs.table_fit import TableFit, option_fault
from heatcost.files import write_whole
from heatcost.messages import InputError, readable
from heatcost.quotes.file_settings import FileMapping
from heatcost.reporting.settings import Figures

COLUMNS = [
    *("group", "n", "intercept", "slope", "intercept_low", "intercept_high"),
    *("slope_low", "slope_high", "r_squared"),
]


def mapping_of(**options: object) -> FileMapping:
    """Turn the options on how to read the file into the mapping that a config would give it."""
    try:
        return FileMapping.model_validate({"file": "*", **options})
    except ValidationError as error:
        key, fault = option_fault(error)
        option = key.replace("_", "-").replace("columns", "column")
        raise InputError(f"--{option}: {fault}") from None


def print_fit(fit: TableFit, at: float | None, *, as_csv: bool) -> None:
    """Print each group's fit, and its cost at the size `at`. Warnings go to standard error."""
    notify(*fit.notices, *fit.account)
    fit.require_a_model()
    for group in fit.sources:
        prefix = f"{group}: " if len(fit.sources) > 1 else ""
        notify(*(prefix + text for text in _warnings(fit, group, at)))

    if as_csv:
        rows = [
            {"group": group, "n": source.n} | _numbers(fit.models.get(group), at)
            for group, source in fit.sources.items()
        ]
        print_csv(rows, COLUMNS + list(Estimate._fields if at else []))
        return
    for number, (group, source) in enumerate(fit.sources.items()):
        if number:
            print()
        print_table([("Group", f"{group}, n = {source.n:,}"), *_summary(fit.models.get(group), at)])


def draw_fit(fit: TableFit, title: str, path: Path) -> None:
    """Write the chart of the fits to a PDF, PNG or SVG file."""
    from heatcost.reporting.charts.drawing import render
    from heatcost.reporting.charts.fits import fit_chart

    suffix = path.suffix.lower().removeprefix(".")
    try:
        write_whole(path, render(fit_chart(fit, title), Figures(), [suffix])[suffix])
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None


def _warnings(fit: TableFit, group: str, at: float | None) -> Iterator[str]:
    source, model = fit.sources[group], fit.models.get(group)
    yield from [*source.cautions, *map(str, source.findings)]
    if at and model and not model.covers(at):
        valid = span(model.size_min, model.size_max)
        yield f"Warning: {at:g} is outside the valid range, {valid}."


def _numbers(model: CostModel | None, at: float | None) -> dict[str, Any]:
    if model is None:
        return {}
    level = model.source.level
    costs = model.estimate(at, level)._asdict() if at else {}
    return {
        "intercept": model.intercept,
        "slope": model.slope,
        "r_squared": model.source.r_squared,
        **model.coefficient_intervals(level),
        **{name: float(cost) for name, cost in costs.items()},
    }


def _summary(model: CostModel | None, at: float | None) -> Iterator[tuple[str, str]]:
    if model is None:
        yield "Equation", "none"
        return
    source, numbers = model.source, _numbers(model, at)
    yield from fit_statistics(model, source.level)
    errors = map(_percent, [source.leave_one_out_error, source.power_law_error])
    yield "Leave-one-out error", "{} (a power law: {})".format(*errors)
    yield "Verdict", source.quality
    if at:
        yield f"Cost at {at:g}", f"{readable(numbers['estimate'], 5)} {source.currency}"
        for label, name in [("  of the mean", "mean"), ("  of a new quote", "prediction")]:
            ends = span(numbers[f"{name}_low"], numbers[f"{name}_high"])
            yield label, f"{100 * source.level:g} % interval {ends}"


def _percent(share: float) -> str:
    return "undefined" if math.isnan(share) else f"{share:.1%}"
