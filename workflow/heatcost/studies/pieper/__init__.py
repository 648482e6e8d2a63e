"""Pieper et al. 2018: the audit of its table of specific costs, and of its statements."""

from pathlib import Path
from typing import TYPE_CHECKING

from heatcost.io.setting_types import Section, Text
from heatcost.workspace import layout
from heatcost.workspace.papers import Paper

if TYPE_CHECKING:
    from heatcost.workspace.settings import Settings


class Pieper(Section):
    """The paper's files, in `raw_data/`."""

    table: Text = "published/pieper_table_2.yaml"
    statements: Text = "published/pieper_statements.yaml"

    @property
    def paths(self) -> list[Path]:
        return [layout.RAW_DATA / name for _, name in self]


def _is_included(settings: "Settings") -> bool:
    # Format 1 had no section for it, and every study with its files showed it.
    in_format_1 = settings.config.format_version == 1 and all(map(Path.exists, Pieper().paths))
    return bool(settings.config.pieper or in_format_1)


PAPER = Paper(
    citation="Pieper et al. 2018",
    label="pieper",
    rule="audit_pieper",
    position=2,
    is_included=_is_included,
    raw_files=lambda settings: (settings.config.pieper or Pieper()).paths,
    sections={"pieper": (Pieper | None, None)},
)
