"""Set the blocks of flats beside the figures of the TRI-HP project."""

from collections.abc import Mapping
from dataclasses import asdict

from heatcost.economics.result_tables import RUNS
from heatcost.io.result_table import Tables
from heatcost.io.settings import read_model
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies.trihp import BLOCKS, FIGURES_FILE
from heatcost.studies.trihp.published_figures import SELF_SUPPLY_TARGET, Figures
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.scenarios import Scenario


def compare_blocks(tables: Tables, *, scenarios: Mapping[str, Scenario]) -> Tables:
    """Give the performance of each block, and compare those that are the project's own."""
    runs = {row["scenario"]: row["summary"] for row in tables.rows(RUNS)}
    rated_years = {
        name: one.boreholes and one.boreholes.rated_year
        for name, one in scenarios.items()
        if isinstance(one, BlockOfFlats)
    }
    indicators = {
        name: {one["kpi"]: one["value"] for one in runs[name]["indicators"]} for name in rated_years
    }
    units = {one["kpi"]: one["unit"] for name in rated_years for one in runs[name]["indicators"]}
    figures = read_model(Figures, FIGURES_FILE).figures if FIGURES_FILE.exists() else []
    if not any(one.scenario in indicators for one in figures):
        figures = []
    comparisons = [one.beside(indicators, units.get(one.kpi, "-")) for one in figures]
    blocks = [
        {kpi: value for kpi, value in indicators[name].items() if kpi in BLOCKS.all_columns}
        | {"scenario": name, "rated_year": year, "generated": runs[name]["generated"]}
        | {"self_supply_target": SELF_SUPPLY_TARGET}
        for name, year in rated_years.items()
    ]
    return Tables({BLOCKS: blocks, REPRODUCTION: list(map(asdict, comparisons))})
