"""The sun's path through a year, against which a file's clock and irradiance are checked."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from pvlib import atmosphere, irradiance, solarposition
from scipy.interpolate import CubicSpline

from heatcost.arrays import Floats
from heatcost.io.weather.year import DAYS, HOURS

SAMPLES_PER_HOUR = 6
SPA_STEP_H = 2  # The algorithm is slow, and a spline between its results is as good.
NEW_YEAR = pd.Timestamp("2014-01-01", tz="UTC")  # Midway between two leap years.
CLEANEST_EXTINCTION = 0.09  # Per air mass: Ineichen and Perez (2002) at a Linke turbidity of 2.


@dataclass(frozen=True, eq=False)
class SunPath:
    """For each hour, the sun's mean direction while it is up, and what reaches the atmosphere.

    The zenith angle is 90° at night. `beam_limit_w_m2` is the most beam irradiance on the
    horizontal that a clean sky lets through.
    """

    zenith_deg: Floats
    azimuth_deg: Floats
    air_mass: Floats
    extraterrestrial_normal_w_m2: Floats
    extraterrestrial_horizontal_w_m2: Floats
    beam_limit_w_m2: Floats

    @property
    def cos_zenith(self) -> Floats:
        return np.cos(np.radians(self.zenith_deg))


@lru_cache(maxsize=8)
def sun_path(latitude_deg: float, longitude_deg: float, utc_offset_h: float) -> SunPath:
    """Calculate the sun's position and irradiance at a site, for each hour of the year.

    Each hour is sampled several times, so that those of sunrise and sunset count in part.
    Longitude and UTC offset are positive to the east.
    """
    hours = (np.arange(HOURS * SAMPLES_PER_HOUR) + 0.5) / SAMPLES_PER_HOUR
    towards = _towards_sun(latitude_deg, longitude_deg, hours - utc_offset_h)
    while_up = np.where(towards[2] > 0, towards, 0)
    east, north, up = while_up.reshape(3, HOURS, SAMPLES_PER_HOUR).mean(axis=2)
    zenith_deg = 90 - np.degrees(np.arctan2(up, np.hypot(east, north)))
    air_mass = atmosphere.get_relative_airmass(zenith_deg)
    normal_w_m2 = np.repeat(irradiance.get_extra_radiation(np.arange(1, DAYS + 1)), 24)
    return SunPath(
        zenith_deg=zenith_deg,
        azimuth_deg=np.degrees(np.arctan2(east, north)) % 360,
        air_mass=air_mass,
        extraterrestrial_normal_w_m2=normal_w_m2,
        extraterrestrial_horizontal_w_m2=normal_w_m2 * up,
        beam_limit_w_m2=normal_w_m2 * up * np.exp(-CLEANEST_EXTINCTION * air_mass),
    )


def _towards_sun(latitude_deg: float, longitude_deg: float, utc_hours: Floats) -> Floats:
    """Calculate the east, north and up parts of the sun's direction, without refraction."""
    exact_hours = np.arange(utc_hours[0], utc_hours[-1] + SPA_STEP_H, SPA_STEP_H)
    times = NEW_YEAR + pd.to_timedelta(exact_hours, unit="h")
    position = solarposition.spa_python(times, latitude_deg, longitude_deg)
    height, azimuth = np.radians(position[["elevation", "azimuth"]].to_numpy().T)
    parts = [np.cos(height) * np.sin(azimuth), np.cos(height) * np.cos(azimuth), np.sin(height)]
    return np.asarray(CubicSpline(exact_hours, parts, axis=1)(utc_hours))
