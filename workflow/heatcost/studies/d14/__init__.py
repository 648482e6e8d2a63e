"""TRI-HP D1.4: the audit of its cost correlations, and its figures."""

from heatcost.io.result_table import ResultTable, flags, nested, text
from heatcost.io.setting_types import Text
from heatcost.studies import PaperFiles
from heatcost.workspace import layout
from heatcost.workspace.papers import Paper


class D14(PaperFiles):
    correlations: Text = "published/d14_correlations.csv"
    statements: Text = "published/d14_statements.yaml"
    figures: Text = "published/d14_figures.yaml"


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
    is_included=lambda settings: D14.is_included(settings.config, "d14"),
    raw_files=lambda settings: (settings.config.d14 or D14()).paths,
    figure_files=lambda settings: [layout.RAW_DATA / (settings.config.d14 or D14()).figures],
    sections={"d14": (D14 | None, None)},
    tables=[FIGURE_LIST],
)
