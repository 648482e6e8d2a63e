"""The chapters in the order of TRI-HP D1.4, with the further studies before the conclusions."""

from heatcost.reporting.chapters import (
    components,
    framing,
    monitoring,
    pricing,
    projects,
    reproduction,
    sweeps,
)
from heatcost.reporting.document import Chapter, Figure
from heatcost.reporting.results import Results
from heatcost.studies.booster import chapter as booster
from heatcost.studies.poppi import chapter as combisystem
from heatcost.studies.trihp import chapter as blocks

# Figures that no chapter shows go into an annex, but for those whose names start with these.
ONLY_IN_THE_REPORT = ("booster_figure_", "change_", "d14_figure_")


def chapters_of(results: Results) -> list[Chapter]:
    """A part that the study lacks has neither findings nor blocks, and is left out."""
    chapters = [
        framing.introduction(results),
        components.state_of_the_art(results),
        components.new_components(results),
        pricing.chapter(results),
        blocks.chapter(results),
        sweeps.chapter(results),
        projects.chapter(results),
        booster.chapter(results),
        combisystem.chapter(results),
        monitoring.chapter(results),
        reproduction.chapter(results),
        framing.conclusions(results),
        framing.assumptions(results),
    ]
    shown = {one.name for chapter in chapters for one in chapter.blocks if isinstance(one, Figure)}
    further = results.figures(
        lambda chart: (
            chart["name"] not in shown and not chart["name"].startswith(ONLY_IN_THE_REPORT)
        )
    )
    chapters.append(Chapter("Annex: further figures", "", blocks=further))
    return [chapter for chapter in chapters if chapter.findings or chapter.blocks]
