"""The booster's figures, its chapter and its section of the report."""

from dataclasses import replace

from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.contribution import Contribution
from heatcost.reporting.results import Results
from heatcost.studies.booster import CASES, DETAILS, MAPS
from heatcost.studies.booster.chapter import chapter
from heatcost.studies.booster.charts import case_charts, plate_charts
from heatcost.studies.booster.design_maps import DesignMap
from heatcost.studies.booster.map_charts import can_be_mapped, own_map, paper_maps


def charts(results: Results) -> list[Chart]:
    """Describe the paper's figures, and a map of each case of the study's own."""
    (details,), (maps,) = results.rows[DETAILS.name], results.rows[MAPS.name]
    cases, published = details["paper_cases"], details["published"]
    of_paper, own = (
        {name: DesignMap(**values) for name, values in maps[whose].items()}
        for whose in ("paper", "own")
    )
    rows = {row["case"]: row for row in results.rows[CASES.name]}
    # The many values of a map would give the unrounded line that prices it.
    own = {name: one for name, one in own.items() if not rows[name].get("is_rounded")}
    figures = [
        *plate_charts(maps["sweeps"], published),
        *paper_maps(of_paper, cases, published),
        *case_charts(cases, published),
    ]
    return [
        *(replace(chart, only_in_report=True) for chart in figures),
        *(own_map(one, rows[name]) for name, one in own.items() if can_be_mapped(one)),
    ]


CONTRIBUTION = Contribution(charts, chapter, "booster/section.html")
