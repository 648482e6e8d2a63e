"""The interface of a system, and the simulation of any scenario through it."""

from dataclasses import replace
from typing import Protocol

from heatcost.io.weather.year import WeatherYear
from heatcost.messages import InputError, listing
from heatcost.systems.inputs import InputFiles
from heatcost.systems.orientation import orientation_warnings
from heatcost.systems.run import Run
from heatcost.systems.settings.scenario import Scenario


class System(Protocol):
    """Anything that can be simulated for a year, whether it is compiled or plain Python."""

    def simulate(self, weather: WeatherYear, row_s: int = 3600) -> Run:
        """Simulate a year of this weather, and record it in rows of `row_s` seconds."""


def simulate(name: str, scenario: Scenario, inputs: InputFiles, row_s: int = 3600) -> Run:
    """Simulate a year of a scenario, with the weather that it names.

    Parameters
    ----------
    name : The scenario's name, for error messages.
    row_s : Length of the run's rows [s]. It must divide an hour and be a multiple of the step.

    Raises
    ------
    DivergedError : If a temperature leaves its physical range, or an energy balance does not close.
    """
    if row_s <= 0 or row_s % scenario.step_s or 3600 % row_s:
        fits = [one for one in range(1, 61) if not (60 % one or 60 * one % scenario.step_s)]
        raise InputError(
            f"rows of {row_s / 60:g} minutes must divide an hour, and be whole steps of "
            f"{scenario.step_s} s (step_s); try {listing(fits, most=12)}"
        )
    try:
        weather = inputs.weather(scenario.weather)
        run = scenario.build(inputs).simulate(weather, row_s)
    except InputError as error:
        raise type(error)(f"scenario {name}: {error}") from None
    return replace(run, warnings=[*run.warnings, *orientation_warnings(scenario, weather)])
