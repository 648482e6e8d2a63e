"""Pieper et al. 2018: the audit of its table of specific costs, and of its statements."""

from heatcost.io.setting_types import Text
from heatcost.studies import PaperFiles
from heatcost.workspace.papers import Paper


class Pieper(PaperFiles):
    table: Text = "published/pieper_table_2.yaml"
    statements: Text = "published/pieper_statements.yaml"


PAPER = Paper(
    citation="Pieper et al. 2018",
    label="pieper",
    rule="audit_pieper",
    position=2,
    is_included=lambda settings: Pieper.is_included(settings.config, "pieper"),
    raw_files=lambda settings: (settings.config.pieper or Pieper()).paths,
    sections={"pieper": (Pieper | None, None)},
)
