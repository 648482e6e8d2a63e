"""The published lines set against themselves: peaks, jumps and costs below zero."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from heatcost.costs.correlation import Correlation, by_curve
from heatcost.messages import readable
from heatcost.studies.reproduction import Comparison

# Rounded coefficients alone make pieces miss each other by about this share.
JUMP_TOLERANCE = 0.001
NO_POINTS = "Copied. The source publishes no points, so it cannot be refitted"


def copied_values(study: str, catalogue: Sequence[Correlation]) -> Iterator[Comparison]:
    """Each coefficient, with nothing computed beside it: a copy proves nothing."""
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
                *(study, f"{_name(entry)}: {name}", unit, "input", "no_data", NO_POINTS),
                published=value,
                published_up_to=line.range_high,
            )


def audit_lines(study: str, catalogue: Sequence[Correlation]) -> Iterator[Comparison]:
    """What the equations do that their source does not mention, and a user should know."""
    findings = [finding for entry in catalogue for finding in _oddities(entry)]
    for pieces in by_curve(catalogue).values():
        findings += [finding for pair in pairwise(pieces) for finding in _jump(*pair)]
    for item, value, unit, note in findings:
        yield Comparison(study, item, unit, "predicted", "no_data", note, computed=value)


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
