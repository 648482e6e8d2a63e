"""The order of the chapters, which follows that of TRI-HP D1.4."""

from collections.abc import Sequence

from heatcost.reporting.chapters import (
    components,
    framing,
    monitoring,
    pricing,
    projects,
    reproduction,
    sweeps,
)
from heatcost.reporting.contribution import Contribution
from heatcost.reporting.document import Chapter, Figure
from heatcost.reporting.results import Results


def chapters_of(results: Results, papers: Sequence[Contribution]) -> list[Chapter]:
    """A part that the study lacks has neither findings nor blocks, and is left out."""
    chapters = [
        framing.introduction(results),
        components.state_of_the_art(results),
        components.new_components(results),
        pricing.chapter(results),
        sweeps.chapter(results),
        projects.chapter(results),
        *(paper.chapter(results) for paper in papers if paper.chapter),
        monitoring.chapter(results),
        reproduction.chapter(results),
        framing.conclusions(results),
        framing.assumptions(results),
    ]
    shown = {one.name for chapter in chapters for one in chapter.blocks if isinstance(one, Figure)}
    further = results.figures(lambda chart: not (chart.name in shown or chart.only_in_report))
    chapters.append(Chapter("Annex: further figures", "", blocks=further))
    return [chapter for chapter in chapters if chapter.findings or chapter.blocks]
