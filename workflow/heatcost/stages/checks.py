"""Refuse a design or a bill that cannot be priced, before any time is spent on simulations."""

from collections.abc import Mapping, Sequence

from heatcost.costs.correlation import correlations_in
from heatcost.costs.result_tables import CORRELATIONS
from heatcost.economics.pricing.market import can_price
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.economics.sweeps.designs import SweepPlan
from heatcost.io.result_table import Tables
from heatcost.messages import InputError, grouped_messages


def check_bills(
    tables: Tables, *, priced: Sequence[PricedScenario], sweeps: Mapping[str, SweepPlan]
) -> None:
    """Validate every design of the sweeps, and check that each item has a correlation."""
    bills = [*priced, *(bill for sweep in sweeps.values() for bill in sweep.validated_bills())]
    subjects = {one.subject for one in correlations_in(tables.rows(CORRELATIONS)) if can_price(one)}
    faults = [
        (scenario.name, f"pricing.bill.{line}: {item.unpriced(scenario.pricing.country)}")
        for scenario in bills
        for line, item in scenario.bought.items()
        if subjects.isdisjoint(item.subjects(scenario.pricing.country))
    ]
    if faults:
        raise InputError("\n".join(grouped_messages(faults, "scenario ")))
