"""The study's figures folder, for the stages that draw."""

from collections.abc import Mapping, Sequence
from typing import Any

from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.charts.gallery import update_figures
from heatcost.reporting.settings import Figures
from heatcost.stages.outcome import Rows
from heatcost.workspace import layout
from heatcost.workspace.ledgers import ledger_of


def draw_group(charts: Sequence[Chart], settings: Mapping[str, Any], group: str) -> Rows:
    """Bring one job's figures up to date, and describe them for the report."""
    style, ledger = Figures(**settings["figures"]), ledger_of(group)
    return update_figures(charts, layout.FIGURES, style, settings["drawing_code"], ledger)
