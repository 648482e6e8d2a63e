"""Simulating any scenario."""

from dataclasses import replace

from heatcost.config.scenarios import Scenario
from heatcost.config.trihp import TriHp
from heatcost.messages import InputError, listing
from heatcost.simulation.combisystem.year import simulate_year
from heatcost.simulation.conditions import Sources
from heatcost.simulation.orientation import orientation_warnings
from heatcost.simulation.run import Run
from heatcost.simulation.trihp.year import simulate_block


def simulate(name: str, scenario: Scenario, sources: Sources, row_s: int = 3600) -> Run:
    """A year in rows of `row_s` seconds. An error names the scenario."""
    if row_s % scenario.step_s or 3600 % row_s:
        fits = [one for one in range(1, 61) if not (60 % one or 60 * one % scenario.step_s)]
        raise InputError(
            f"rows of {row_s / 60:g} minutes must divide an hour, and be whole steps of "
            f"{scenario.step_s} s (step_s); try {listing(fits, most=12)}"
        )
    try:
        if isinstance(scenario, TriHp):
            run = simulate_block(scenario, sources, row_s)
        else:
            run = simulate_year(scenario, sources, row_s)
    except InputError as error:
        raise type(error)(f"scenario {name}: {error}") from None
    return replace(run, warnings=list(orientation_warnings(scenario, run.weather)))
