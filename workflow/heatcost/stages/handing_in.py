"""The part of an outcome that may be handed in. Every artefact is made from this part alone.

Text from a user's files can hold a name or a price anywhere, so it is never searched for them.
Such text is dropped, and a field that is not named here is dropped whole.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from heatcost.config.projects import shares_id
from heatcost.correlations.allocation.tables import specific_costs
from heatcost.correlations.correlation import Correlation
from heatcost.messages import InputError, counted
from heatcost.publishing.disclosure import rows, sites
from heatcost.publishing.disclosure.findings import general_findings
from heatcost.publishing.disclosure.limits import Limits
from heatcost.publishing.disclosure.rounding import rounded_correlation, significant
from heatcost.stages.outcome import Outcome, Rows

# These hold results of simulations, publications and whole lines, and no text from a user's file.
FREE_OF_NAMES = (
    *("reproduction", "d14_figures", "charts", "notices", "releases"),
    *("booster", "booster_details", "blocks", "scenarios", "combisystem", "combisystem_details"),
    *("bills", "comparisons", "sensitivities", "next_quotes", "pricing_details"),
    *("sweeps", "best_designs", "sweep_details"),
    *("project_specific_costs", "project_shares", "project_checks"),
)
FIGURES_OF_A_PRICED_RESULT = 3


def for_handing_in(outcome: Outcome, settings: Mapping[str, Any]) -> Outcome:
    """`settings["disclosure"]` holds the limits of a confidential study, and is else empty."""
    limits = Limits(**settings["disclosure"]) if settings["disclosure"] else None
    of_sites = sites.Sites(outcome.monitored_sites, outcome.monitoring)
    of_sites = (
        sites.confidential_sites(of_sites, limits) if limits else sites.anonymous_sites(of_sites)
    )
    shown = Outcome(
        **{name: getattr(outcome, name) for name in FREE_OF_NAMES},
        correlations=list(map(_with_public_source, outcome.correlations)),
        diagnostics=_findings(outcome, with_statistics=not limits),
        files=rows.shown_files(outcome.files),
        project_costs=rows.shown_project_costs(outcome.project_costs, confidential=bool(limits)),
        monitored_sites=of_sites.details,
        monitoring=of_sites.indicators,
        changes=outcome.anonymous_changes,
        new_quotes=sorted(
            (row | {"quote_id": ""} for row in outcome.new_quotes),
            key=lambda row: (row["component"], row["country"], row["size"], row["price"]),
        ),
    )
    return _controlled(shown, outcome, limits) if limits else shown


def _with_public_source(line: Mapping[str, Any]) -> dict[str, Any]:
    if line["basis"] == "published":
        return dict(line)
    assumptions = rows.without_free_text(line["assumptions"])
    return {**line, "source": line["public_source"], "assumptions": assumptions}


def _findings(outcome: Outcome, *, with_statistics: bool) -> Rows:
    public = {line["correlation"] for line in outcome.correlations if not line["is_private"]}
    of_private = (row for row in outcome.diagnostics if row["correlation"] not in public)
    return [
        *(row for row in outcome.diagnostics if row["correlation"] in public),
        *general_findings(of_private, with_statistics=with_statistics),
    ]


def _controlled(shown: Outcome, whole: Outcome, limits: Limits) -> Outcome:
    """Withhold each curve that has a piece beyond the limits, and round the other private ones."""
    breaches = limits.breaches(whole.exposures)
    exposed = {row["correlation"] for row in whole.exposures}
    hidden = {line["curve"] for line in shown.correlations if line["correlation"] in breaches}
    withheld = [line for line in shown.correlations if line["curve"] in hidden]
    gone = {line["correlation"] for line in withheld}
    _refuse_results_priced_by(withheld, breaches, whole)

    lines = {
        one.correlation: rounded_correlation(one) if one.correlation in exposed else one
        for one in map(Correlation.from_record, shown.correlations)
        if one.curve not in hidden
    }

    def by_heat_source(table: Rows) -> Rows:
        names = (shares_id(row["row_basis"]) for row in table)
        return [
            _in_whole_per_cent(row) if name in exposed else row
            for row, name in zip(table, names, strict=True)
            if name not in breaches
        ]

    private_sites = sum(not site["public"] for site in whole.monitored_sites)
    of_sites = f"Not shown singly, as confidential: {counted(private_sites, 'monitored site')}."
    return replace(
        _with_rounded_costs(shown, whole, exposed),
        correlations=[one.as_record() for one in lines.values()],
        withheld=[
            {key: line[key] for key in ("correlation", "curve", "component", "n")}
            for line in withheld
        ],
        diagnostics=[row for row in shown.diagnostics if row["correlation"] not in gone],
        project_specific_costs=[
            cost
            for row in shown.project_specific_costs
            if (line := lines.get(row["correlation"]))
            for cost in (
                specific_costs(line, [row["size"]], line.level) if line.is_private else [row]
            )
        ],
        project_shares=by_heat_source(shown.project_shares),
        project_checks=by_heat_source(shown.project_checks),
        notices=shown.notices + [of_sites] * bool(private_sites),
        # A line before and after one more quote gives that quote away.
        releases=[],
        changes=[],
        new_quotes=[],
    )


def _in_whole_per_cent(row: Mapping[str, Any]) -> dict[str, Any]:
    shares = ("share", "median_error", "bias")
    return {key: round(value, 2) if key in shares else value for key, value in row.items()}


def _priced_by(outcome: Outcome) -> list[tuple[str, str]]:
    """Each priced result, with the id of a correlation or curve that prices it."""
    return [(row["result"], row["correlation"]) for row in outcome.priced_by] + [
        (f"the booster case {row['case']}", row[part])
        for row in outcome.booster
        for part in ("heat_pump_cost", "exchanger_cost")
    ]


def _refuse_results_priced_by(
    withheld: Rows, breaches: Mapping[str, str], outcome: Outcome
) -> None:
    """A cost that a withheld line gave would reveal the line, and no study should lack a cost."""
    curves = {line[key]: line["curve"] for line in withheld for key in ("curve", "correlation")}
    reasons = {curves[name]: why for name, why in breaches.items() if name in curves}
    for result, name in _priced_by(outcome):
        if name in curves:
            raise InputError(
                f"publishing.confidential: {result} is priced by {name}, which is withheld because "
                f"it would reveal a price. {reasons[curves[name]]} Get more quotes, or price by "
                "another line (`blending.rules` with `preferred_basis: published`). Hand in "
                "nothing from results/ until a run succeeds"
            )


def _with_rounded_costs(shown: Outcome, whole: Outcome, exposed: set[str]) -> Outcome:
    """Two unrounded costs of one line would give its unrounded coefficients."""
    exposed = exposed | {
        one["curve"] for one in whole.correlations if one["correlation"] in exposed
    }

    def rounded(row: dict[str, Any], is_private: object = True) -> Any:
        return significant(row, FIGURES_OF_A_PRICED_RESULT) if is_private else row

    cases = [
        rounded(row | {"is_confidential": True})
        if exposed & {row["heat_pump_cost"], row["exchanger_cost"]}
        else row
        for row in shown.booster
    ]
    if exposed.isdisjoint(row["correlation"] for row in whole.priced_by):
        return replace(shown, booster=cases)
    designs = {
        table: [
            rounded(row) | {"reason": row.get("reason") and rows.PRIVATE_REASON}
            for row in getattr(shown, table)
        ]
        for table in ("sweeps", "best_designs")
    }
    return replace(
        shown,
        booster=cases,
        bills=list(map(rounded, shown.bills)),
        comparisons=list(map(rounded, shown.comparisons)),
        # The rows that have a basis are those of money.
        scenarios=[rounded(row, row.get("row_basis")) for row in shown.scenarios],
        **designs,
    )
