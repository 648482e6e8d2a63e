"""Compare the result tables with the latest release."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost.provenance.changes.causes import Causes
from heatcost.provenance.changes.charts import change_chart
from heatcost.provenance.changes.comparing import changes
from heatcost.provenance.changes.new_quotes import Arrival, arrivals, verdicts
from heatcost.provenance.changes.rows import GROUPING, numbers
from heatcost.provenance.changes.snapshot import Snapshot
from heatcost.provenance.releases import open_release
from heatcost.quotes.row_names import row_names
from heatcost.stages.drawing import draw_group
from heatcost.stages.job import log
from heatcost.stages.outcome import Outcome
from heatcost.stages.tables import write_rows
from heatcost.workspace import layout


def compare(settings: Mapping[str, Any], paths: Mapping[str, Path]) -> Outcome:
    """Writes `changes.csv` and `new_quotes.csv`, which have no rows before the first release."""
    outcome, charts = Outcome(), []
    if name := settings["release"]:
        release = open_release(layout.RELEASES / name)
        release.check_whole()
        before = Snapshot(release.folder, release.inputs)
        causes = Causes(before, Snapshot(layout.TABLES, settings["inputs"]))
        level = before.config.fitting.level
        outcome.releases = [{"name": name, "sequence": release.sequence}]
        outcome.changes = list(changes(causes))
        outcome.anonymous_changes = list(changes(replace(causes, anonymous=True)))
        quotes = causes.after.table("quotes")
        for arrival in arrivals(causes):
            outcome.new_quotes += verdicts(arrival, level)
            component, country, scope = arrival.subject
            wording = {
                "title": f"{settings['labels'][component]}, {country}, {scope}",
                "unit": settings["size_units"][component],
                "money": settings["money_name"],
            }
            charts.append(change_chart(arrival, _earlier(quotes, arrival), name, wording, level))
        log.info("%s", outcome.news)

    # A line before and after one more quote gives that quote away.
    outcome.charts = draw_group([] if settings["disclosure"] else charts, settings, "changes")
    for table in ("changes", "new_quotes"):
        write_rows(table, getattr(outcome, table), paths)
    return outcome


def _earlier(quotes: pd.DataFrame, arrival: Arrival) -> pd.DataFrame:
    own = (quotes[[*GROUPING, "excluded"]] == [*arrival.subject, arrival.row_basis, ""]).all(axis=1)
    rows = quotes[own & ~row_names(quotes, "quote_id").isin(arrival.quotes["name"])]
    return pd.DataFrame({name: numbers(rows[name]) for name in ("size", "price")})
