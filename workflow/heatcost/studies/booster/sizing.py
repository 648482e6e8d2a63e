"""Calibrate the booster, reproduce its paper, and size the config's cases."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.messages import InputError
from heatcost.quotes.money import Converter
from heatcost.stages.job import log
from heatcost.stages.money import study_converter
from heatcost.stages.outcome import Outcome
from heatcost.studies.booster.calibration import Calibration, calibrate
from heatcost.studies.booster.case_table import check_limits, result_row
from heatcost.studies.booster.design_maps import design_map
from heatcost.studies.booster.investment import Costs, study_cost
from heatcost.studies.booster.misprints import mended
from heatcost.studies.booster.paper import BASE_CASE, Paper
from heatcost.studies.booster.plant import Plant
from heatcost.studies.booster.reproduction import (
    BENEFIT_TOLERANCE_EUR_PER_KW,
    SIZE_TOLERANCE,
    STUDY,
    Reproduction,
)
from heatcost.studies.booster.search import PLATES, Search
from heatcost.studies.booster.settings import Booster, Case
from heatcost.studies.statements import check_statements
from heatcost.workspace.parts import booster as files

# The paper's cases that Figures 8 and 12 map, besides the base case.
MAPPED_CASES = ("2", "3", "4", "29", "30")
BENEFIT = ("annual_benefit_eur",)


def size_booster(settings: Mapping[str, Any], fitted: Outcome) -> tuple[dict[str, Any], Outcome]:
    """Returns what only the figures need, and the outcome."""
    booster, converter = Booster(**settings["booster"]), study_converter(settings)
    paper, misprints = mended(Paper.read(files.PAPER, files.RESULTS))
    calibration, correlations = calibrate(paper), fitted.sorted_correlations()

    def search(case: Case, costs: Costs) -> Search:
        plant = Plant.of(case, calibration.exchanger)
        return Search(case, plant, costs, booster.near_optimal_share)

    published = {name: search(case, calibration.costs) for name, case in paper.about.cases.items()}
    reproduction, outcome = Reproduction(paper, misprints, calibration, published), Outcome()
    own_maps, faults = {}, []
    for name in settings["case_order"]:
        case = booster.cases[name]
        if case == paper.about.cases.get(name):
            outcome.booster.append(result_row(name, published[name], paper))
            continue
        try:
            check_limits(case, paper)
            costs, assumptions = case_costs(case, calibration, correlations, converter)
            own = search(case, costs)
            outcome.booster.append(row := result_row(name, own, paper))
        except InputError as error:
            faults.append(f"booster.cases.{name}: {error}")
            continue
        own_maps[name] = vars(design_map(own, BENEFIT))
        outcome.notices += [f"Booster case {name}: assumed {text}." for text in assumptions]
        if row["note"]:
            log.warning("Booster case %s: %s.", name, row["note"])
    if faults:
        raise InputError("\n".join(faults))

    comparisons = [
        *reproduction.comparisons(),
        *check_statements(STUDY, files.STATEMENTS, []),
    ]
    outcome.reproduction = [asdict(comparison) for comparison in comparisons]
    shared = {"own_cases": list(own_maps), "near_optimal_share": booster.near_optimal_share}
    outcome.booster_details = [_details(reproduction, settings["level"]) | shared]
    return _paper_maps(reproduction) | {"own": own_maps}, outcome


def case_costs(
    case: Case, calibration: Calibration, correlations: Sequence[Correlation], converter: Converter
) -> tuple[Costs, list[str]]:
    """Both parts in euros of the case's year without VAT, and what was assumed to get there."""
    year, parts, assumptions = case.prices.year, [], []
    for own, name in zip(
        calibration.costs, [case.heat_pump_cost, case.exchanger_cost], strict=True
    ):
        if name is None:
            factor, assumption = converter.euro_index.factor(calibration.price_year, year)
            parts.append(own.scaled(factor))
            assumptions.append(assumption)
            continue
        try:
            cost = study_cost(own.part, name, correlations)
        except InputError as error:
            raise InputError(f"{own.part}_cost: {error}") from None
        # The way back from a price in euros of that year to the study's money.
        exchange, inflation = converter.exchange("EUR", year), converter.inflation(year)
        parts.append(cost.scaled(1 / (exchange.value * inflation.value)))
        assumptions += [exchange.assumption, inflation.assumption]
    return Costs(*parts), list(dict.fromkeys(filter(None, assumptions)))


def _details(reproduction: Reproduction, level: float) -> dict[str, Any]:
    paper, calibration = reproduction.paper, reproduction.calibration
    vat_factor = paper.inputs_of(BASE_CASE).prices.vat_factor
    lines = {part.part: part.pieces[0].scaled(vat_factor) for part in calibration.costs}
    return {
        "source": paper.about.source,
        "price_year": calibration.price_year,
        "size_tolerance": SIZE_TOLERANCE,
        "benefit_tolerance": BENEFIT_TOLERANCE_EUR_PER_KW,
        "calibrated_on": paper.about.calibrate_on,
        "exchanger": vars(calibration.exchanger),
        "investment": {
            part: {"slope": line.slope} | line.coefficient_intervals(level)
            for part, line in lines.items()
        },
        "table_3": reproduction.table_3,
        "published": paper.results,
        "paper_cases": [
            result_row(name, search, paper) | reproduction.verdict(name)
            for name, search in reproduction.searches.items()
        ],
    }


def _paper_maps(reproduction: Reproduction) -> dict[str, Any]:
    searches = reproduction.searches
    base = searches[BASE_CASE]
    recovered_pct = reproduction.paper.results[BASE_CASE]["recovered_pct"]
    sweeps = {
        "reference_unit": reproduction.reference_unit,
        "at_printed_optimum": base.evaluate(base.plant.operate(PLATES, recovered_pct)),
    }
    maps = {name: design_map(searches[name], BENEFIT) for name in searches.keys() & MAPPED_CASES}
    return {
        "paper": {name: vars(one) for name, one in sorted(maps.items())}
        | {BASE_CASE: vars(design_map(base))},
        "sweeps": {
            name: {key: values.tolist() for key, values in designs.items()}
            for name, designs in sweeps.items()
        },
    }
