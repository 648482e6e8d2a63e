"""Price the simulated designs of each sweep, and find the best."""

import logging
import math
from collections.abc import Iterable, Mapping

from heatcost.costs.result_tables import PRICED_BY
from heatcost.economics.pricing.appraisal import Appraisal, YearlyEnergy
from heatcost.economics.pricing.bill import row_basis_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import priced_from
from heatcost.economics.result_tables import BEST_DESIGNS, SWEEP_DETAILS, SWEEPS
from heatcost.economics.sweeps.designs import Design, SweepPlan, designs_of, label_of, physical
from heatcost.economics.sweeps.ranking import Candidate, judged, limits_of, ranked, warning_about
from heatcost.economics.sweeps.settings import as_text
from heatcost.io.result_table import ResultTable, Row, Rows, Tables
from heatcost.messages import InputError
from heatcost.systems.scenarios import PRICING, validated_scenario

log = logging.getLogger(__name__)


def price_sweeps(sweeps: Iterable[SweepPlan], design_years: Rows, market: Market) -> Tables:
    """Give each design with its costs and its rank, and the best design of each sweep."""
    rows: dict[ResultTable, Rows] = {SWEEPS: [], BEST_DESIGNS: [], SWEEP_DETAILS: [], PRICED_BY: []}
    for plan in sweeps:
        years = {row["design"]: row for row in design_years if row["sweep"] == plan.name}
        for table, own in _price_sweep(plan, years, market).items():
            rows[table] += own
    return Tables(rows)


def _price_sweep(plan: SweepPlan, years: dict[str, Row], market: Market) -> dict[ResultTable, Rows]:
    name, sweep = plan.name, plan.settings
    designs = designs_of(sweep.vary)
    priced = [_priced(one, plan, years[label_of(physical(one))], market) for one in designs]
    try:
        limits = limits_of(sweep, {kpi for one in priced for kpi in one.values})
    except InputError as error:
        raise InputError(f"sweeps.{name}: {error}. Its simulated designs are kept") from None
    candidates = [judged(one, limits, sweep.objective) for one in priced]
    order = ranked(candidates, sweep)
    ranks = {label_of(one.design): rank for rank, one in enumerate(order, start=1)}

    about = {"sweep": name, "scenario": sweep.scenario, "currency": market.currency}
    columns = [*SWEEPS.columns, *sorted(limits), sweep.objective]
    rows = [_row(one, columns, ranks) | about for one in candidates]
    if warning := warning_about(order[0] if order else None, sweep):
        log.warning("sweep %s: %s", name, warning)
    best: Row = next((row for row in rows if row["rank"] == 1), {"warning": ""})
    summary = {
        "objective": f"{'highest' if sweep.maximise else 'lowest'} {sweep.objective}",
        "designs": len(rows),
        "feasible_designs": len(order),
        "warning": "; ".join(filter(None, [warning, best["warning"]])),
    }
    details = {
        "title": sweep.title or name.replace("_", " ").capitalize(),
        "kpi": sweep.objective,
        "vary": {key: [as_text(one) for one in values] for key, values in sweep.vary.items()},
        "limits": {kpi: limits[kpi].model_dump() for kpi in sorted(limits)},
        "generated": any(year["generated"] for year in years.values()),
    }
    best = {key: value for key, value in best.items() if key in BEST_DESIGNS.columns}
    used = sorted({correlation for one in priced for correlation in one.correlations})
    return {
        SWEEPS: rows,
        BEST_DESIGNS: [about | best | summary],
        SWEEP_DETAILS: [about | summary | details],
        PRICED_BY: [{"result": f"the sweep {name}", "correlation": one} for one in used],
    }


def _priced(design: Design, plan: SweepPlan, year: Row, market: Market) -> Candidate:
    """Price a design's simulated year. One that diverged or has no price is not feasible."""
    notes = {"weather": year["weather"]}
    if year["fault"]:
        return Candidate(design, {}, [year["fault"]], notes)
    run, settings, label = year["indicators"], plan.settings_of(design), label_of(design)
    energy = YearlyEnergy.of(year["energy"])
    values = run | {"penalty_share": run["penalty_kwh"] / (energy.totals.heat_kwh or math.nan)}
    scenario = priced_from(label, settings[PRICING], validated_scenario(settings))
    try:
        appraisal = Appraisal.of(scenario, energy, market)
        bill, values = appraisal.bill, values | appraisal.point_values()
    except InputError as error:
        return Candidate(design, values, [str(error).removeprefix(f"scenario {label}: ")], notes)
    warning = "; ".join([*year["warnings"], *bill.warnings])
    notes |= {"row_basis": row_basis_of(bill), "warning": warning}
    return Candidate(design, values, [], notes, bill.correlations)


def _row(one: Candidate, columns: list[str], ranks: Mapping[str, int]) -> Row:
    label = label_of(one.design)
    return {
        **{kpi: one.values.get(kpi, math.nan) for kpi in columns},
        **one.notes,
        "design": label,
        "feasible": not one.faults,
        "rank": ranks.get(label),
        "reason": "; ".join(one.faults),
        **{key: as_text(value) for key, value in one.design.items()},
    }
