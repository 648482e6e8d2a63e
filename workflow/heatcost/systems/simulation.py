"""Simulating any scenario."""

from dataclasses import replace

from heatcost.messages import InputError, listing
from heatcost.systems.inputs import InputFiles
from heatcost.systems.orientation import orientation_warnings
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.plants.block_of_flats.system import simulate_block
from heatcost.systems.plants.combisystem.system import simulate_year
from heatcost.systems.run import Run
from heatcost.systems.scenarios import Scenario


def simulate(name: str, scenario: Scenario, sources: InputFiles, row_s: int = 3600) -> Run:
    """A year in rows of `row_s` seconds. An error names the scenario."""
    if row_s % scenario.step_s or 3600 % row_s:
        fits = [one for one in range(1, 61) if not (60 % one or 60 * one % scenario.step_s)]
        raise InputError(
            f"rows of {row_s / 60:g} minutes must divide an hour, and be whole steps of "
            f"{scenario.step_s} s (step_s); try {listing(fits, most=12)}"
        )
    try:
        if isinstance(scenario, BlockOfFlats):
            run = simulate_block(scenario, sources, row_s)
        else:
            run = simulate_year(scenario, sources, row_s)
    except InputError as error:
        raise type(error)(f"scenario {name}: {error}") from None
    return replace(run, warnings=list(orientation_warnings(scenario, run.weather)))
