"""TRI-HP D1.4: the audit of its cost correlations, and its figures."""

from pathlib import Path
from typing import TYPE_CHECKING

from heatcost.io.result_table import ResultTable, flags, nested, text
from heatcost.io.setting_types import Section, Text
from heatcost.workspace import layout
from heatcost.workspace.papers import Paper

if TYPE_CHECKING:
    from heatcost.workspace.settings import Settings


class D14(Section):
    """The deliverable's files, in `raw_data/`."""

    correlations: Text = "published/d14_correlations.csv"
    statements: Text = "published/d14_statements.yaml"
    figures: Text = "published/d14_figures.yaml"

    @property
    def paths(self) -> list[Path]:
        return [layout.RAW_DATA / name for _, name in self]


def _is_included(settings: "Settings") -> bool:
    # Format 1 had no section for it, and every study with its files showed it.
    in_format_1 = settings.config.format_version == 1 and all(map(Path.exists, D14().paths))
    return bool(settings.config.d14 or in_format_1)


FIGURE_LIST = ResultTable(
    name="d14_figures",
    working_columns=text("name number title") | nested("subjects sizes") | flags("specific"),
    private=False,
)
PAPER = Paper(
    citation="TRI-HP D1.4",
    label="d14",
    rule="audit_d14",
    position=1,
    is_included=_is_included,
    raw_files=lambda settings: (settings.config.d14 or D14()).paths,
    sections={"d14": (D14 | None, None)},
    tables=[FIGURE_LIST],
)
