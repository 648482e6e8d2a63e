"""Statistical disclosure control: what a confidential study withholds, and what it rounds."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.costs.projects.settings import shares_id
from heatcost.costs.projects.tables import specific_costs
from heatcost.messages import InputError, counted
from heatcost.reporting.disclosure.limits import Limits
from heatcost.reporting.disclosure.rounding import rounded_correlation, significant
from heatcost.reporting.disclosure.rows import PRIVATE_REASON
from heatcost.stages.outcome import Outcome, Rows

FIGURES_OF_A_PRICED_RESULT = 3
PRICED_TABLES = ("bills", "comparisons", "sensitivities", "next_quotes", "best_designs")
COSTS_OF_A_DESIGN = {"investment", "net_present_cost"}


def controlled(shown: Outcome, whole: Outcome, limits: Limits) -> Outcome:
    """Withhold each curve that has a piece beyond the limits, and round the other private ones.

    `shown` is the anonymous part of the outcome `whole`.
    """
    breaches = limits.breaches(whole.exposures)
    exposed = {row["correlation"] for row in whole.exposures}
    hidden = {line["curve"] for line in shown.correlations if line["correlation"] in breaches}
    withheld = [line for line in shown.correlations if line["curve"] in hidden]
    _refuse_results_priced_by(withheld, breaches, whole)
    lines = {
        one.correlation: rounded_correlation(one) if one.correlation in exposed else one
        for one in map(Correlation.from_record, shown.correlations)
        if one.curve not in hidden
    }

    def by_heat_source(table: Rows) -> Rows:
        return [
            _in_whole_per_cent(row) if name in exposed else row
            for row in table
            if (name := shares_id(row["row_basis"])) not in breaches
        ]

    def by_rounded_line(row: dict[str, Any], line: Correlation) -> dict[str, Any]:
        is_rounded = line.correlation in exposed
        return next(specific_costs(line, [row["size"]], line.level)) if is_rounded else row

    gone = {line["correlation"] for line in withheld}
    private_sites = sum(not site["public"] for site in whole.monitored_sites)
    of_sites = f"Not shown singly, as confidential: {counted(private_sites, 'monitored site')}."
    curves = {line.curve for line in lines.values() if line.correlation in exposed}
    return replace(
        _with_rounded_costs(shown, whole, exposed | curves),
        correlations=[one.as_record() for one in lines.values()],
        withheld=[
            {key: line[key] for key in ("correlation", "curve", "component", "n")}
            for line in withheld
        ],
        diagnostics=[row for row in shown.diagnostics if row["correlation"] not in gone],
        project_specific_costs=[
            by_rounded_line(row, lines[row["correlation"]])
            for row in shown.project_specific_costs
            if row["correlation"] in lines
        ],
        project_shares=by_heat_source(shown.project_shares),
        project_checks=by_heat_source(shown.project_checks),
        notices=[*shown.notices, of_sites] if private_sites else shown.notices,
        # A line before and after one more quote gives that quote away.
        releases=[],
        changes=[],
        new_quotes=[],
    )


def _in_whole_per_cent(row: Mapping[str, Any]) -> dict[str, Any]:
    shares = ("share", "median_error", "bias")
    return {key: round(value, 2) if key in shares else value for key, value in row.items()}


def _refuse_results_priced_by(
    withheld: Rows, breaches: Mapping[str, str], outcome: Outcome
) -> None:
    """A cost that a withheld line gave would reveal the line, and no study should lack a cost."""
    curves = {line[key]: line["curve"] for line in withheld for key in ("curve", "correlation")}
    reasons = {curves[name]: why for name, why in breaches.items() if name in curves}
    uses = [(row["result"], row["correlation"]) for row in outcome.priced_by]
    uses += [
        (f"the booster case {row['case']}", name)
        for row in outcome.booster
        for name in _lines_of_case(row)
    ]
    for result, name in uses:
        if name in curves:
            raise InputError(
                f"publishing.confidential: {result} is priced by {name}, which is withheld because "
                f"it would reveal a price. {reasons[curves[name]]} Get more quotes, or price by "
                "another line (`blending.rules` with `preferred_basis: published`). Hand in "
                "nothing from results/ until a run succeeds"
            )


def _lines_of_case(row: Mapping[str, Any]) -> tuple[str, str]:
    return row["heat_pump_cost"], row["exchanger_cost"]


def _with_rounded_costs(shown: Outcome, whole: Outcome, exposed: set[str]) -> Outcome:
    """Two unrounded costs of one line would give its unrounded coefficients."""
    cases = [
        row if exposed.isdisjoint(_lines_of_case(row)) else _rounded(row) | {"is_rounded": True}
        for row in shown.booster
    ]
    if exposed.isdisjoint(row["correlation"] for row in whole.priced_by):
        return replace(shown, booster=cases)
    limits = {sweep["sweep"]: set(sweep["limits"]) for sweep in shown.sweep_details}

    def design(row: dict[str, Any]) -> dict[str, Any]:
        """A design's reason states a cost if it breaks a limit on one, or could not be priced."""
        states_cost = limits[row["sweep"]] & COSTS_OF_A_DESIGN or math.isnan(row["investment"])
        return _rounded(row) | ({"reason": PRIVATE_REASON} if row["reason"] and states_cost else {})

    tables: dict[str, Any] = {
        table: list(map(_rounded, getattr(shown, table))) for table in PRICED_TABLES
    }
    return replace(
        shown,
        booster=cases,
        sweeps=list(map(design, shown.sweeps)),
        # The rows that have a basis are those of money.
        scenarios=[_rounded(row) if row.get("row_basis") else row for row in shown.scenarios],
        **tables,
    )


def _rounded(row: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: value if key == "size" else significant(value, FIGURES_OF_A_PRICED_RESULT)
        for key, value in row.items()
    }
