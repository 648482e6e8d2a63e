"""Draws of every uncertain input, and of the costs that follow from them.

Each input has its own Latin hypercube column, shuffled by the seed and the input's name. So a
component gets the same draw in every scenario, and no input's draws depend on which others exist.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.economics.cash_flows import equipment, yearly
from heatcost.economics.discounting import discount_factors
from heatcost.economics.pricing.appraisal import METERED, Appraisal
from heatcost.economics.pricing.assumptions import Spread
from heatcost.economics.pricing.bill import Purchase
from heatcost.economics.pricing.market import Market
from heatcost.files import value_hash

# Inputs come in groups: these, and one for each correlation's subject.
DISCOUNT_RATE, ESCALATION, LIVES = "discount_rate", "energy_escalation", "service_lives"


def group_of(purchase: Purchase) -> str:
    return " ".join(purchase.correlation.subject)


def groups_of(appraisal: Appraisal) -> list[str]:
    """All that its net present cost depends on."""
    prices = [_price_group(appraisal.country, flow) for flow in appraisal.billed_kwh]
    return [*map(group_of, appraisal.bill.purchases), *prices, DISCOUNT_RATE, ESCALATION, LIVES]


@dataclass(frozen=True)
class Draws:
    """The groups in `redrawn` come from a second, independent sample."""

    market: Market
    count: int
    redrawn: frozenset[str] = frozenset()
    _kept: dict[Hashable, Floats] = field(default_factory=dict, repr=False)

    def with_redrawn(self, *groups: str) -> Self:
        return replace(self, redrawn=frozenset(groups))

    def total(self, purchases: Iterable[Purchase]) -> Floats:
        return sum(map(self.cost, purchases), np.zeros(self.count))

    def cost(self, purchase: Purchase) -> Floats:
        key = ("cost", purchase.correlation.correlation, purchase.size)
        return self._once(key, [group_of(purchase)], lambda: self._cost(purchase))

    def net_present_cost(self, appraisal: Appraisal) -> Floats:
        """That of the cash-flow table, which is linear in each amount, from the tables of 1."""
        total = np.zeros(self.count)
        for flow, kwh in appraisal.billed_kwh.items():
            total += kwh * self.price_per_kwh(appraisal.country, flow) * self._of_energy(flow)
        for one in appraisal.bill.purchases:
            each = self._of_a_fee() if one.is_yearly else self._of_equipment(one.item.component)
            total += self.cost(one) * each
        return total

    def price_per_kwh(self, country: str, flow: str) -> Floats:
        spread = self.market.economics.price_per_kwh(country, flow)
        return self._triangular(spread, _price_group(country, flow))

    def rate(self, name: str) -> Floats:
        return self._triangular(self.market.economics.rate(name), name)

    def lifetime_years(self, component: str) -> Floats:
        years = self.market.economics.life(component).years
        return np.round(self._triangular(years, LIVES, f"life of {component}"))

    def maintenance_share(self, component: str) -> Floats:
        share = self.market.economics.life(component).maintenance_share
        return self._triangular(share, LIVES, f"maintenance of {component}")

    def _cost(self, purchase: Purchase) -> Floats:
        model, group = purchase.uncertain, group_of(purchase)
        costs = model.sample(
            purchase.size,
            self.count,
            shuffle=lambda values, part: self._shuffled(values, group, part),
        )
        return costs if model.is_range else purchase.bounded(costs)

    def _of_equipment(self, component: str) -> Floats:
        """The present cost of having one unit of money's worth throughout."""

        def present_cost() -> Floats:
            lifetimes, which = np.unique(self.lifetime_years(component), return_inverse=True)
            tables = equipment(1, lifetime_years=lifetimes, years=self._years).net
            upkeep = self.maintenance_share(component) * self._of_a_fee()
            return upkeep + self._present_cost(tables[which])

        return self._once(("equipment", component), [LIVES, DISCOUNT_RATE], present_cost)

    def _of_a_fee(self) -> Floats:
        table = yearly("maintenance", 1, years=self._years)
        return self._once("fee", [DISCOUNT_RATE], lambda: self._present_cost(table.net))

    def _of_energy(self, flow: str) -> Floats:
        def present_cost() -> Floats:
            table = yearly(METERED[flow], 1, years=self._years, escalation=self.rate(ESCALATION))
            return self._present_cost(table.net)

        return self._once(("energy", flow), [DISCOUNT_RATE, ESCALATION], present_cost)

    def _present_cost(self, net: Floats) -> Floats:
        def factors() -> Floats:
            return discount_factors(self.rate(DISCOUNT_RATE), self._years)

        return -np.asarray(
            np.einsum("...y,...y->...", net, self._once("factors", [DISCOUNT_RATE], factors))
        )

    def _triangular(self, spread: Spread, group: str, part: str = "") -> Floats:
        def values() -> Floats:
            (low, mode, high), share = spread, self._uniform(group, part)
            below = low + np.sqrt(share * (high - low) * (mode - low))
            above = high - np.sqrt((1 - share) * (high - low) * (high - mode))
            return np.where(share * (high - low) < mode - low, below, above)

        return self._once(("triangular", group, part), [group], values)

    def _uniform(self, group: str, part: str) -> Floats:
        return self._shuffled(self._strata, group, part)

    def _shuffled(self, values: Floats, group: str, part: str) -> Floats:
        name = [self.market.settings.seed, group, part, group in self.redrawn]
        return np.random.default_rng(int(value_hash(name), 16)).permutation(values)

    def _once(self, key: Hashable, groups: list[str], compute: Callable[[], Floats]) -> Floats:
        """What depends on these groups alone is worked out once for each sample of them."""
        key = (key, self.redrawn.intersection(groups))
        if key not in self._kept:
            self._kept[key] = compute()
        return self._kept[key]

    @property
    def _strata(self) -> Floats:
        return (np.arange(self.count) + 0.5) / self.count

    @property
    def _years(self) -> int:
        return self.market.settings.years


def _price_group(country: str, flow: str) -> str:
    return f"{flow}_price {country}"
