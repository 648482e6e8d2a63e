"""Draw the figures whose data changed, and index all of them for the report."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost.config.schema import Figures
from heatcost.correlations.correlation import Correlation
from heatcost.files import write_json
from heatcost.publishing.cost_charts import CostCharts, read_figure_list
from heatcost.publishing.gallery import update_figures
from heatcost.publishing.subjects import priced_subjects
from heatcost.stages.outcome import Outcome
from heatcost.study import layout


def draw_figures(
    settings: Mapping[str, Any], outcome: Outcome, quotes: pd.DataFrame, index: Path
) -> None:
    correlations = [Correlation.from_record(record) for record in outcome.correlations]
    costs = CostCharts(
        priced_subjects(correlations, quotes),
        settings["labels"],
        settings["size_units"],
        settings["money_name"],
        settings["level"],
    )
    entries = read_figure_list(layout.D14_FIGURES)
    charts = [chart for entry in entries if (chart := costs.deliverable_chart(entry))]

    # A subject without quotes needs no figure of its own if D1.4 has one of it alone.
    stand_ins = {
        shown[0].chart_name: entry.name
        for entry in entries
        if len(entry.subjects) == 1 and len(shown := costs.subjects_of(entry)) == 1
        if shown[0].quotes.empty
    }
    for priced in costs.subjects:
        if priced.chart_name not in stand_ins and (chart := costs.subject_chart(priced)):
            charts.append(chart)

    style, code = Figures(**settings["figures"]), settings["drawing_code"]
    write_json(
        index,
        {
            "files": update_figures(charts, layout.FIGURES, style, code, layout.FIGURE_LEDGER),
            "charts": {one.name: {"title": one.title, "caption": one.caption} for one in charts},
            "stand_ins": stand_ins,
            "deliverable": [entry.model_dump() | {"name": entry.name} for entry in entries],
        },
    )
