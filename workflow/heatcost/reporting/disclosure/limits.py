"""The rules of statistical disclosure control, which a confidential study applies."""

from heatcost.costs.exposure import Exposure
from heatcost.costs.result_tables import EXPOSURES
from heatcost.io.result_table import Tables
from heatcost.messages import counted
from heatcost.reporting.settings import DisclosureLimits

# A line this close to most of its prices states them, as it does for a price list from a formula.
LEAST_DISTANCE = 0.001


def breach(exposure: Exposure, limits: DisclosureLimits) -> str:
    """Say which rule a set of prices breaks, or nothing if it keeps them all."""
    among = f"Among {exposure.prices}"
    if exposure.distinct < limits.fewest_prices:
        prices = counted(exposure.distinct, "distinct private price")
        return f"{among}: {prices}, where {limits.fewest_prices} are needed."
    if exposure.leverage > limits.largest_leverage:
        return (
            f"{among}, one price has a leverage of {exposure.leverage:.2f}, where the limit "
            f"is {limits.largest_leverage:g}."
        )
    # A supplier who knows one price may come twice as close to another as anyone else can.
    # The standard deviation of a price around the line goes with the root of 1 − leverage.
    if exposure.insider_leverage > 1 - (1 - limits.largest_leverage) / 4:
        return f"{among}, a supplier who knows one price could work out another."
    if exposure.distance < LEAST_DISTANCE:
        return f"{among}, most lie on the line."
    if exposure.outlier_share > limits.largest_leverage:
        return (
            f"{among}, one outlier makes {exposure.outlier_share:.0%} of the scatter, which "
            "would give it away."
        )
    return ""


def first_breaches(tables: Tables, limits: DisclosureLimits) -> dict[str, str]:
    """Give the first rule that each correlation breaks, by the correlation's id."""
    found: dict[str, str] = {}
    for row in tables.rows(EXPOSURES):
        measures = dict(row)
        name = measures.pop("correlation")
        if reason := breach(Exposure(**measures), limits):
            found.setdefault(name, reason)
    return found
