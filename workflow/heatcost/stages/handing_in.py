"""The part of an outcome that may be handed in. Every artefact is made from this part alone.

Text from a user's files can hold a name or a price anywhere, so it is never searched for them.
Such text is dropped, and a field that is not named here is dropped whole.
"""

from collections.abc import Mapping
from typing import Any

from heatcost.reporting.disclosure import rows, sites
from heatcost.reporting.disclosure.findings import general_findings
from heatcost.reporting.disclosure.limits import Limits
from heatcost.stages.confidential import controlled
from heatcost.stages.outcome import Outcome, Rows

# These hold results of simulations, publications and whole lines, and no text from a user's file.
FREE_OF_NAMES = (
    *("reproduction", "d14_figures", "charts", "notices", "releases"),
    *("booster", "booster_details", "blocks", "scenarios", "combisystem", "combisystem_details"),
    *("bills", "comparisons", "sensitivities", "next_quotes", "pricing_details"),
    *("sweeps", "best_designs", "sweep_details"),
    *("project_specific_costs", "project_shares", "project_checks"),
)


def for_handing_in(outcome: Outcome, settings: Mapping[str, Any]) -> Outcome:
    """`settings["disclosure"]` holds the limits of a confidential study, and is else empty."""
    limits = Limits.of(settings["disclosure"])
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
    return controlled(shown, outcome, limits) if limits else shown


def _with_public_source(line: Mapping[str, Any]) -> dict[str, Any]:
    is_published = line["basis"] == "published"
    return {**line, "source": line["source" if is_published else "public_source"]}


def _findings(outcome: Outcome, *, with_statistics: bool) -> Rows:
    public = {line["correlation"] for line in outcome.correlations if not line["is_private"]}
    of_private = (row for row in outcome.diagnostics if row["correlation"] not in public)
    return [
        *(row for row in outcome.diagnostics if row["correlation"] in public),
        *general_findings(of_private, with_statistics=with_statistics),
    ]
