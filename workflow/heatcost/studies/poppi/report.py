"""The combisystem's figures, its chapter and its section of the report."""

from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.contribution import Contribution
from heatcost.reporting.results import Results
from heatcost.studies.poppi import DETAILS, VARIATIONS
from heatcost.studies.poppi.chapter import chapter
from heatcost.studies.poppi.charts import paper_charts


def charts(results: Results) -> list[Chart]:
    """Describe the paper's figures, if the study has its scenarios."""
    (details,), variations = results.rows[DETAILS.name], results.rows[VARIATIONS.name]
    return list(paper_charts(details, variations, results.runs)) if details["paper"] else []


CONTRIBUTION = Contribution(charts, chapter, "poppi/section.html")
