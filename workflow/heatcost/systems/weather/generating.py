"""A seeded year of hourly weather that meets a site's monthly statistics."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from heatcost.io.weather import sky
from heatcost.io.weather.sun import sun_path
from heatcost.io.weather.year import WeatherYear
from heatcost.messages import InputError, listing, readable
from heatcost.systems.weather import air, sunshine
from heatcost.systems.weather.climate import Climate, climate_of, read_climate

# A miss beyond these gets a notice. The other statistics are met by construction.
ALLOWED_MISSES = {
    "yearly_minimum_c": 0.5,
    "daily_range_k": 0.2,
    "diffuse_horizontal_kwh_m2": 0.5,
    "relative_humidity_pct": 0.5,
    "wind_m_s": 0.05,
}


def generate_year(climate_file: Path, site: str, seed: int) -> WeatherYear:
    """Generate a year for a site of `monthly_climate.csv`. The same seed gives the same year."""
    climate = read_climate(climate_file, site)
    try:
        return year_like(climate, seed)
    except InputError as error:
        raise InputError(f"{climate_file}: {error}") from None


def year_like(climate: Climate, seed: int) -> WeatherYear:
    """Generate a year with these statistics. The seed mainly sets the order of a month's days."""
    rng = np.random.default_rng(seed)
    sun = sun_path(climate.latitude, climate.longitude, climate.utc_offset_h)
    warmth, clearness = air.daily_scores(climate, rng)
    global_w_m2 = sunshine.global_w_m2(climate, sun, ndtr(clearness), rng)
    air_c = air.air_c(climate, sun, global_w_m2, warmth)
    humidity = air.relative_humidity(climate, air_c, clearness, rng)
    cloud_tenths = sky.cloud_tenths_from_irradiance(global_w_m2, sun)
    year = WeatherYear(
        name=f"{climate.site} (generated, seed {seed})",
        generated=True,
        latitude_deg=climate.latitude,
        longitude_deg=climate.longitude,
        utc_offset_h=climate.utc_offset_h,
        notices=[],
        air_c=air_c,
        relative_humidity=humidity,
        wind_m_s=air.wind_m_s(climate, sun, rng),
        global_horizontal_w_m2=global_w_m2,
        diffuse_horizontal_w_m2=sunshine.diffuse_w_m2(climate, sun, global_w_m2),
        sky_c=sky.modelled_sky_c(air_c, humidity, cloud_tenths),
    )
    return replace(year, notices=_misses(year, climate))


def _misses(year: WeatherYear, wanted: Climate) -> list[str]:
    """Name each statistic that the year misses, as it may where two contradict each other."""
    reached, notices = climate_of(year), []
    for name, allowed in ALLOWED_MISSES.items():
        misses = np.abs(getattr(reached, name) - getattr(wanted, name))
        if misses.max() > allowed:
            months = (np.flatnonzero(misses > allowed) + 1).tolist()
            when = f" in month {listing(months, most=12)}" if misses.ndim else ""
            notices.append(f"{year.name}: misses {name}{when} by {readable(misses.max(), 2)}")
    return notices
