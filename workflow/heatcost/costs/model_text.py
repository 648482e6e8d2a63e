"""A cost model in words: its equation, its summary, and the warnings that go with an estimate."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.units import printed
from heatcost.messages import counted, listing, readable

if TYPE_CHECKING:
    from heatcost.costs.cost_model import CostModel

NOT_STATED = "not stated"
MOST_SIZES_NAMED = 3


def equation(model: CostModel, money: str, size_unit: str) -> str:
    """Write a model as `cost = 5,696 EUR + 410 EUR/kW × size`. Either unit may be empty."""
    unit = printed(size_unit)
    per_unit = f"{money}/{unit}" if money and unit else ""
    if model.is_range:
        low, high = readable(model.range_low), readable(model.range_high)
        return f"cost = {low} to {high} {per_unit}".strip() + " × size"
    slope = f"{'−' if model.slope < 0 else '+'} {readable(abs(model.slope))}"
    intercept = readable(model.intercept, 5 if model.intercept == round(model.intercept, 1) else 4)
    text = {
        "linear": f"cost = {intercept} {money} {slope} {per_unit} × size",
        "specific": f"cost / size = ({intercept} {slope} × size) {per_unit}",
        "per_unit": f"cost = {readable(model.slope)} {per_unit} × size",
    }[model.form]
    if model.form == "linear" and model.slope == 0:
        text = f"cost = {intercept} {money}"
    return " ".join(text.replace("= -", "= −").split())


def formula(model: CostModel, *, specific: bool = False) -> str:
    """Write the right side of the equation without units, for the total or the specific cost."""
    right = equation(model, "", "").split(" = ")[1]
    if not specific:
        return f"{right} × size" if model.form == "specific" else right
    if model.form == "specific":
        return right.strip("()")
    terms = right.removesuffix(" × size").split(" ")
    return " ".join([terms[0], "/ size", *terms[1:]] if model.form == "linear" else terms)


def span(low: float, high: float, *, digits: int = 5) -> str:
    """Write an interval as `1,200 to 1,800`."""
    if math.isnan(low):
        return "undefined"
    return f"{readable(low, digits)} to {readable(high, digits)}"


def valid_range(model: CostModel, size_unit: str, *, digits: int = 4) -> str:
    """Write the valid range as `10 to 50 kW`."""
    if math.isnan(model.size_min):
        return NOT_STATED
    return f"{span(model.size_min, model.size_max, digits=digits)} {printed(size_unit)}".strip()


def fit_statistics(model: CostModel, level: float) -> Iterator[tuple[str, str]]:
    """Yield the label and text of the equation, each coefficient, the valid range and R²."""
    source, ends = model.source, model.coefficient_intervals(level)
    yield "Equation", equation(model, source.currency, source.size_unit)
    for name in () if model.is_range else model.terms:
        interval = f"{100 * level:g} % interval {span(ends[f'{name}_low'], ends[f'{name}_high'])}"
        yield name.capitalize(), f"{readable(getattr(model, name), 5)}, {interval}"
    yield "Valid range", valid_range(model, source.size_unit, digits=5)
    yield "R²", readable(source.r_squared)


def summary(model: CostModel) -> str:
    """Describe a model in a few lines, with its findings and the rows that were set aside."""
    if model.pieces:
        return "\n\n".join(map(summary, model.pieces))
    source = model.source
    origin = "; ".join(filter(None, [source.basis, source.citation, source.money]))
    rows = [*fit_statistics(model, source.level), ("n", readable(source.n))]
    rows = [(label, text) for label, text in rows if text != "undefined"]
    rows += [("Verdict", source.quality)] if source.quality else []
    if count := len(source.set_aside):
        rows += [("Set aside", f"{counted(count, 'row')}; see `.source.set_aside`")]
    lines = [f"{label:<11}  {text}" for label, text in rows]
    lines += [*source.cautions, *map(str, source.findings)]
    title = " ".join(filter(None, ["CostModel", source.name, origin and f"({origin})"]))
    return "\n  ".join([title, *lines])


def no_cost(piece: CostModel, size: float) -> str:
    """Say that the estimate at a size is zero or less."""
    source = piece.source
    return (
        f"{source.name} gives {readable(float(piece.cost(size)))} {source.currency} at {size:g} "
        f"{printed(source.size_unit)}, which is no cost. The size is "
        f"{'inside' if piece.covers(size) else 'outside'} its valid range, "
        f"{valid_range(piece, source.size_unit)}"
    )


def estimate_warnings(curve: CostModel, piece: CostModel, sizes: Floats) -> Iterator[str]:
    """Yield what a user must know of the estimates that one piece of a curve gives at `sizes`."""
    source, sizes = piece.source, np.unique(sizes)
    unit, valid = printed(source.size_unit), valid_range(piece, source.size_unit)
    if outside := [f"{size:g}" for size in sizes if not piece.covers(size)]:
        named = f"{listing(outside, MOST_SIZES_NAMED)} {unit}".strip()
        verb = "is" if len(outside) == 1 else "are"
        yield f"Warning: {named} {verb} outside the valid range, {valid}."
    elif valid == NOT_STATED and source.basis == "published":
        yield "The source states no valid range."
    for other in (one for one in curve.pieces if one is not piece):
        for size in filter(other.covers, sizes):
            cost = f"{readable(float(other.cost(size)))} {source.currency}"
            yield f"{size:g} {unit} is on a break: {other.source.name} gives {cost}."
    if source.money != curve.source.money:
        yield f"Warning: {source.name} is in {source.money}, unlike the first piece of its curve."
    yield from source.cautions
