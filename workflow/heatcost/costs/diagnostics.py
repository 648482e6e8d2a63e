"""What is wrong with a fit, and what to do about it. No point is ever dropped."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs import influence
from heatcost.costs.cost_model import CostModel
from heatcost.costs.findings import Finding, Severity, quality_of
from heatcost.costs.regression import NoFit, Regression, explained_share, regress
from heatcost.costs.settings import FitChoice, Thresholds
from heatcost.messages import counted, listing, readable

# A power law is worth a mention when its error is below this share of the line's.
CLEARLY_BETTER = 0.8
# Among few points one always stands out, so it must also move the slope by this share.
MATERIAL_SHIFT = 0.15
FEWEST_POINTS_FOR_ROBUST_INTERVALS = 10
MOST_POINTS_NAMED = 5


@dataclass(frozen=True)
class Diagnosis:
    """The findings on a fit. `flags` has `outlier`, `influential` or both, by position."""

    findings: list[Finding]
    flags: dict[int, str]
    r_squared: float = math.nan
    leave_one_out_error: float = math.nan
    power_law_error: float = math.nan

    @property
    def scores(self) -> dict[str, Any]:
        """How good the fit is, by the names that `Correlation` and `Source` share."""
        return {
            "r_squared": self.r_squared,
            "leave_one_out_error": self.leave_one_out_error,
            "power_law_error": self.power_law_error,
            "quality": quality_of(self.findings),
        }


def fit_and_diagnose(
    sizes: Floats,
    costs: Floats,
    choice: FitChoice,
    limits: Thresholds,
    name_of: Callable[[int], str],
) -> tuple[CostModel | None, Diagnosis]:
    """Fit quotes and run every check. Where they fix no model, the diagnosis says why."""
    try:
        fit = regress(sizes, costs, choice)
    except NoFit as reason:
        text = f"{str(reason).capitalize()}."
        advice = "Get quotes for other sizes, or use the form `per_unit`."
        return None, Diagnosis([Finding("no_line", "poor", text, advice)], {})
    return fit.model, Checks(fit, limits, name_of).diagnose()


@dataclass(frozen=True)
class Checks:
    """The checks of one fit. Findings call a point a `noun`, and name it by `name_of`."""

    fit: Regression
    limits: Thresholds
    name_of: Callable[[int], str]
    noun: str = "quote"

    def diagnose(self) -> Diagnosis:
        """Run every check."""
        errors = influence.leave_one_out_error(self.fit), influence.power_law_error(self.fit)
        findings = [
            *self.number_of_points(),
            *check_model(self.fit.model, self.limits, self.noun),
            *self._accuracy(*errors),
            *self.outliers(),
            *self._steering(),
            *self._scatter(),
        ]
        flags = dict.fromkeys(self._outliers, "outlier")
        for point in self._slopes_without:
            flags[point] = "outlier, influential" if point in flags else "influential"
        return Diagnosis(findings, flags, self.fit.r_squared, *errors)

    def number_of_points(self) -> Iterator[Finding]:
        """Check that there are enough points, and enough scatter, for the intervals."""
        line, count = self.fit.model, len(self.fit.sizes)
        points, method = counted(count, self.noun), self.fit.choice.method
        more = f"Get at least {self.limits.min_quotes}, spread over the sizes that you need."
        if line.degrees_of_freedom < 1:
            text = (
                f"With {points} the line is fixed and no scatter is left: intervals are undefined."
            )
            yield Finding("too_few", "poor", text, more)
            return
        if not line.has_intervals:
            text = f"These points leave the intervals of the method `{method}` undefined."
            yield Finding("no_intervals", "poor", text, "Use the method `ols`, or get more points.")
        elif count < self.limits.min_quotes:
            yield Finding("too_few", "doubtful", f"Only {points}: too few to check the line.", more)
        elif method == "robust" and count < FEWEST_POINTS_FOR_ROBUST_INTERVALS:
            text = f"With only {points}, a robust fit's intervals tend to be too narrow."
            yield Finding("too_few", "doubtful", text, "Compare it with the method `ols`.")
        if self.fit.is_exact:
            text = f"The {self.noun}s lie exactly on the line, so the intervals have no width."
            yield Finding("exact", "doubtful", text, "Check that they are not from one formula.")

    def outliers(self) -> Iterator[Finding]:
        """Name the points that lie too far from the others."""
        if self._outliers:
            names = listing([self.name_of(point) for point in self._outliers[:MOST_POINTS_NAMED]])
            more = len(self._outliers) - MOST_POINTS_NAMED
            if more > 0:
                names += f" and {more:,} more"
            text = f"Far from the other {self.noun}s: {names}."
            advice = (
                "Check price, unit and scope. Exclude one only for a reason that you can state."
            )
            yield Finding("outlier", "doubtful", text, advice)

    @cached_property
    def _has_scatter(self) -> bool:
        """Whether enough scatter is left to judge a point by the others."""
        line = self.fit.model
        return line.degrees_of_freedom >= 2 and line.residual_sd > 0 and not self.fit.is_exact

    @cached_property
    def _outliers(self) -> list[int]:
        if not self._has_scatter:
            return []
        return influence.outliers(self.fit, self.limits.significance)

    @cached_property
    def _slopes_without(self) -> dict[int, float]:
        """The slope without each point that steers the line; NaN if none is left then."""
        slopes = {}
        suspects = influence.influential_points(self.fit) if self._has_scatter else []
        for point in suspects[:MOST_POINTS_NAMED]:
            rest = influence.without_point(self.fit, point)
            slope = rest.slope if rest else math.nan
            if not math.isclose(slope, self.fit.model.slope, rel_tol=MATERIAL_SHIFT):
                slopes[point] = slope
        return slopes

    def _steering(self) -> Iterator[Finding]:
        for point, slope in self._slopes_without.items():
            text = (
                f"{self.name_of(point)} steers the line: without it the slope is "
                f"{readable(slope)}, not {readable(self.fit.model.slope)}."
            )
            advice = f"Get another {self.noun} near the size {readable(self.fit.sizes[point])}."
            yield Finding("influential", "doubtful", text, advice)

    def _accuracy(self, error: float, power_error: float) -> Iterator[Finding]:
        fit, limit = self.fit, self.limits.max_leave_one_out_error
        share = fit.r_squared
        if fit.model.form == "specific":
            # A flat specific cost has an R² near zero however good it is, so judge the total.
            share = explained_share(fit.costs, fit.model.cost(fit.sizes), fit.trust)
        if share < self.limits.min_r_squared:
            text = f"Size explains only {max(share, 0):.0%} of the variation in cost."
            advice = "Something else drives these prices: split them by it, such as by make."
            yield Finding("low_r_squared", "poor", text, advice)
        if error > limit:
            text = f"A {self.noun} that is left out is missed by {error:.0%} on average."
            severity: Severity = "poor" if error > 2 * limit else "doubtful"
            yield Finding("leave_one_out", severity, text, "Use the line only with its intervals.")
        if not fit.is_exact and power_error < CLEARLY_BETTER * error:
            text = f"Its leave-one-out error is {error:.1%}, a power law's {power_error:.1%}."
            advice = "The costs bend: state a break, or keep to a narrower range of sizes."
            yield Finding("power_law", "note", text, advice)

    def _scatter(self) -> Iterator[Finding]:
        p_growing = influence.growing_scatter_p_value(self.fit) if self._has_scatter else math.nan
        is_weighted = self.fit.model.scatter_exponent > 0
        # A fit that expects the scatter to grow can also expect too much of that.
        limit = self.limits.significance / (2 if is_weighted else 1)
        new = f"the interval of a new {self.noun} is too narrow"
        if p_growing < limit:
            text = (
                f"The scatter grows with size faster than the fit allows, so {new} for large sizes."
            )
            how = " with a higher exponent" if is_weighted else ""
            advice = f"Use the method `weighted`{how}."
            yield Finding("growing_scatter", "doubtful", text, advice)
        elif is_weighted and 1 - p_growing < limit:
            text = f"The scatter grows less than the fit expects, so {new} for small sizes."
            advice = "Use the method `weighted` with a lower exponent."
            yield Finding("shrinking_scatter", "doubtful", text, advice)


def check_model(model: CostModel, limits: Thresholds, noun: str) -> Iterator[Finding]:
    """Check the slope, the sign of the costs and the width of the intervals.

    The level is the checks' own, whatever the study displays. `noun` is what one point is called.
    """
    level = 1 - limits.significance
    low, high = (model.coefficient_intervals(level)[end] for end in ("slope_low", "slope_high"))
    if model.form != "per_unit" and low <= 0 <= high and low < high:
        ends = f"{readable(low)} to {readable(high)}"
        text = f"The slope may be zero: its {level:.0%} interval is {ends}."
        if model.form == "specific":
            yield Finding("zero_slope", "note", text, "A constant price (`per_unit`) may do.")
        else:
            advice = f"Get {noun}s over a wider range of sizes before you rely on the slope."
            yield Finding("zero_slope", "poor", text, advice)

    sizes = np.linspace(model.size_min, model.size_max, 201)
    costs, _, mean_high, new_low, _ = model.estimate(sizes, level)
    if costs.min() <= 0:
        text = "The line gives a cost of zero or less within its own range."
        yield Finding("not_positive", "poor", text, "Use the method `weighted`, or fewer sizes.")
        return
    if (np.diff(costs) < -1e-9 * costs.max()).any():
        text = "The total cost falls with size within the line's own range."
        yield Finding("falling", "poor", text, f"Check the {noun}s' scope and units, or the form.")
    middle = len(sizes) // 2
    if (share := mean_high[middle] / costs[middle] - 1) > limits.max_interval:
        text = f"Even the mean cost is known only to ±{share:.0%} in the middle of the range."
        yield Finding(
            "wide_interval", "doubtful", text, f"Get more {noun}s, above all at the ends."
        )
    if (new_low < 0).any():
        text = f"At some sizes the {level:.0%} interval of a new {noun} reaches below zero."
        yield Finding("interval_below_zero", "note", text, "Read its lower end there as unknown.")
