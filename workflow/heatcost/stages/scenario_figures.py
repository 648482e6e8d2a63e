"""Draw the figures of the simulated scenarios whose data changed."""

from collections.abc import Mapping
from typing import Any

from heatcost.reporting.charts.scenarios import months_chart, week_chart
from heatcost.stages.drawing import draw_group
from heatcost.stages.outcome import Outcome
from heatcost.studies.poppi.charts import paper_charts


def draw_scenario_figures(
    settings: Mapping[str, Any], compared: Outcome, runs: Mapping[str, Any]
) -> Outcome:
    (details,), plotted = compared.combisystem_details, settings["plotted"]
    charts = [chart(name, runs[name]) for name in plotted for chart in (months_chart, week_chart)]
    if details["paper"]:
        charts += paper_charts(details, compared.combisystem, runs)
    return Outcome(charts=draw_group(charts, settings, "scenarios"))
