"""The interface of a system, and the simulation of a scenario with the files of its study."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol

from numpy.typing import NDArray

from heatcost.io.weather.files import read_weather
from heatcost.io.weather.year import WeatherYear
from heatcost.messages import InputError, listing
from heatcost.systems.hot_water import draw_profile, draws_by_step
from heatcost.systems.run import Run
from heatcost.systems.settings import HotWater, Scenario, Weather
from heatcost.systems.weather.generating import generate_year
from heatcost.systems.weather.planes import irradiation_45_south_kwh_m2, irradiation_kwh_m2

# A nearly flat field, or one in the tropics, gains less than this by facing the equator.
LEAST_WARNED_GAIN = 0.1


@dataclass(frozen=True, eq=False)
class InputFiles:
    """Where a study keeps the files that a simulation reads. Each is read only once."""

    climate_file: Path
    habits_file: Path
    weather_folder: Path

    @lru_cache(maxsize=16)  # noqa: B019
    def weather(self, settings: Weather) -> WeatherYear:
        """Read the weather file that the settings name, or generate a year for their site."""
        if settings.file:
            return read_weather(self.weather_folder / settings.file)
        year = generate_year(self.climate_file, str(settings.site), settings.seed)
        wanted_kwh_m2 = settings.irradiation_45_south_kwh_m2
        if wanted_kwh_m2 is None:
            return year
        # A brighter sky has another shape, so the first factor is a little off.
        factor = wanted_kwh_m2 / irradiation_45_south_kwh_m2(year)
        factor *= wanted_kwh_m2 / irradiation_45_south_kwh_m2(year.with_irradiance_scaled(factor))
        return year.with_irradiance_scaled(factor)

    @lru_cache(maxsize=16)  # noqa: B019
    def hot_water_draws(self, settings: HotWater, step_s: int) -> NDArray[Any]:
        """Generate the year's hot water use, as one `Draw` for each step of `step_s` seconds."""
        minute_kg = draw_profile(
            self.habits_file, settings.litres_per_day, settings.dwellings, settings.seed
        )
        return draws_by_step(minute_kg, step_s)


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


def orientation_warnings(scenario: Scenario, weather: WeatherYear) -> Iterator[str]:
    """Warn of each collector or PV field that faces the pole, which is nearly always a mistake."""
    equator, equator_deg = ("south", 180) if weather.latitude_deg >= 0 else ("north", 0)
    for key, (tilt_deg, azimuth_deg) in scenario.solar_fields().items():
        if math.cos(math.radians(azimuth_deg - equator_deg)) >= 0:
            continue
        mirrored_deg = (180 - azimuth_deg) % 360
        stated_kwh_m2 = irradiation_kwh_m2(weather, tilt_deg, azimuth_deg)
        mirrored_kwh_m2 = irradiation_kwh_m2(weather, tilt_deg, mirrored_deg)
        if mirrored_kwh_m2 >= (1 + LEAST_WARNED_GAIN) * stated_kwh_m2:
            yield (
                f"{key}.azimuth_deg is {azimuth_deg:g}, so it faces the pole and not the equator. "
                f"It receives {stated_kwh_m2:,.0f} kWh/m² a year, and would receive "
                f"{mirrored_kwh_m2:,.0f} at {mirrored_deg:g}. The azimuth counts clockwise from "
                f"north, and at this site the equator is to the {equator}, at {equator_deg}"
            )
