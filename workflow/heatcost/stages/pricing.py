"""Price the scenarios, and compare them under uncertainty."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from heatcost.costs.correlation import correlations_in
from heatcost.costs.result_tables import CORRELATIONS, PRICED_BY
from heatcost.costs.settings import Blending, Fitting
from heatcost.economics.pricing.appraisal import Appraisal, YearlyEnergy
from heatcost.economics.pricing.bill import Bill, row_basis_of
from heatcost.economics.pricing.comparison import SAVING, VERDICT_SCALE, ScenarioPair, verdict_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.monte_carlo import Draws
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.economics.pricing.settings import ComparisonSettings, Pricing
from heatcost.economics.result_tables import (
    BILLS,
    COMPARISONS,
    DESIGN_YEARS,
    NEXT_QUOTES,
    OF_PRICING,
    PRICING_DETAILS,
    RUNS,
    SCENARIOS,
    SENSITIVITIES,
)
from heatcost.economics.sweeps.batches import SweepPlan
from heatcost.io.result_table import ResultTable, Rows, Tables
from heatcost.messages import grouped_messages
from heatcost.quotes.money_settings import Money
from heatcost.stages.market import study_market
from heatcost.stages.sweeps import price_sweeps

log = logging.getLogger(__name__)


def price_scenarios(
    tables: Tables,
    *,
    priced: Sequence[PricedScenario],
    sweeps: Mapping[str, SweepPlan],
    pricing: Pricing,
    money: Money,
    fitting: Fitting,
    blending: Blending,
) -> Tables:
    """Give the bills, money indicators and comparisons of the scenarios, and rank each sweep.

    `tables` has the correlations, and the simulated scenarios and designs.
    """
    correlations = correlations_in(tables.rows(CORRELATIONS))
    market = study_market(
        correlations, pricing=pricing, money=money, fitting=fitting, blending=blending
    )
    of_scenarios = _price(priced, tables.rows(RUNS), market)
    of_sweeps = price_sweeps(sweeps.values(), tables.rows(DESIGN_YEARS), market)
    return Tables.joined([of_scenarios, of_sweeps])


def _price(priced: Sequence[PricedScenario], simulated: Rows, market: Market) -> Tables:
    runs = {row["scenario"]: row["summary"] for row in simulated}
    weather = {name: run["weather"] for name, run in runs.items()}
    appraisals = {
        one.name: Appraisal.of(one, YearlyEnergy.of(runs[one.name]), market) for one in priced
    }
    rows: dict[ResultTable, Rows] = {table: [] for table in (*OF_PRICING, PRICED_BY)}
    for name, one in appraisals.items():
        reference = appraisals.get(market.settings.reference_of(name) or "")
        rows[SCENARIOS] += _indicator_rows(one, reference, weather[name])
        about = {"scenario": name, "currency": market.currency}
        rows[BILLS] += [about | line.as_row(market.fitting.level) for line in one.bill.purchases]
        rows[PRICED_BY] += _correlations_of(one.bill)
    draws = Draws(market, market.settings.draws)
    for names in market.settings.comparisons:
        pair = ScenarioPair(appraisals[names.scenario], appraisals[names.reference], draws)
        years = dict.fromkeys([weather[names.scenario], weather[names.reference]])
        about = {"scenario": names.scenario, "reference": names.reference}
        about |= {"row_basis": row_basis_of(*pair.bills)}
        rows[COMPARISONS] += [about | row for row in _compared(pair, names, "; ".join(years))]
        level = {"level": market.fitting.level}
        rows[SENSITIVITIES] += [about | level | row for row in pair.sensitivities()]
        rows[NEXT_QUOTES] += [about | row for row in pair.next_quotes()]
        rows[PRICED_BY] += [*_of_other_options(pair.system), *_of_other_options(pair.reference)]
    _warn(appraisals)
    return Tables(rows | {PRICING_DETAILS: [_details(market, appraisals)]})


def _correlations_of(bill: Bill) -> Rows:
    result = f"the scenario {bill.scenario.name}"
    names = dict.fromkeys(line.correlation.correlation for line in bill.purchases)
    return [{"result": result, "correlation": name} for name in names]


def _of_other_options(appraisal: Appraisal) -> Iterator[dict[str, Any]]:
    """A comparison also shows what the options that were not chosen would cost."""
    for bill in appraisal.other_bills.values():
        if isinstance(bill, Bill):
            yield from _correlations_of(bill)


def _indicator_rows(
    one: Appraisal, reference: Appraisal | None, weather: str
) -> Iterator[dict[str, Any]]:
    about = {"scenario": one.name, "weather": weather}
    for indicator in one.money_indicators():
        yield about | asdict(indicator) | {"row_basis": row_basis_of(one.bill)}
    if reference:
        against = {"reference": reference.name, "row_basis": row_basis_of(one.bill, reference.bill)}
        for indicator in one.indicators_against(reference):
            yield about | asdict(indicator) | against
    for indicator in one.environmental_indicators():
        yield about | asdict(indicator)


def _compared(
    pair: ScenarioPair, names: ComparisonSettings, weather: str
) -> Iterator[dict[str, Any]]:
    for row in pair.results():
        is_judged = names.tests_claim and row["kpi"].startswith(SAVING) and row["unit"] == "-"
        words = {
            "verdict": verdict_of(row["probability"]) if is_judged else "",
            "weather": weather if row["kind"] == "npv" else "",
        }
        if names.tests_claim or row["kind"] != "price":
            yield row | words


def _details(market: Market, appraisals: Mapping[str, Appraisal]) -> dict[str, Any]:
    """What the report says was assumed."""
    countries = {one.country for one in appraisals.values()}
    prices = market.economics.prices
    return market.settings.model_dump() | {
        "currency": market.currency,
        "scale": VERDICT_SCALE,
        "rates": dict(market.economics.rates),
        "prices": {key: prices[key] for key in prices if key.split()[0] in countries},
        "options": {name: one.bill.scenario.options for name, one in appraisals.items()},
    }


def _warn(appraisals: Mapping[str, Appraisal]) -> None:
    warnings = (
        (name, warning)
        for name, one in appraisals.items()
        for line in one.bill.purchases
        for warning in line.warnings
    )
    for line in grouped_messages(warnings):
        log.warning("%s", line)
