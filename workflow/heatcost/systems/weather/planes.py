"""The irradiance on a tilted plane, such as a collector, a PV field or a façade."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from pvlib import irradiance

from heatcost.arrays import Floats
from heatcost.io.weather.sun import sun_path
from heatcost.io.weather.year import WeatherYear

PEREZ_MAX_ZENITH_DEG = 85  # Beyond it, the model no longer returns the horizontal irradiance.
# Diffuse light acts about as a beam at this angle does.
DIFFUSE_INCIDENCE_DEG = 60.0
GROUND_ALBEDO = 0.2


class PlaneIrradiance(NamedTuple):
    """Hourly means on a plane. Diffuse is from sky and ground; incidence is 90° without sun."""

    beam_w_m2: Floats
    diffuse_w_m2: Floats
    incidence_deg: Floats


@lru_cache(maxsize=128)
def on_plane(year: WeatherYear, tilt_deg: float, azimuth_deg: float) -> PlaneIrradiance:
    """Calculate the hourly irradiance on a plane, with the sky model of Perez et al. (1990).

    Beam beyond what a clean sky lets through counts as diffuse. Otherwise a file whose clock is a
    little off would put thousands of W/m² on a façade at sunset.

    Parameters
    ----------
    tilt_deg : from the horizontal; 90 is a façade.
    azimuth_deg : clockwise from north; 180 is south.
    """
    clock_h = year.utc_offset_h - year.irradiance_offset_h
    sun = sun_path(year.latitude_deg, year.longitude_deg, clock_h)
    global_w_m2 = year.global_horizontal_w_m2
    beam_w_m2 = (global_w_m2 - year.diffuse_horizontal_w_m2).clip(0, sun.beam_limit_w_m2)
    diffuse_w_m2 = global_w_m2 - beam_w_m2
    normal_w_m2 = beam_w_m2 / sun.cos_zenith

    incidence_deg = irradiance.aoi(tilt_deg, azimuth_deg, sun.zenith_deg, sun.azimuth_deg)
    sunlit = (sun.zenith_deg < 90) & (incidence_deg < 90)
    sky_w_m2 = irradiance.isotropic(tilt_deg, diffuse_w_m2)
    day = (sun.zenith_deg < PEREZ_MAX_ZENITH_DEG) & (diffuse_w_m2 > 0)
    sky_w_m2[day] = irradiance.perez(
        tilt_deg,
        azimuth_deg,
        dhi=diffuse_w_m2[day],
        dni=normal_w_m2[day],
        dni_extra=sun.extraterrestrial_normal_w_m2[day],
        solar_zenith=sun.zenith_deg[day],
        solar_azimuth=sun.azimuth_deg[day],
        airmass=sun.air_mass[day],
    )
    return PlaneIrradiance(
        beam_w_m2=np.where(sunlit, normal_w_m2 * np.cos(np.radians(incidence_deg)), 0),
        diffuse_w_m2=sky_w_m2 + irradiance.get_ground_diffuse(tilt_deg, global_w_m2, GROUND_ALBEDO),
        incidence_deg=np.where(sunlit, incidence_deg, 90),
    )


def irradiation_kwh_m2(year: WeatherYear, tilt_deg: float, azimuth_deg: float) -> float:
    """Sum the irradiance on a plane over the year."""
    sun = on_plane(year, tilt_deg, azimuth_deg)
    return float((sun.beam_w_m2 + sun.diffuse_w_m2).sum() / 1000)


def irradiation_45_south_kwh_m2(year: WeatherYear) -> float:
    """Sum the year's irradiance on a plane that faces south at a tilt of 45°."""
    return irradiation_kwh_m2(year, 45, 180)


def as_if_normal_w_m2(
    beam_w_m2: Floats, diffuse_w_m2: Floats, incidence_deg: Floats, coefficient: float
) -> Floats:
    """Weight the irradiance by the incidence angle modifier 1 − coefficient · (1 / cos θ − 1)."""

    def modifier(angle_deg: Floats | float) -> Floats:
        cosine = np.maximum(np.cos(np.radians(angle_deg)), 1e-6)
        return np.asarray(np.clip(1 - coefficient * (1 / cosine - 1), 0, 1))

    return modifier(incidence_deg) * beam_w_m2 + modifier(DIFFUSE_INCIDENCE_DEG) * diffuse_w_m2


def behind_glass_w_m2(
    year: WeatherYear, tilt_deg: float, azimuth_deg: float, coefficient: float
) -> Floats:
    """Calculate the hourly irradiance that passes a glass cover, for its angle of incidence."""
    return as_if_normal_w_m2(*on_plane(year, tilt_deg, azimuth_deg), coefficient)
