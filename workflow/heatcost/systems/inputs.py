"""What acts on a system from outside: the weather, the sun on its surfaces, and the draws."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.files import read_weather
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.components.collector import as_if_normal_w_m2
from heatcost.systems.hot_water import draw_profile
from heatcost.systems.settings import demands
from heatcost.systems.structs import Struct
from heatcost.systems.weather.generating import generate_year
from heatcost.systems.weather.planes import PlaneIrradiance, on_plane

AZIMUTH_DEG = {"north": 0.0, "east": 90.0, "south": 180.0, "west": 270.0}
# An assumption: the incidence coefficient of double glazing.
GLAZING_COEFFICIENT = 0.15


class Draw(Struct):
    """A step's draws at the tap: their mass, and their rate while the water runs."""

    kg: float
    kg_s: float


@dataclass(frozen=True, eq=False)
class InputFiles:
    """Where a study keeps the files that a simulation reads. Each is read only once."""

    climate_file: Path
    habits_file: Path
    weather_folder: Path

    @lru_cache(maxsize=16)  # noqa: B019
    def weather(self, settings: demands.Weather) -> WeatherYear:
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
    def draws(self, settings: demands.HotWater, step_s: int) -> NDArray[Any]:
        """A `Draw` for each step."""
        minute_kg = draw_profile(
            self.habits_file, settings.litres_per_day, settings.dwellings, settings.seed
        )
        minutes = np.arange(len(minute_kg) + 1)
        borders = np.arange(HOURS * 3600 // step_s + 1) * step_s / 60

        def by_step(by_minute: Floats) -> Floats:
            so_far: Floats = np.interp(borders, minutes, np.append(0, by_minute.cumsum()))
            return np.diff(so_far)

        draws = Draw.zeros(len(borders) - 1)
        draws["kg"] = by_step(minute_kg)
        np.divide(by_step(minute_kg**2) / 60, draws["kg"], draws["kg_s"], where=draws["kg"] > 0)
        return draws


@lru_cache(maxsize=128)
def plane(year: WeatherYear, tilt_deg: float, azimuth_deg: float) -> PlaneIrradiance:
    return on_plane(year, tilt_deg, azimuth_deg)


def irradiation_kwh_m2(year: WeatherYear, tilt_deg: float, azimuth_deg: float) -> float:
    sun = plane(year, tilt_deg, azimuth_deg)
    return float((sun.beam_w_m2 + sun.diffuse_w_m2).sum() / 1000)


def irradiation_45_south_kwh_m2(year: WeatherYear) -> float:
    return irradiation_kwh_m2(year, 45, 180)


def behind_glass_w_m2(
    year: WeatherYear, tilt_deg: float, azimuth_deg: float, coefficient: float
) -> Floats:
    sun = plane(year, tilt_deg, azimuth_deg)
    return as_if_normal_w_m2(sun.beam_w_m2, sun.diffuse_w_m2, sun.incidence_deg, coefficient)


def window_gains_w(year: WeatherYear, building: demands.Building) -> Floats:
    """With the blinds open."""
    gains_w = np.zeros(HOURS)
    for side, area_m2 in sorted(building.windows_m2.items()):
        gains_w += area_m2 * behind_glass_w_m2(year, 90, AZIMUTH_DEG[side], GLAZING_COEFFICIENT)
    return gains_w * (1 - building.frame_share) * building.glazing_g * building.solar_gain_factor


def mean_of_last_day_c(air_c: Floats) -> Floats:
    """The year is taken to repeat."""
    return np.convolve(np.append(air_c[-23:], air_c), np.full(24, 1 / 24), mode="valid")
