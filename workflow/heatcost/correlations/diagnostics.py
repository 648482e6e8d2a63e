"""What is wrong with a fit, what to do about it, and the verdict."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from heatcost.config.schema import Thresholds
from heatcost.correlations import influence
from heatcost.correlations.regression import Regression, explained_share
from heatcost.messages import counted, listing, readable

Severity = Literal["note", "doubtful", "poor"]
PointName = Callable[[int], str]

# A power law is worth a mention when its error is below this share of the line's.
CLEARLY_BETTER = 0.8
MOST_POINTS_NAMED = 5
NOUN = re.compile(r"(?<= )quote(?=s?\b(?![-_]))")


@dataclass(frozen=True)
class Finding:
    check: str
    severity: Severity
    finding: str
    advice: str


@dataclass(frozen=True)
class Diagnosis:
    """`flags` holds `outlier`, `influential` or both, by the position of the point."""

    findings: list[Finding]
    flags: dict[int, str]
    leave_one_out_error: float
    power_law_error: float


def quality_of(findings: list[Finding]) -> str:
    severities = {finding.severity for finding in findings}
    return next((worst for worst in ("poor", "doubtful") if worst in severities), "sound")


def diagnose(
    fit: Regression, level: float, limits: Thresholds, name_of: PointName, noun: str = "quote"
) -> Diagnosis:
    """Check a fit whose points are each a `noun`. Flagged points stay in it."""
    error, power_error = influence.leave_one_out_error(fit), influence.power_law_error(fit)
    findings = [*_enough_points(fit, limits), *_shape(fit, level), *_width(fit, level, limits)]
    findings += _accuracy(fit, error, power_error, limits)
    flags: dict[int, str] = {}
    if fit.line.degrees_of_freedom >= 2 and not fit.is_exact:
        outliers = influence.outliers(fit, limits.significance)
        influential = influence.influential_points(fit)
        findings += _odd_points(fit, outliers, influential, name_of)
        findings += _scatter(fit, limits)
        flags = dict.fromkeys(outliers.tolist(), "outlier")
        for point in influential.tolist():
            flags[point] = "outlier, influential" if point in flags else "influential"
    worded = [
        replace(one, finding=NOUN.sub(noun, one.finding), advice=NOUN.sub(noun, one.advice))
        for one in findings
    ]
    return Diagnosis(worded, flags, error, power_error)


def _enough_points(fit: Regression, limits: Thresholds) -> Iterator[Finding]:
    quotes = counted(len(fit.sizes), "quote")
    more = f"Get at least {limits.min_quotes}, spread over the sizes that you need."
    if fit.line.degrees_of_freedom < 1:
        text = f"With {quotes} the line is fixed and no scatter is left: intervals are undefined."
        yield Finding("too_few", "poor", text, more)
    elif not fit.line.has_intervals:
        text = f"These points leave the intervals of the method `{fit.choice.method}` undefined."
        yield Finding("no_intervals", "poor", text, "Use the method `ols`, or get more quotes.")
    elif len(fit.sizes) < limits.min_quotes:
        yield Finding("too_few", "doubtful", f"Only {quotes}: too few to check the line.", more)
    if fit.line.degrees_of_freedom >= 1 and fit.is_exact:
        text = "The quotes lie exactly on the line, so the intervals have no width."
        yield Finding("exact", "doubtful", text, "Check that they are not from one price formula.")


def _shape(fit: Regression, level: float) -> Iterator[Finding]:
    line = fit.line
    low, high = (line.coefficient_intervals(level)[end] for end in ("slope_low", "slope_high"))
    if line.form != "per_unit" and low <= 0 <= high:
        text = f"The slope may be zero: its interval runs from {readable(low)} to {readable(high)}."
        if line.form == "specific":
            yield Finding("zero_slope", "note", text, "A constant price (`per_unit`) may do.")
        else:
            advice = "Get quotes over a wider range of sizes before you rely on the slope."
            yield Finding("zero_slope", "poor", text, advice)
    estimate = line.estimate(np.linspace(line.size_min, line.size_max, 200), level)
    costs = estimate.estimate
    if costs.min() <= 0:
        text = "The line gives a cost of zero or less within its own range."
        yield Finding("not_positive", "poor", text, "Use the method `weighted`, or state a break.")
    elif (np.diff(costs) < -1e-9 * costs.max()).any():
        text = "The total cost falls with size within the line's own range."
        advice = "Check the quotes' scope and units, or use another form."
        yield Finding("falling", "poor", text, advice)
    elif (estimate.prediction_low < 0).any():
        text = "At some sizes the interval of a new quote reaches below zero."
        advice = "Read its lower end there as unknown."
        yield Finding("interval_below_zero", "note", text, advice)


def _width(fit: Regression, level: float, limits: Thresholds) -> Iterator[Finding]:
    middle = (fit.line.size_min + fit.line.size_max) / 2
    estimate = fit.line.estimate(middle, level)
    if (
        estimate.estimate > 0
        and (share := estimate.mean_high / estimate.estimate - 1) > limits.max_interval
    ):
        text = f"Even the mean cost is known only to ±{share:.0%} at the size {readable(middle)}."
        yield Finding("wide_interval", "doubtful", text, "Get more quotes, above all at the ends.")


def _accuracy(
    fit: Regression, error: float, power_error: float, limits: Thresholds
) -> Iterator[Finding]:
    # A flat specific cost has an R² near zero however good it is, so judge the total.
    linear = fit.line.form == "linear"
    share = fit.r_squared if linear else explained_share(fit.costs, fit.line.cost(fit.sizes))
    split = "Something other than size drives these prices: split them by it, such as by make."
    if share < limits.min_r_squared:
        text = f"Size explains only {max(share, 0):.0%} of the variation in cost."
        yield Finding("low_r_squared", "poor", text, split)
    if error > limits.max_leave_one_out_error:
        text = f"A quote that is left out is missed by {error:.0%} on average."
        severity: Severity = "poor" if error > 2 * limits.max_leave_one_out_error else "doubtful"
        yield Finding("leave_one_out", severity, text, "Use the line only with its intervals.")
    if math.isfinite(error) and not fit.is_exact and power_error < CLEARLY_BETTER * error:
        text = f"A power law misses a left-out quote by {power_error:.1%}, the line by {error:.1%}."
        advice = "The costs bend: state a break, or keep to a narrower range of sizes."
        yield Finding("power_law", "note", text, advice)


def _odd_points(
    fit: Regression, outliers: np.ndarray, influential: np.ndarray, name_of: PointName
) -> Iterator[Finding]:
    if len(outliers):
        names = listing([name_of(point) for point in outliers[:MOST_POINTS_NAMED]])
        more = len(outliers) - MOST_POINTS_NAMED
        text = f"Far from the other quotes: {names}{f' and {more:,} more' if more > 0 else ''}."
        advice = (
            "Check price, unit and scope. Exclude a quote only for a reason that you can state."
        )
        yield Finding("outlier", "doubtful", text, advice)
    for point in influential[:MOST_POINTS_NAMED].tolist():
        text = f"{name_of(point)} alone fixes the slope."
        if rest := influence.without_point(fit, point):
            text = (
                f"{name_of(point)} steers the line: without it the slope is "
                f"{readable(rest.line.slope)}, not {readable(fit.line.slope)}."
            )
        advice = f"Get another quote near the size {readable(fit.sizes[point])}."
        yield Finding("influential", "doubtful", text, advice)


def _scatter(fit: Regression, limits: Thresholds) -> Iterator[Finding]:
    p_value = influence.growing_scatter_p_value(fit)
    if p_value < limits.significance:
        shown = "< 0.001" if p_value < 0.001 else f"= {p_value:.2g}"
        text = (
            f"The scatter grows with size (p {shown}), so the interval of a new quote is too wide "
            "for small sizes and too narrow for large ones."
        )
        weighted = fit.choice.method == "weighted"
        advice = "Raise the weight exponent." if weighted else "Use the method `weighted`."
        yield Finding("growing_scatter", "doubtful", text, advice)
