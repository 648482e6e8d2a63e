"""Every chart of a study."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd
from pydantic import TypeAdapter

from heatcost.costs.projects.settings import Projects
from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.charts.costs import CostCharts
from heatcost.reporting.charts.pricing import pricing_charts
from heatcost.reporting.charts.projects import COST_COLUMNS, ProjectCharts
from heatcost.reporting.charts.scenarios import months_chart, week_chart
from heatcost.reporting.charts.sites import SiteCharts, file_stems
from heatcost.reporting.charts.sweeps import sweep_charts
from heatcost.reporting.contribution import Contribution
from heatcost.reporting.results import Results


def all_charts(
    results: Results, papers: Sequence[Contribution], projects: Projects, plotted: Sequence[str]
) -> list[Chart]:
    """Describe the charts of each part of the study. `plotted` names the scenarios to draw."""
    rows = results.rows
    of_papers = [chart for paper in papers for chart in paper.charts(results)]
    return [
        *(TypeAdapter(Chart).validate_python(row["chart"]) for row in rows["change_charts"]),
        *_of_costs(results, already_shown={chart.shows for chart in of_papers}),
        *_of_projects(results, projects),
        *_of_sites(results),
        *(
            chart(name, results.runs[name])
            for name in plotted
            for chart in (months_chart, week_chart)
        ),
        *of_papers,
        *(pricing_charts(rows, results.labels, results.money) if rows["pricing_details"] else []),
        *sweep_charts(rows["sweep_details"], rows["sweeps"], results.money),
    ]


def _of_costs(results: Results, already_shown: set[str]) -> Iterator[Chart]:
    costs = CostCharts.of(results)
    for priced in costs.subjects:
        if priced.chart_name not in already_shown and (chart := costs.subject_chart(priced)):
            yield chart


def _of_projects(results: Results, settings: Projects) -> Iterator[Chart]:
    charts = ProjectCharts(
        settings,
        [one for one in results.correlations if one.category],
        results.projects,
        pd.DataFrame(results.rows["project_costs"], columns=COST_COLUMNS),
        pd.DataFrame(results.rows["project_shares"]),
        results.money,
    )
    return (replace(chart, shows=f"projects {part}") for part, chart in charts.all())


def _of_sites(results: Results) -> Iterator[Chart]:
    sites = [site for site in results.rows["monitored_sites"] if "members" not in site]
    for site, stem in zip(sites, file_stems([site["site"] for site in sites]), strict=True):
        rows = [row for row in results.rows["monitoring"] if row["site"] == site["site"]]
        for chart in SiteCharts(site, rows, stem).all():
            yield replace(chart, shows=f"site {site['site']}")
