"""The figures of the blocks of flats, their chapter and their section of the report."""

from collections.abc import Iterator

from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.contribution import Contribution
from heatcost.reporting.results import Results
from heatcost.studies.trihp import BLOCKS
from heatcost.studies.trihp.chapter import chapter
from heatcost.studies.trihp.charts import block_charts


def charts(results: Results) -> Iterator[Chart]:
    """Describe the brine, the ice and the self-supply of the blocks."""
    names = [row["scenario"] for row in results.rows[BLOCKS.name]]
    return block_charts({name: results.runs[name] for name in names})


CONTRIBUTION = Contribution(charts, chapter, "trihp/section.html")
