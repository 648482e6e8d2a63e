"""The TRI-HP systems in their blocks of flats, beside the project's published figures."""

from typing import TYPE_CHECKING

from heatcost.io.result_table import ResultTable, flags, integers, numbers, text
from heatcost.workspace import layout
from heatcost.workspace.papers import Paper

if TYPE_CHECKING:
    from heatcost.workspace.settings import Settings

SYSTEM = "trihp"
FIGURES_FILE = layout.PUBLISHED / "trihp_figures.yaml"

BLOCKS = ResultTable(
    name="blocks",
    working_columns=text("scenario")
    | numbers("space_heating_kwh dhw_kwh cooling_kwh electricity_kwh spf_heating spf_global")
    | numbers("load_cover_factor self_supply_target unmet_load_kwh unmet_load_share")
    | numbers("backup_heater_kwh backup_share lowest_brine_c brine_margin_k")
    | integers("rated_year")
    | flags("generated"),
    private=False,
)


def _is_included(settings: "Settings") -> bool:
    return any(one.system == SYSTEM for one in settings.scenarios.values())


PAPER = Paper(
    citation="Other TRI-HP publications",
    label="trihp",
    rule="compare_blocks",
    position=5,
    is_included=_is_included,
    raw_files=lambda _: [FIGURES_FILE] if FIGURES_FILE.exists() else [],
    tables=[BLOCKS],
)
