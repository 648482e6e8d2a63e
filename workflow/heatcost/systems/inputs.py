"""The weather and the hot water use of a scenario, from the study's files."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from heatcost.io.weather.files import read_weather
from heatcost.io.weather.year import WeatherYear
from heatcost.systems.hot_water import draw_profile, draws_by_step
from heatcost.systems.settings import demands
from heatcost.systems.weather.generating import generate_year
from heatcost.systems.weather.planes import irradiation_45_south_kwh_m2


@dataclass(frozen=True, eq=False)
class InputFiles:
    """Where a study keeps the files that a simulation reads. Each is read only once."""

    climate_file: Path
    habits_file: Path
    weather_folder: Path

    @lru_cache(maxsize=16)  # noqa: B019
    def weather(self, settings: demands.Weather) -> WeatherYear:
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
    def hot_water_draws(self, settings: demands.HotWater, step_s: int) -> NDArray[Any]:
        """Generate the year's hot water use, as one `Draw` for each step of `step_s` seconds."""
        minute_kg = draw_profile(
            self.habits_file, settings.litres_per_day, settings.dwellings, settings.seed
        )
        return draws_by_step(minute_kg, step_s)
