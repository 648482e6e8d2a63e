"""A finding, the verdict that findings add up to, and the checks that any line can take."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np

from heatcost.costs.cost_model import CostModel
from heatcost.costs.settings import Thresholds
from heatcost.messages import readable

Severity = Literal["note", "doubtful", "poor"]


@dataclass(frozen=True)
class Finding:
    check: str
    severity: Severity
    finding: str
    advice: str

    def as_row(self, correlation: str) -> dict[str, str]:
        return {"correlation": correlation, **asdict(self)}


def quality_of(findings: Iterable[Finding]) -> str:
    severities = {finding.severity for finding in findings}
    return next((worst for worst in ("poor", "doubtful") if worst in severities), "sound")


def check_line(line: CostModel, limits: Thresholds, noun: str) -> Iterator[Finding]:
    """Its slope, sign and width. The level is the checks' own, whatever the study displays."""
    level = 1 - limits.significance
    low, high = (line.coefficient_intervals(level)[end] for end in ("slope_low", "slope_high"))
    if line.form != "per_unit" and low <= 0 <= high and low < high:
        ends = f"{readable(low)} to {readable(high)}"
        text = f"The slope may be zero: its {level:.0%} interval is {ends}."
        if line.form == "specific":
            yield Finding("zero_slope", "note", text, "A constant price (`per_unit`) may do.")
        else:
            advice = f"Get {noun}s over a wider range of sizes before you rely on the slope."
            yield Finding("zero_slope", "poor", text, advice)

    sizes = np.linspace(line.size_min, line.size_max, 201)
    costs, _, mean_high, new_low, _ = line.estimate(sizes, level)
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
