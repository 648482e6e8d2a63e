"""Price the simulated designs of each sweep, and find the best."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from heatcost.economics.pricing.appraisal import Appraisal
from heatcost.economics.pricing.bill import row_basis_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import priced_from
from heatcost.economics.sweeps.designs import Design, Grid, label_of, physical
from heatcost.economics.sweeps.ranking import Candidate, judged, limits_of, ranked, warning_about
from heatcost.economics.sweeps.settings import Sweep, as_text
from heatcost.files import read_json
from heatcost.messages import InputError
from heatcost.stages.job import log
from heatcost.stages.market import study_market
from heatcost.stages.outcome import Outcome
from heatcost.systems.scenarios import PRICING, validated_scenario
from heatcost.workspace.parts.sweeps import COLUMNS

Row = dict[str, Any]


def price_sweeps(
    settings: Mapping[str, Any], earlier: Outcome, files: Mapping[str, Path]
) -> Outcome:
    """`earlier` has the correlations, and `files` the simulated batches by their names."""
    if not settings["sweeps"]:
        return Outcome()
    market = study_market(settings, earlier.sorted_correlations())
    return Outcome.joined(_price_sweep(one, files, market) for one in settings["sweeps"])


def _price_sweep(record: Mapping[str, Any], files: Mapping[str, Path], market: Market) -> Outcome:
    name, sweep, grid = (
        record["name"],
        Sweep(**record["settings"]),
        Grid.from_record(record["grid"]),
    )
    years = {key: one for file in record["batches"] for key, one in read_json(files[file]).items()}
    priced = [_priced(one, grid, years[label_of(physical(one))], market) for one in grid]
    try:
        limits = limits_of(sweep, {kpi for one, _ in priced for kpi in one.values})
    except InputError as error:
        raise InputError(f"sweeps.{name}: {error}. Its simulated designs are kept") from None
    candidates = [judged(one, limits, sweep.objective) for one, _ in priced]
    order = ranked(candidates, sweep)
    ranks = {label_of(one.design): rank for rank, one in enumerate(order, start=1)}

    used = sorted({line for _, notes in priced for line in notes.pop("correlations")})
    about = {"sweep": name, "scenario": sweep.scenario, "currency": market.currency}
    columns = [*COLUMNS["sweeps"].split(","), *sorted(limits), sweep.objective]
    rows = [
        dict.fromkeys(columns, math.nan) | about | notes | _cells(one, columns, ranks)
        for one, (_, notes) in zip(candidates, priced, strict=True)
    ]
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
        "vary": {key: [as_text(one) for one in values] for key, values in grid.vary.items()},
        "limits": {kpi: limits[kpi].model_dump() for kpi in sorted(limits)},
        "generated": any(year["generated"] for year in years.values()),
    }
    return Outcome(
        sweeps=rows,
        best_designs=[about | best | summary],
        sweep_details=[about | summary | details],
        priced_by=[{"result": f"the sweep {name}", "correlation": one} for one in used],
    )


def _priced(
    design: Design, grid: Grid, year: Mapping[str, Any], market: Market
) -> tuple[Candidate, Row]:
    """With what its row says besides numbers. A design that has no price is not feasible."""
    notes = {"weather": year["weather"], "row_basis": "", "warning": "", "correlations": []}
    if year["fault"]:
        return Candidate(design, {}, [year["fault"]]), notes
    run, settings, label = year["indicators"], grid.settings_of(design), label_of(design)
    heat_kwh = run["space_heating_kwh"] + run["dhw_kwh"]
    values = run | {"penalty_share": run["penalty_kwh"] / heat_kwh if heat_kwh else math.nan}
    scenario = priced_from(label, settings[PRICING], validated_scenario(settings))
    try:
        appraisal = Appraisal.of(scenario, run, market)
        bill, values = appraisal.bill, values | appraisal.point_values()
    except InputError as error:
        return Candidate(design, values, [str(error).removeprefix(f"scenario {label}: ")]), notes
    warnings = [*year["warnings"], *(text for line in bill.purchases for text in line.warnings)]
    notes |= {"row_basis": row_basis_of(bill), "warning": "; ".join(warnings)}
    notes["correlations"] = [line.correlation.correlation for line in bill.purchases]
    return Candidate(design, values), notes


def _cells(one: Candidate, columns: list[str], ranks: Mapping[str, int]) -> Row:
    label = label_of(one.design)
    return {
        "design": label,
        "feasible": not one.faults,
        "rank": ranks.get(label),
        "reason": "; ".join(one.faults),
        **{kpi: one.values[kpi] for kpi in columns if kpi in one.values},
        **{key: as_text(value) for key, value in one.design.items()},
    }
