"""A scenario's bill: each item with its correlation, its cost and what to beware of."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation, piece_for
from heatcost.costs.cost_model import CostModel
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.economics.pricing.settings import ANY_COUNTRY, Item
from heatcost.io.units import printed
from heatcost.messages import InputError, readable

# An assumption: a price lies within this share of its estimate. The limit holds on both sides, so
# that keeping costs above zero moves neither their mean nor their median.
LARGEST_DEVIATION = 0.9
# The work of installing a heat pump, without the unit.
INSTALLATION_ALONE = "heat_pump_installation"


@dataclass(frozen=True)
class Purchase:
    """A line of a bill, in the study's money.

    Attributes
    ----------
    uncertain : the correlation's line with its intervals or its published range.
    assumed : what those intervals rest on, where the correlation has none of its own.
    stand_in : how the correlation is not the item's own, if so.
    caveat : what is amiss between it and the other lines of its bill, if anything.
    """

    line: str
    item: Item
    size: float
    correlation: Correlation
    cost: float
    uncertain: CostModel
    assumed: str = ""
    stand_in: str = ""
    caveat: str = ""

    @property
    def is_yearly(self) -> bool:
        return self.correlation.size_unit == "year"

    @property
    def warnings(self) -> Iterator[str]:
        one = self.correlation
        if not one.model.covers(self.size):
            size = f"{readable(self.size)} {printed(one.size_unit)}"
            yield f"{size} is outside the valid range of {one.correlation}, {one.valid_range}"
        if one.quality == "poor":
            yield f"{one.correlation} is a poor fit"
        if one.row_basis == "synthetic":
            yield f"{one.correlation} rests on synthetic rows"
        if self.caveat:
            yield self.caveat

    def bounded(self, costs: ArrayLike) -> Floats:
        reach = LARGEST_DEVIATION * self.cost
        return np.asarray(costs, dtype=float).clip(self.cost - reach, self.cost + reach)

    def interval(self, level: float) -> Floats:
        """Of this one purchase. For a published range, its ends."""
        line = self.uncertain
        if line.is_range:
            return np.array([line.range_low * self.size, line.range_high * self.size])
        estimate = line.estimate(self.size, level)
        return self.bounded([estimate.prediction_low, estimate.prediction_high])

    def as_row(self, level: float) -> dict[str, Any]:
        one, (low, high) = self.correlation, self.interval(level).tolist()
        kind = "range" if self.uncertain.is_range else "assumed" if self.assumed else "fitted"
        is_cut = kind != "range" and high == self.bounded(np.inf)
        return {
            "line": self.line,
            "component": self.item.component,
            "size": self.size,
            "size_unit": one.size_unit,
            "cost": self.cost,
            "cost_low": low,
            "cost_high": high,
            "level": np.nan if kind == "range" else level,
            "interval": kind,
            "is_cut": bool(is_cut),
            "recurs": "yearly" if self.is_yearly else "",
            "correlation": one.correlation,
            "basis": one.basis,
            "row_basis": one.row_basis,
            "stand_in": self.stand_in,
            "warning": "; ".join(self.warnings),
            "assumptions": self.assumed,
            "note": self.item.note,
        }


@dataclass(frozen=True)
class Bill:
    scenario: PricedScenario
    purchases: list[Purchase]

    @property
    def invested(self) -> list[Purchase]:
        return [one for one in self.purchases if not one.is_yearly]

    @property
    def investment(self) -> float:
        return sum(one.cost for one in self.invested)


def row_basis_of(*bills: Bill) -> str:
    bases = {one.correlation.row_basis for bill in bills for one in bill.purchases}
    return "synthetic" if "synthetic" in bases else "observed"


def bill_of(scenario: PricedScenario, market: Market) -> Bill:
    purchases = []
    for line, item in scenario.bought.items():
        try:
            purchases += [_purchase(line, item, scenario, market)]
        except InputError as error:
            raise InputError(f"scenario {scenario.name}: pricing.bill.{line}: {error}") from None
    bill = Bill(scenario, [replace(one, caveat=_caveat(one, purchases)) for one in purchases])
    if not bill.invested:
        raise InputError(f"scenario {scenario.name}: pricing.bill has no investment")
    return bill


def _caveat(purchase: Purchase, purchases: list[Purchase]) -> str:
    """An installation needs a unit beside it, whose price does not cover installing it again."""
    line = purchase.correlation
    if line.component != INSTALLATION_ALONE:
        return ""
    others = [one.correlation for one in purchases if one.correlation.component != line.component]
    units = [one for one in others if "heat_pump" in one.component]
    if not units:
        return f"{line.correlation} is the installation alone, and the bill has no heat pump unit"
    if any(one.scope == "installed" for one in units):
        return f"{line.correlation} counts the installation of an installed heat pump twice"
    return ""


def _purchase(line: str, item: Item, scenario: PricedScenario, market: Market) -> Purchase:
    size, country = scenario.sizes[line], scenario.pricing.country
    piece = piece_for(market.curve_for(item, country), size)
    cost = float(piece.study_model.cost(size))
    if not cost > 0:
        raise InputError(
            f"{piece.correlation} gives {readable(cost)} {market.currency} at {size:g} "
            f"{printed(piece.size_unit)}, which is no cost. Its valid range is {piece.valid_range}"
        )
    borrowed = [
        f"{piece.component} for {item.component}" if piece.component != item.component else "",
        f"{piece.country} for {country}" if piece.country not in (country, ANY_COUNTRY) else "",
    ]
    uncertain, assumed = market.with_intervals(piece, size)
    return Purchase(
        line, item, size, piece, cost, uncertain, assumed, ", ".join(filter(None, borrowed))
    )
