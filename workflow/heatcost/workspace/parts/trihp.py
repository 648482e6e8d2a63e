"""What the jobs that compare and draw the blocks of flats depend on: no price is among it."""

from collections.abc import Iterator, Mapping

from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.scenarios import Scenario
from heatcost.workspace import layout
from heatcost.workspace.parts import Need

FIGURES = layout.PUBLISHED / "trihp_figures.yaml"


def needs(scenarios: Mapping[str, Scenario]) -> Iterator[Need]:
    blocks = {name: one for name, one in scenarios.items() if isinstance(one, BlockOfFlats)}
    if not blocks:
        return
    rated = [[name, one.boreholes and one.boreholes.rated_year] for name, one in blocks.items()]
    yield Need("compare_blocks", "", [FIGURES] if FIGURES.exists() else [], {"rated_years": rated})
    names = {"blocks": list(blocks)}
    yield Need("draw_block_figures", "figures drawing_code", [], names, feeds_tables=False)
