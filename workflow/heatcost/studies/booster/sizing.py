"""Calibrate the booster, reproduce its paper, and size the config's cases."""

import logging
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from heatcost.costs.correlation import Correlation, correlations_in
from heatcost.costs.result_tables import CORRELATIONS
from heatcost.io.result_table import Tables
from heatcost.messages import InputError
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.quotes.result_tables import NOTICES
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.stages.intake import study_converter
from heatcost.studies.booster import (
    BASE_CASE,
    BENEFIT_MAPS,
    CASES,
    DETAILS,
    MAPS,
    STATEMENTS_FILE,
)
from heatcost.studies.booster.calibration import Calibration, calibrate
from heatcost.studies.booster.case_table import check_limits, result_row
from heatcost.studies.booster.paper import Paper, mended
from heatcost.studies.booster.plant import Plant
from heatcost.studies.booster.profitability import Costs, study_cost
from heatcost.studies.booster.reproduction import STUDY, TOLERANCES, Reproduction
from heatcost.studies.booster.search import PLATES, RECOVERED_PCT, Search
from heatcost.studies.booster.settings import Booster, Case
from heatcost.studies.statements import check_statements

log = logging.getLogger(__name__)

BENEFIT = ("annual_benefit_eur",)
COSTS_AND_COPS = (
    "cop_heat_pump",
    "cop_total",
    "heat_pump_kw",
    "annual_cost_eur",
    "annual_saving_eur",
)
# A map shows every so many of the shares of heat recovered.
COLUMN_STEP = 10


def size_booster(tables: Tables, *, booster: Booster, money: Money, level: float) -> Tables:
    """Give the best design of each case, and the paper's rows of `reproduction.csv`.

    `tables` has the study's correlations, if a case is priced by them.
    """
    converter, correlations = study_converter(money), correlations_in(tables.rows(CORRELATIONS))
    paper, misprints = mended(Paper.read())
    calibration = calibrate(paper)

    def search(case: Case, costs: Costs) -> Search:
        plant = Plant.of(case, calibration.exchanger)
        return Search(case, plant, costs, booster.near_optimal_share)

    published = {name: search(case, calibration.costs) for name, case in paper.about.cases.items()}
    reproduction = Reproduction(paper, misprints, calibration, published)
    rows, notices, own_maps, faults = [], [], {}, []
    for name, case in booster.cases.items():
        if case == paper.about.cases.get(name):
            rows.append(result_row(name, published[name], paper))
            continue
        try:
            check_limits(case, paper)
            costs, assumptions = case_costs(case, calibration, correlations, converter)
            own = search(case, costs)
            rows.append(row := result_row(name, own, paper))
        except InputError as error:
            faults.append(f"booster.cases.{name}: {error}")
            continue
        own_maps[name] = _design_map(own, BENEFIT)
        notices += [f"Booster case {name}: assumed {text}." for text in assumptions]
        if row["note"]:
            log.warning("Booster case %s: %s.", name, row["note"])
    if faults:
        raise InputError("\n".join(faults))

    comparisons = [*reproduction.comparisons(), *check_statements(STUDY, STATEMENTS_FILE)]
    shared = {"own_cases": list(own_maps), "near_optimal_share": booster.near_optimal_share}
    return Tables(
        {
            CASES: rows,
            DETAILS: [_details(reproduction, level) | shared],
            MAPS: [_paper_maps(reproduction) | {"own": own_maps}],
            REPRODUCTION: list(map(asdict, comparisons)),
            NOTICES: [{"notice": notice} for notice in notices],
        }
    )


def case_costs(
    case: Case, calibration: Calibration, correlations: Sequence[Correlation], converter: Converter
) -> tuple[Costs, list[str]]:
    """Price both parts in euros of the case's year without VAT, and list what was assumed."""
    year, parts, assumptions = case.prices.year, [], []
    names = case.heat_pump_cost, case.exchanger_cost
    for own, name in zip(calibration.costs, names, strict=True):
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
        **TOLERANCES,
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
    mapped = sorted(searches.keys() & set(BENEFIT_MAPS.values()) - {BASE_CASE})
    maps = {name: _design_map(searches[name], BENEFIT) for name in mapped}
    return {
        "paper": maps | {BASE_CASE: _design_map(base, COSTS_AND_COPS + BENEFIT)},
        "sweeps": {
            name: {key: values.tolist() for key, values in designs.items()}
            for name, designs in sweeps.items()
        },
    }


def _design_map(search: Search, quantities: Sequence[str]) -> dict[str, Any]:
    """Thin out the designs that have an exchanger. One that is ruled out is NaN.

    The optimum and the corners of the near-optimal band are pairs of heat recovered and plates.
    """
    shown = np.s_[1:, ::COLUMN_STEP]
    rows = [
        (float(plates), RECOVERED_PCT[near])
        for plates, near in zip(PLATES[1:], search.near_optimal[1:], strict=True)
        if near.any()
    ]
    left = [[float(recovered.min()), plates] for plates, recovered in rows]
    right = [[float(recovered.max()), plates] for plates, recovered in reversed(rows)]
    return {
        "plates": PLATES[1:].tolist(),
        "recovered_pct": RECOVERED_PCT[::COLUMN_STEP].tolist(),
        "values": {
            name: np.where(search.allowed, search.grid[name], np.nan)[shown].round(4).tolist()
            for name in quantities
        },
        "available_kw": search.plant.available_kw,
        "best": [search.best["recovered_pct"], search.best["plates"]],
        "outline": [*left, *right, *left[:1]],
    }
