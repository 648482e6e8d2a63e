"""The pricing job with 100,000 draws, against a plain loop over draws, scenarios and years."""

import contextlib
import logging
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import Result, median_seconds, peak_memory_mb
from heatcost.economics.pricing.appraisal import Appraisal
from heatcost.economics.pricing.monte_carlo import DISCOUNT_RATE, ESCALATION, Draws
from heatcost.stages.fitted import fitted_now
from heatcost.stages.job import log
from heatcost.stages.market import study_market
from heatcost.stages.pricing import price_scenarios, runs_in
from heatcost.stages.simulations import outcome_of, simulate_scenarios
from heatcost.workspace.parts.pricing import FITTING_RULES
from heatcost.workspace.plan import Plan
from heatcost.workspace.scaffolding import init_study

DRAWS = 100_000
PEER_SAMPLE = 500
CENT = 0.01


def looped(appraisal: Appraisal, draws: Draws) -> list[float]:
    """The net present cost of each draw, year by year."""
    years, costs = appraisal.market.settings.years, []
    rates, escalations = (draws.rate(name).tolist() for name in (DISCOUNT_RATE, ESCALATION))
    bills = sum(
        (-kwh if flow == "export" else kwh) * draws.price_per_kwh(appraisal.country, flow)
        for flow, kwh in appraisal.billed_kwh.items()
    )
    fees = draws.total(one for one in appraisal.bill.purchases if one.is_yearly)
    equipment = [
        (
            draws.cost(one).tolist(),
            draws.lifetime_years(one.item.component).tolist(),
            draws.maintenance_share(one.item.component).tolist(),
        )
        for one in appraisal.bill.invested
    ]
    for at, (bill, fee) in enumerate(zip(np.asarray(bills).tolist(), fees.tolist(), strict=True)):
        total = sum(prices[at] for prices, _, _ in equipment)
        for year in range(1, years + 1):
            paid = fee + bill * (1 + escalations[at]) ** year
            for prices, lives, shares in equipment:
                paid += prices[at] * shares[at]
                if year == years:
                    paid -= prices[at] * (-years % lives[at]) / lives[at]
                elif year % lives[at] == 0:
                    paid += prices[at]
            total += paid / (1 + rates[at]) ** year
        costs.append(total)
    return costs


def run(folder: Path) -> Iterator[Result]:
    """Ours also gives every option, Sobol index and next quote. The years are simulated before."""
    init_study(folder)
    log.setLevel(logging.ERROR)
    with contextlib.chdir(folder):
        plan = Plan.load(overrides={"pricing": {"draws": DRAWS}})
        settings = {rule: stage["settings"] for rule, stage in plan.stages.items()}
        simulation, pricing = settings["simulate_scenarios"], settings["price_scenarios"]
        names = {one.name for one in plan.priced}
        priced = [pair for pair in simulation["scenarios"] if pair[0] in names]
        earlier = outcome_of(simulate_scenarios(simulation | {"scenarios": priced}, threads=2))
        correlations = fitted_now(*(settings[rule] for rule in FITTING_RULES))
        earlier.correlations = [one.as_record() for one in correlations]

        market, runs = study_market(pricing, correlations), runs_in(earlier)
        appraisals = [Appraisal.of(one, runs[one.name], market) for one in plan.priced]
        sample = Draws(market, PEER_SAMPLE)
        for one in appraisals:
            if not np.allclose(looped(one, sample), sample.net_present_cost(one), 0, CENT):
                raise RuntimeError(f"the draws of {one.name} differ from those of the plain loop")
        seconds, sample_seconds = median_seconds(
            lambda: price_scenarios(pricing, earlier),
            lambda: [looped(one, sample) for one in appraisals],
        )
    peer_seconds = sample_seconds * DRAWS / PEER_SAMPLE
    name = f"a plain loop, scaled from {PEER_SAMPLE:,} draws"
    yield Result("draws", seconds, peer_seconds, name, 5, peak_memory_mb(), 2000)
