"""The money and environmental indicators that `heatcost simulate` adds for a priced scenario."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from heatcost.cli.printing import notify
from heatcost.costs.correlation import Correlation
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.pricing.appraisal import Appraisal
from heatcost.economics.pricing.bill import bill_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.io.writing import read_result
from heatcost.stages.market import study_market
from heatcost.workspace import layout
from heatcost.workspace.parts.pricing import FITTING_RULES, MARKET_KEYS
from heatcost.workspace.plan import Plan


def market_for(scenario: PricedScenario, root: Path) -> Market:
    """Load the study's market, and check the bill against it before anything is simulated."""
    with contextlib.chdir(root):
        plan = Plan.load()
        market = study_market(plan.settings_of(MARKET_KEYS), _correlations(plan))
    for one in bill_of(scenario, market).purchases:
        notify(*(f"Warning: {warning}." for warning in one.warnings))
        if one.stand_in:
            notify(f"The {one.line} has a stand-in's price: {one.stand_in}.")
    return market


def appraised(scenario: PricedScenario, run: Sequence[Indicator], market: Market) -> Appraisal:
    return Appraisal.of(scenario, {one.kpi: one.value for one in run}, market)


def _correlations(plan: Plan) -> list[Correlation]:
    with contextlib.suppress(OSError, TypeError, ValueError):
        if plan.tables_are_current():
            rows = read_result(layout.TABLES / "correlations.csv").to_dict("records")
            return [Correlation.from_record(row) for row in rows]
    from heatcost.stages.fitted import fitted_now  # statsmodels is slow to import.

    return fitted_now(*(plan.stages[rule]["settings"] for rule in FITTING_RULES))
