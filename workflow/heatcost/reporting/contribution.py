"""What a paper adds to the figures, the documents and the report."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.document import Chapter
from heatcost.reporting.results import Results


@dataclass(frozen=True)
class Contribution:
    """
    Attributes
    ----------
    charts : Describes its figures.
    chapter : Writes its chapter of the documents, if it has one.
    template : Its section of the report, as a path within `studies/`.
    """

    charts: Callable[[Results], Iterable[Chart]]
    chapter: Callable[[Results], Chapter] | None
    template: str
