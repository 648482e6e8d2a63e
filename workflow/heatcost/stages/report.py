"""Write the report."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost import __version__
from heatcost.correlations.correlation import Correlation
from heatcost.files import read_json, write_whole
from heatcost.publishing.report import MOST_ROWS_LISTED, Section, render_report
from heatcost.publishing.subjects import priced_subjects
from heatcost.quotes.naming import row_names
from heatcost.stages.outcome import Outcome
from heatcost.study import layout


def write_report(
    settings: Mapping[str, Any], outcome: Outcome, quotes: pd.DataFrame, index: Path, report: Path
) -> None:
    figures = read_json(index)
    content = {
        **vars(outcome),
        "title": settings["title"],
        "money": settings["money_name"],
        "level": settings["level"],
        "version": __version__,
        "totals": outcome.totals,
        "sections": list(_sections(settings["labels"], outcome, quotes, figures)),
        "charts": figures["charts"],
        "deliverable": figures["deliverable"],
    }
    write_whole(report, render_report(content, layout.FIGURES, outcome.diagnostics).encode())


def _sections(
    labels: Mapping[str, str], outcome: Outcome, quotes: pd.DataFrame, figures: Mapping[str, Any]
) -> Iterator[Section]:
    correlations = [Correlation.from_record(record) for record in outcome.correlations]
    for priced in priced_subjects(correlations, quotes):
        listed = priced.quotes.head(MOST_ROWS_LISTED)
        names = set(priced.quotes["correlation"].unique())
        figure = figures["stand_ins"].get(priced.chart_name, priced.chart_name)
        yield Section(
            anchor=priced.chart_name,
            title=priced.title(labels),
            row_basis=priced.row_basis,
            correlations=priced.correlations,
            unfitted=[
                row
                for row in outcome.diagnostics
                if row["check"] == "no_line" and row["correlation"] in names
            ],
            quotes=listed.assign(name=row_names(listed, "quote_id")).to_dict("records"),
            quote_count=len(priced.quotes),
            figure=figure if figure in figures["charts"] else "",
        )
