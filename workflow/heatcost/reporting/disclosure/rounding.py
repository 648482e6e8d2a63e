"""Rounding what rests on private prices, so that its figures are no equations for those prices."""

import math
from dataclasses import replace
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.costs.line import Line


def significant(value: Any, figures: int) -> Any:
    """Round a float, or each in a list of them. Any other value stays as it is."""
    if isinstance(value, list):
        return [significant(one, figures) for one in value]
    return float(f"{value:.{figures}g}") if isinstance(value, float) else value


def rounded_correlation(one: Correlation) -> Correlation:
    """Round a correlation's line and R², and drop the errors of its cross-validation."""
    return replace(
        one,
        line=rounded_line(one.line),
        r_squared=min(round(one.r_squared, 2), 0.99),  # A line that is shown is never exact.
        leave_one_out_error=math.nan,
        power_law_error=math.nan,
    )


def rounded_line(line: Line) -> Line:
    """Round each coefficient at the first digit of its standard error, and the scatter to two.

    The line turns about the size at which it is known best, so that rounding the slope does not
    move it away from its prices.
    """
    has_slope = line.slope_variance > 0
    centre = -line.covariance / line.slope_variance if has_slope else 0.0
    slope_error = math.sqrt(line.slope_variance)
    centre_error = math.sqrt(max(line.intercept_variance + centre * line.covariance, 0))

    slope = round(line.slope, _decimals(line.slope, slope_error))
    at_centre = line.intercept + line.slope * centre
    intercept = round(at_centre - slope * centre, _decimals(at_centre, centre_error))

    slope_error, centre_error = significant([slope_error, centre_error], 2)
    if has_slope and centre_error:
        centre = round(centre, 1 - _place(centre_error / slope_error))
    return replace(
        line,
        intercept=intercept + 0.0,  # Adding zero takes the sign from a negative zero.
        slope=slope + 0.0,
        intercept_variance=centre_error**2 + (centre * slope_error) ** 2,
        slope_variance=slope_error**2,
        covariance=-centre * slope_error**2,
        residual_sd=significant(line.residual_sd, 2),
        scatter_exponent=round(line.scatter_exponent, 2),
        degrees_of_freedom=significant(line.degrees_of_freedom, 2),
    )


def _decimals(value: float, standard_error: float) -> int:
    """Those that end at the error's first digit, and leave two or three significant figures."""
    first = _place(max(abs(value), standard_error))
    last = _place(standard_error) if standard_error > 0 else first
    return -min(max(last, first - 2), first - 1)


def _place(number: float) -> int:
    """The power of ten of the first digit."""
    return math.floor(math.log10(number)) if number > 0 else 0
