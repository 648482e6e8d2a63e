"""Compare the result tables with the latest release."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from heatcost.io.result_table import Rows, Tables
from heatcost.messages import changes_since
from heatcost.provenance.changes.causes import Causes
from heatcost.provenance.changes.charts import change_chart
from heatcost.provenance.changes.comparing import changes
from heatcost.provenance.changes.new_quotes import Arrival, arrivals, verdicts
from heatcost.provenance.changes.rows import GROUPING, numbers
from heatcost.provenance.changes.snapshot import Snapshot
from heatcost.provenance.releases import all_releases
from heatcost.quotes.row_names import row_names
from heatcost.reporting.result_tables import (
    ANONYMOUS_CHANGES,
    CHANGE_CHARTS,
    CHANGES,
    NEW_QUOTES,
    RELEASES,
    SINCE_THE_RELEASE,
)
from heatcost.workspace import layout

log = logging.getLogger(__name__)


def compare_with_release(
    inputs: Mapping[str, Any], labels: Mapping[str, str], size_units: Mapping[str, str]
) -> Tables:
    """Compare the CSV files in `results/tables/` with the latest release, if there is one."""
    if not (releases := all_releases()):
        return Tables(dict.fromkeys(SINCE_THE_RELEASE, ()))
    release = releases[-1]
    release.check_whole()
    causes = Causes(Snapshot(release.folder, release.inputs), Snapshot(layout.TABLES, inputs))
    level, money = causes.before.config.fitting.level, causes.after.config.money
    new_quotes: Rows = []
    charts = []
    for arrival in arrivals(causes):
        new_quotes += verdicts(arrival, level)
        component, country, scope = arrival.subject
        wording = {
            "title": f"{labels[component]}, {country}, {scope}",
            "unit": size_units[component],
            "money": f"{money.currency} {money.price_year}",
        }
        earlier = _earlier(causes.after.table("quotes"), arrival)
        charts.append(change_chart(arrival, earlier, release.name, wording, level))
    moved = list(changes(causes))
    log.info("%s", changes_since(release.name, len(moved)))
    return Tables(
        {
            RELEASES: [{"name": release.name, "sequence": release.sequence}],
            CHANGES: moved,
            ANONYMOUS_CHANGES: list(changes(replace(causes, anonymous=True))),
            NEW_QUOTES: new_quotes,
            CHANGE_CHARTS: [{"chart": asdict(chart)} for chart in charts],
        }
    )


def _earlier(quotes: pd.DataFrame, arrival: Arrival) -> pd.DataFrame:
    own = (quotes[[*GROUPING, "excluded"]] == [*arrival.subject, arrival.row_basis, ""]).all(axis=1)
    rows = quotes[own & ~row_names(quotes, "quote_id").isin(arrival.quotes["name"])]
    return pd.DataFrame({name: numbers(rows[name]) for name in ("size", "price")})
