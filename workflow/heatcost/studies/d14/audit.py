"""Set the deliverable's lines against its text and against themselves, and list its figures."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import pairwise
from typing import Annotated

from pydantic import StringConstraints

from heatcost.costs.catalogue import load_catalogue
from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.settings import Published
from heatcost.io.result_table import Tables
from heatcost.io.setting_types import Positive, Section, Text
from heatcost.io.settings import read_model
from heatcost.messages import readable
from heatcost.quotes.money_settings import Money
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.stages.intake import study_converter
from heatcost.studies.d14 import D14, FIGURE_LIST, PAPER
from heatcost.studies.reproduction import Comparison
from heatcost.studies.statements import check_statements

# Rounded coefficients alone make pieces miss each other by about this share.
JUMP_TOLERANCE = 0.001
NO_POINTS = "Copied. The source publishes no points, so it cannot be refitted"


class FigureEntry(Section):
    number: Annotated[str, StringConstraints(pattern=r"^\d+(\.\d+)*$")]
    title: Text
    subjects: list[Annotated[str, StringConstraints(pattern=r"^\S+ \S+ \S+$")]]
    sizes: tuple[Positive, Positive] | None = None
    specific: bool = False


class _FigureList(Section):
    figures: list[FigureEntry]


def audit_d14(
    *, d14: D14 | None, published: Published, money: Money, size_units: Mapping[str, str]
) -> Tables:
    """Give the deliverable's rows of `reproduction.csv`, and the list of its cost figures."""
    correlations, statements, figures = (d14 or D14()).paths
    catalogue = load_catalogue([correlations], published, size_units, study_converter(money))
    lines = [one for one in catalogue if one.source.startswith(PAPER.citation)]
    comparisons = [
        *_audit_lines(lines),
        *check_statements(PAPER.label, statements, lines),
        *_copied_values(lines),
    ]
    entries = [
        one.model_dump() | {"name": "d14_figure_" + one.number.replace(".", "_")}
        for one in read_model(_FigureList, figures).figures
    ]
    return Tables({REPRODUCTION: list(map(asdict, comparisons)), FIGURE_LIST: entries})


def _copied_values(catalogue: Sequence[Correlation]) -> Iterator[Comparison]:
    """List each coefficient, with nothing computed beside it: a copy proves nothing."""
    for entry in catalogue:
        line, money = entry.model, entry.currency
        per_unit = f"{money}/{entry.size_unit}"
        values = {
            "linear": {"intercept": (line.intercept, money), "slope": (line.slope, per_unit)},
            "specific": {
                "intercept": (line.intercept, per_unit),
                "slope": (line.slope, f"{per_unit}2"),
            },
            "per_unit": {"price": (line.range_low if line.is_range else line.slope, per_unit)},
        }[line.form]
        for name, (value, unit) in values.items():
            yield Comparison(
                *(PAPER.label, f"{_name(entry)}: {name}", unit, "input", "no_data", NO_POINTS),
                published=value,
                published_up_to=line.range_high,
            )


def _audit_lines(catalogue: Sequence[Correlation]) -> Iterator[Comparison]:
    """Find the peaks, jumps and costs below zero that the source does not mention."""
    findings = [finding for entry in catalogue for finding in _oddities(entry)]
    for pieces in by_curve(catalogue).values():
        findings += [finding for pair in pairwise(pieces) for finding in _jump(*pair)]
    for item, value, unit, note in findings:
        yield Comparison(PAPER.label, item, unit, "predicted", "no_data", note, computed=value)


def _name(entry: Correlation) -> str:
    return f"{entry.equation} ({entry.correlation})" if entry.equation else entry.correlation


def _oddities(entry: Correlation) -> Iterator[tuple[str, float, str, str]]:
    line, name, unit, money = entry.model, _name(entry), entry.size_unit, entry.currency
    if line.form == "specific" and line.slope < 0:
        peak = -line.intercept / (2 * line.slope)
        if line.size_min < peak < line.size_max:
            top, end = float(line.cost(peak)), float(line.cost(line.size_max))
            note = (
                f"The total peaks at {readable(peak, 3)} {unit} with {readable(top)} {money}, and "
                f"falls to {readable(end)} {money} at {readable(line.size_max)} {unit}"
            )
            yield f"{name}: highest total", top, money, note
    if line.form == "linear" and line.intercept < 0 < line.slope:
        root = -line.intercept / line.slope
        where = "inside" if line.covers(root) else "outside"
        note = f"Negative below {readable(root, 3)} {unit}, which is {where} its valid range"
        yield f"{name}: size at zero cost", root, unit, note
    if line.form != "per_unit" and math.isfinite(entry.n) and entry.n <= 2:
        note = "Two points only: the line passes through both and can have no interval"
        yield f"{name}: degrees of freedom", entry.n - 2, "-", note


def _jump(lower: Correlation, upper: Correlation) -> Iterator[tuple[str, float, str, str]]:
    size, money = lower.model.size_max, lower.currency
    below, above = float(lower.model.cost(size)), float(upper.model.cost(size))
    if size == upper.model.size_min and not math.isclose(below, above, rel_tol=JUMP_TOLERANCE):
        note = (
            f"The total {'jumps' if above > below else 'drops'} from {readable(below)} to "
            f"{readable(above)} {money} at {readable(size)} {lower.size_unit}"
        )
        name = f"{lower.equation}, {upper.equation} ({lower.curve})".removeprefix(",  ")
        yield f"{name}: step at the break", above - below, money, note
