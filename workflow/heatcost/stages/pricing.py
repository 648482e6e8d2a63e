"""Price the scenarios, and compare them under uncertainty."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from heatcost.economics.pricing.appraisal import Appraisal
from heatcost.economics.pricing.bill import Bill, row_basis_of
from heatcost.economics.pricing.comparison import SAVING, VERDICT_SCALE, ScenarioPair, verdict_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.monte_carlo import Draws
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.economics.pricing.settings import ComparisonSettings
from heatcost.messages import listing
from heatcost.stages.job import log
from heatcost.stages.market import study_market
from heatcost.stages.outcome import Outcome, Rows


def price_scenarios(settings: Mapping[str, Any], earlier: Outcome) -> Outcome:
    """`earlier` has the correlations, and the rows of the simulated scenarios."""
    market = study_market(settings, earlier.sorted_correlations())
    runs = runs_in(earlier)
    weather = {row["scenario"]: row["weather"] for row in earlier.scenarios}
    scenarios = map(PricedScenario.model_validate, settings["scenarios"])
    appraisals = {one.name: Appraisal.of(one, runs[one.name], market) for one in scenarios}

    outcome = Outcome(pricing_details=[_details(market, appraisals)])
    for name, one in appraisals.items():
        reference = appraisals.get(market.settings.reference_of(name) or "")
        outcome.scenarios += _indicator_rows(one, reference, weather[name])
        about = {"scenario": name, "currency": market.currency}
        outcome.bills += [about | line.as_row(settings["level"]) for line in one.bill.purchases]
        outcome.priced_by += _correlations_of(one.bill)
    draws = Draws(market, market.settings.draws)
    for names in market.settings.comparisons:
        pair = ScenarioPair(appraisals[names.scenario], appraisals[names.reference], draws)
        years = dict.fromkeys([weather[names.scenario], weather[names.reference]])
        _compare(pair, names, "; ".join(years), outcome)
        outcome.priced_by += [*_of_other_options(pair.system), *_of_other_options(pair.reference)]
    _warn(appraisals)
    return outcome


def runs_in(outcome: Outcome) -> dict[str, dict[str, float]]:
    """The values of each simulated scenario's indicators."""
    runs: dict[str, dict[str, float]] = {}
    for row in outcome.scenarios:
        runs.setdefault(row["scenario"], {})[row["kpi"]] = row["value"]
    return runs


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


def _compare(pair: ScenarioPair, names: ComparisonSettings, weather: str, outcome: Outcome) -> None:
    about = {"scenario": names.scenario, "reference": names.reference}
    about |= {"row_basis": row_basis_of(*pair.bills)}
    for row in pair.results():
        is_judged = names.tests_claim and row["kpi"].startswith(SAVING) and row["unit"] == "-"
        words = {
            "verdict": verdict_of(row["probability"]) if is_judged else "",
            "weather": weather if row["kind"] == "npv" else "",
        }
        if names.tests_claim or row["kind"] != "price":
            outcome.comparisons.append(about | row | words)
    level = {"level": pair.draws.market.fitting.level}
    outcome.sensitivities += [about | level | row for row in pair.sensitivities()]
    outcome.next_quotes += [about | row for row in pair.next_quotes()]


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
    sufferers: dict[str, list[str]] = {}
    for name, one in appraisals.items():
        for warning in (text for line in one.bill.purchases for text in line.warnings):
            sufferers.setdefault(warning, []).append(name)
    for warning, names in sufferers.items():
        log.warning("%s: %s", listing(names, most=1), warning)
