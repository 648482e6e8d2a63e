"""Set the blocks of flats beside the figures of the TRI-HP project."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from heatcost.io.settings import read_model
from heatcost.stages.outcome import Outcome
from heatcost.studies.trihp.published_figures import SELF_SUPPLY_TARGET, Figures
from heatcost.workspace.parts.trihp import FIGURES


def compare_blocks(settings: Mapping[str, Any], runs: Mapping[str, Any]) -> Outcome:
    """A study with none of the project's scenarios gets no comparison."""
    rated_years = dict(settings["rated_years"])
    indicators = {
        name: {one["kpi"]: one["value"] for one in runs[name]["indicators"]} for name in rated_years
    }
    units = {one["kpi"]: one["unit"] for name in rated_years for one in runs[name]["indicators"]}
    figures = read_model(Figures, FIGURES).figures if FIGURES.exists() else []
    if not any(one.scenario in indicators for one in figures):
        figures = []
    return Outcome(
        reproduction=[asdict(one.beside(indicators, units.get(one.kpi, "-"))) for one in figures],
        blocks=[
            indicators[name]
            | {"scenario": name, "rated_year": year, "generated": runs[name]["generated"]}
            | {"self_supply_target": SELF_SUPPLY_TARGET}
            for name, year in rated_years.items()
        ],
    )
