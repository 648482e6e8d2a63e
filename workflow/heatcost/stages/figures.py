"""Draw the figures whose data changed, and describe all of them for the report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatcost.costs.projects.settings import Projects
from heatcost.reporting.charts.costs import CostCharts, read_figure_list
from heatcost.reporting.charts.projects import COST_COLUMNS, ProjectCharts
from heatcost.reporting.disclosure.rows import PublicColumns
from heatcost.reporting.subjects import priced_subjects
from heatcost.stages.drawing import draw_group
from heatcost.stages.handing_in import for_handing_in
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout


def draw_cost_figures(
    settings: Mapping[str, Any], earlier: Outcome, quotes: pd.DataFrame
) -> Outcome:
    correlations = for_handing_in(earlier, settings).sorted_correlations()
    points = PublicColumns.of_quotes().shown(quotes, confidential=bool(settings["disclosure"]))
    costs = CostCharts(
        priced_subjects(correlations, points),
        settings["labels"],
        settings["size_units"],
        settings["money_name"],
        settings["level"],
    )
    entries = read_figure_list(layout.D14_FIGURES)
    charts = [chart for entry in entries if (chart := costs.deliverable_chart(entry))]

    # A subject without quotes needs no figure of its own if D1.4 has one of it alone.
    stands_for = {
        entry.name: shown[0].chart_name
        for entry in entries
        if len(entry.subjects) == 1 and len(shown := costs.subjects_of(entry)) == 1
        if not shown[0].rests_on_quotes
    }
    for priced in costs.subjects:
        if priced.chart_name not in stands_for.values() and (chart := costs.subject_chart(priced)):
            charts.append(chart)
    drawn = draw_group(charts, settings, "costs")
    return Outcome(
        charts=[chart | {"shows": stands_for.get(chart["name"], chart["name"])} for chart in drawn],
        d14_figures=[entry.model_dump() | {"name": entry.name} for entry in entries],
    )


def draw_project_figures(
    settings: Mapping[str, Any], earlier: Outcome, projects: pd.DataFrame
) -> Outcome:
    shown = for_handing_in(earlier, settings)
    columns = PublicColumns.of_projects(settings["category_order"])
    parts_and_charts = ProjectCharts(
        Projects(**settings["projects"]),
        [one for one in shown.sorted_correlations() if one.category],
        columns.shown(projects, confidential=bool(settings["disclosure"])),
        pd.DataFrame(shown.project_costs, columns=COST_COLUMNS),
        pd.DataFrame(shown.project_shares),
        settings["money_name"],
    ).all()
    part_of = {chart.name: (part, chart) for part, chart in parts_and_charts}
    drawn = draw_group([chart for _, chart in part_of.values()], settings, "projects")
    return Outcome(charts=[one | {"shows": f"projects {part_of[one['name']][0]}"} for one in drawn])
