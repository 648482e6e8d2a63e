"""Findings on the lines that are no plain fit: means, set rules and totals."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.stats import binomtest, linregress, ttest_1samp

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import Checks, check_model
from heatcost.costs.findings import Finding, Severity
from heatcost.costs.settings import Thresholds
from heatcost.messages import counted, listing

FEWEST_FOR_A_TEST = 3
# A bias below this share of the cost is no concern, however sure it is. Five times it is poor.
TOLERATED_BIAS = 0.05
# Faults of a category's line that spoil the interval of its total too.
INHERITED_CHECKS = ("growing_scatter", "shrinking_scatter", "outlier", "trend", "rule_contradicted")


def check_mean(checks: Checks) -> Iterator[Finding]:
    """Check a category that is priced by its mean, also for a trend with size."""
    fit, limits = checks.fit, checks.limits
    yield from checks.number_of_points()
    yield from checks.outliers()
    yield from check_model(fit.model, limits, checks.noun)
    testable = len(fit.sizes) >= FEWEST_FOR_A_TEST and np.ptp(fit.sizes) and np.ptp(fit.costs)
    if testable and linregress(fit.sizes, fit.costs).pvalue < limits.significance:
        text = "These costs depend on size, which a mean ignores."
        yield Finding("trend", "doubtful", text, "Use the rule `line`.")


def check_set_rule(observed: Floats, by_rule: Floats) -> Iterator[Finding]:
    """Check a zero, constant or share against the costs that some projects state all the same."""
    known = np.isfinite(observed - by_rule)
    stated, ruled = observed[known].sum(), by_rule[known].sum()
    if abs(stated - ruled) > 5 * TOLERATED_BIAS * max(stated, ruled):
        projects = counted(int(known.sum()), "project")
        text = f"For {projects} the rule gives {ruled:,.0f} in all, and their costs {stated:,.0f}."
        yield Finding(
            "rule_contradicted", "doubtful", text, "Change the rule, or fit this category."
        )


def check_total(
    line: CostModel,
    parts: Mapping[str, Sequence[Finding]],
    sizes: Floats,
    known_totals: Floats,
    level: float,
    limits: Thresholds,
) -> Iterator[Finding]:
    """Check a total line, also against the known totals of its projects.

    `parts` holds the findings on its categories' lines. `known_totals` is NaN where unknown.
    """
    if len(sizes) < limits.min_quotes:
        text = f"Only {counted(len(sizes), 'project')} with this heat source."
        yield Finding("too_few", "doubtful", text, "Take it as a first estimate.")
    if not line.has_intervals:
        text = "It has no interval, as a category's projects leave no scatter to measure."
        yield Finding("no_intervals", "poor", text, "Get more projects.")
    yield from check_model(line, limits, "project")
    weak = [
        name
        for name, findings in parts.items()
        if any(one.severity == "poor" or one.check in INHERITED_CHECKS for one in findings)
    ]
    if weak:
        text = f"It contains {listing(weak)}."
        yield Finding("weak_part", "doubtful", text, "See the findings there.")
    known = np.isfinite(known_totals)
    if known.sum() >= FEWEST_FOR_A_TEST:
        yield from _against_known_totals(line, sizes[known], known_totals[known], level, limits)


def _against_known_totals(
    line: CostModel, sizes: Floats, totals: Floats, level: float, limits: Thresholds
) -> Iterator[Finding]:
    expected = line.estimate(sizes, level)
    errors = expected.estimate - totals
    bias, varies = errors.sum() / totals.sum(), np.ptp(errors) > 1e-9 * totals.max()
    inside = int(((expected.prediction_low <= totals) & (totals <= expected.prediction_high)).sum())
    if abs(bias) > TOLERATED_BIAS and (
        not varies or ttest_1samp(errors, 0).pvalue < limits.significance
    ):
        side = "above" if bias > 0 else "below"
        text = f"It is {abs(bias):.0%} {side} its {len(totals):,} known totals."
        severity: Severity = "poor" if abs(bias) > 5 * TOLERATED_BIAS else "doubtful"
        yield Finding(
            "biased", severity, text, "Check the rules, or give this heat source its own lines."
        )
        return
    too_few_inside = binomtest(inside, len(totals), level, alternative="less").pvalue
    if varies and line.has_intervals and too_few_inside < limits.significance:
        text = f"Its {level:.0%} interval holds only {inside:,} of {len(totals):,} known totals."
        yield Finding("low_coverage", "doubtful", text, "Give this heat source its own lines.")
