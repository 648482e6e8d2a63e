"""The study's figures folder, for the stages that draw."""

from collections.abc import Mapping, Sequence
from typing import Any

from heatcost.config.schema import Figures
from heatcost.publishing.chart import Chart
from heatcost.publishing.gallery import update_figures
from heatcost.stages.outcome import Rows
from heatcost.study import layout


def draw_group(charts: Sequence[Chart], settings: Mapping[str, Any], group: str) -> Rows:
    """Bring one job's figures up to date, and describe them for the report."""
    style, ledger = Figures(**settings["figures"]), layout.STAGES / f"{group}.ledger"
    return update_figures(charts, layout.FIGURES, style, settings["drawing_code"], ledger)
