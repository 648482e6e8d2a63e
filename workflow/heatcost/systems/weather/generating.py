"""A seeded year of hourly weather that meets a site's monthly statistics."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from pvlib.atmosphere import rh_from_tdew
from scipy.optimize import brentq
from scipy.special import exprel, log_ndtr, ndtr, ndtri

from heatcost.arrays import Floats
from heatcost.io.weather import sky
from heatcost.io.weather.sun import SunPath, sun_path
from heatcost.io.weather.year import DAYS, HOURS, MONTH_OF_DAY, WeatherYear, by_day, monthly_means
from heatcost.messages import InputError, listing, readable
from heatcost.systems.weather.climate import (
    KWH_PER_MEAN_W,
    Climate,
    climate_of,
    monthly_range,
    monthly_sd,
    read_climate,
)
from heatcost.systems.weather.shaping import (
    blend,
    lagged,
    matching_factor,
    persistent_noise,
    places_in_month,
    smooth,
)

# A miss beyond these gets a notice. The other statistics are met by construction.
ALLOWED_MISSES = {
    "yearly_minimum_c": 0.5,
    "daily_range_k": 0.2,
    "diffuse_horizontal_kwh_m2": 0.5,
    "relative_humidity_pct": 0.5,
    "wind_m_s": 0.05,
}

# The clearness index is the global irradiance over that above the atmosphere.
DULLEST_DAY = 0.05
MONTHLY_CLEARNESS = (0.1, 0.78)  # Where the clearest day of Hollands and Huget is above the mean.
HOURLY_CLEARNESS = (0.02, 0.85)
HOURLY_PERSISTENCE = 0.38
DIFFUSE_SLOPE, DIFFUSE_MIDPOINT = 7.997, 0.586
RESCALING_ROUNDS = 8

# The constants of temperature, humidity and wind are assumptions, and serve all sites.
# Correlations from one day, or for wind one hour, to the next.
WARMTH_PERSISTENCE = 0.8
CLEARNESS_PERSISTENCE = 0.3
DRYNESS_PERSISTENCE = 0.6
WIND_PERSISTENCE = 0.9
# Correlations with the day's clearness. That of warmth falls to nothing in the coldest month.
SUMMER_WARMTH_WITH_CLEARNESS = 0.4
DRYNESS_WITH_CLEARNESS = 0.6
COLD_SPELL_CLEARING = 2  # Added to the clearness score, for each score of cold beyond the first.

AIR_LAG_H = 5
OVERCAST_SWING = 0.1  # Added to the clearness, as the air has a daily cycle under cloud too.
MOST_SKEW = 0.6
SKEW_ROUNDS = 3
DRYNESS_LOG_SD = 0.35
WEIBULL_SHAPE = 2
WIND_GAIN_AT_ZENITH = 0.8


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
    warmth, clearness = _daily_scores(climate, rng)
    global_w_m2 = _global_w_m2(climate, sun, ndtr(clearness), rng)
    air_c = _air_c(climate, sun, global_w_m2, warmth)
    humidity = _relative_humidity(climate, air_c, clearness, rng)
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
        wind_m_s=_wind_m_s(climate, sun, rng),
        global_horizontal_w_m2=global_w_m2,
        diffuse_horizontal_w_m2=_diffuse_w_m2(climate, sun, global_w_m2),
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


def _global_w_m2(
    climate: Climate, sun: SunPath, places: Floats, rng: np.random.Generator
) -> Floats:
    """Hourly global irradiance. `places` ranks each day's clearness in its month, from 0 to 1."""
    outside_w_m2 = sun.extraterrestrial_horizontal_w_m2
    wanted_w_m2 = climate.global_horizontal_kwh_m2 / KWH_PER_MEAN_W
    monthly = wanted_w_m2 / monthly_means(outside_w_m2)
    least, most = MONTHLY_CLEARNESS
    if faulty := (np.flatnonzero((monthly < least) | (monthly > most)) + 1).tolist():
        raise InputError(
            f"the global irradiation of '{climate.site}' in month {listing(faulty)} is not between "
            f"{least:.0%} and {most:.0%} of that above the atmosphere. Check its unit and latitude"
        )
    daily_outside = by_day(outside_w_m2).mean(axis=1)
    days = [month == MONTH_OF_DAY for month in range(12)]
    daily = np.concatenate(
        [
            _daily_clearness(mean, places[chosen], daily_outside[chosen])
            for mean, chosen in zip(monthly, days, strict=True)
        ]
    )
    hourly = _hourly_clearness(np.repeat(daily, 24), sun, rng)
    for _ in range(RESCALING_ROUNDS):
        hourly = hourly.clip(*HOURLY_CLEARNESS)
        hourly *= np.repeat(daily * daily_outside / by_day(hourly * outside_w_m2).mean(axis=1), 24)
    return hourly * outside_w_m2


def _daily_clearness(mean: float, places: Floats, weights: Floats) -> Floats:
    """Quantiles of Bendt et al.'s (1981) distribution, with Hollands and Huget's (1983) top."""
    span = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8 - DULLEST_DAY

    def quantiles(tilt: float) -> Floats:
        return DULLEST_DAY + span * (np.log1p(places * np.expm1(tilt)) / tilt if tilt else places)

    return quantiles(
        brentq(lambda tilt: np.average(quantiles(tilt), weights=weights) - mean, -99, 99)
    )


def _hourly_clearness(daily: Floats, sun: SunPath, rng: np.random.Generator) -> Floats:
    """The TAG model of Aguiar and Collares-Pereira (1992), at its mean autocorrelation."""
    floor = -0.19 + 1.12 * daily + 0.24 * np.exp(-8 * daily)
    rise = 0.32 - 1.6 * (daily - 0.5) ** 2
    extinction = 0.19 + 2.27 * daily**2 - 2.51 * daily**3
    mean = floor + rise * np.exp(-extinction * sun.air_mass)
    low_sun = (3 * (daily - 0.45) ** 2 + 16 * daily**5) * (1 - sun.cos_zenith)
    deviation = 0.14 * np.exp(-20 * (daily - 0.35) ** 2 + low_sun)
    return np.asarray(mean + deviation * persistent_noise(rng, HOURS, HOURLY_PERSISTENCE))


def _diffuse_w_m2(climate: Climate, sun: SunPath, global_w_m2: Floats) -> Floats:
    """Boland's logistic diffuse fraction, moved along the clearness axis to meet each month."""
    clearness = global_w_m2 / sun.extraterrestrial_horizontal_w_m2.clip(1e-9)
    beam_to_diffuse = np.exp(DIFFUSE_SLOPE * (clearness - DIFFUSE_MIDPOINT))

    def diffuse(haze: Floats) -> Floats:
        modelled = global_w_m2 / (1 + beam_to_diffuse / haze)
        return np.asarray(np.maximum(modelled, global_w_m2 - sun.beam_limit_w_m2))

    wanted_w_m2 = climate.diffuse_horizontal_kwh_m2 / KWH_PER_MEAN_W
    return diffuse(matching_factor(lambda haze: monthly_means(diffuse(haze)), wanted_w_m2, HOURS))


def _daily_scores(climate: Climate, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """How warm and how clear each day is for its month, as standard normal quantiles.

    Warm days tend to be clear in summer, and the coldest days in winter.
    """
    anomaly = persistent_noise(rng, DAYS, WARMTH_PERSISTENCE)
    warmth = ndtri(places_in_month(_with_seasons(climate, anomaly)))
    coldness = _coldness(climate)
    noise = persistent_noise(rng, DAYS, CLEARNESS_PERSISTENCE)
    clearness = blend(warmth, noise, SUMMER_WARMTH_WITH_CLEARNESS * (1 - coldness))
    clearness += COLD_SPELL_CLEARING * coldness * (-warmth - 1).clip(0)
    return warmth, ndtri(places_in_month(clearness))


def _air_c(climate: Climate, sun: SunPath, global_w_m2: Floats, warmth: Floats) -> Floats:
    """Daily means, plus a daily cycle that follows the sunshine with a lag.

    The cold months' daily means are skewed until the coldest hour is the site's minimum.
    """
    coldness = _coldness(climate)

    def slow_c(skew: float) -> Floats:
        skewed = warmth * exprel(skew * coldness**2 * warmth)
        skewed -= monthly_means(skewed)[MONTH_OF_DAY]
        scale = climate.daily_mean_sd_k / monthly_sd(skewed)
        return smooth(climate.air_temperature_c[MONTH_OF_DAY] + skewed * scale[MONTH_OF_DAY])

    heating = global_w_m2 + OVERCAST_SWING * sun.extraterrestrial_horizontal_w_m2
    cycle = _without_daily_means(lagged(heating, np.exp(-1 / AIR_LAG_H)))
    cycle /= float(monthly_range(cycle).mean())

    def excess_k(skew: float, swing_k: Floats) -> float:
        return float((slow_c(skew) + swing_k).min() - climate.yearly_minimum_c)

    skew = 0.0
    for _ in range(SKEW_ROUNDS):
        swing_k = _swing_k(slow_c(skew), cycle, climate.daily_range_k)
        if excess_k(-MOST_SKEW, swing_k) * excess_k(MOST_SKEW, swing_k) < 0:
            skew = brentq(excess_k, -MOST_SKEW, MOST_SKEW, args=(swing_k,), xtol=1e-3)
        else:
            skew = -np.copysign(MOST_SKEW, excess_k(0, swing_k))
    return slow_c(skew) + swing_k


def _coldness(climate: Climate) -> Floats:
    """For each day, from 0 in the warmest month to 1 in the coldest."""
    means_c = climate.air_temperature_c
    return np.asarray(1 - (means_c - means_c.min()) / max(np.ptp(means_c), 1))[MONTH_OF_DAY]


def _with_seasons(climate: Climate, anomaly: Floats) -> Floats:
    """Daily means that already meet the months' means and spreads, with no jumps between them."""
    centred = anomaly - smooth(monthly_means(anomaly), DAYS)

    def daily_c(spread_k: Floats) -> Floats:
        anomaly_k = centred * spread_k
        return anomaly_k + smooth(climate.air_temperature_c - monthly_means(anomaly_k), DAYS)

    return daily_c(
        matching_factor(lambda spread: monthly_sd(daily_c(spread)), climate.daily_mean_sd_k, DAYS)
    )


def _without_daily_means(hourly: Floats) -> Floats:
    return hourly - smooth(by_day(hourly).mean(axis=1))


def _swing_k(slow_c: Floats, cycle: Floats, ranges_k: Floats) -> Floats:
    size_k = matching_factor(lambda size: monthly_range(slow_c + size * cycle), ranges_k, HOURS)
    return _without_daily_means(size_k * cycle)


def _relative_humidity(
    climate: Climate, air_c: Floats, clearness: Floats, rng: np.random.Generator
) -> Floats:
    """From a dew point that lies below the daily mean temperature, the more so on clear days."""
    noise = persistent_noise(rng, DAYS, DRYNESS_PERSISTENCE)
    scores = ndtri(places_in_month(blend(clearness, noise, DRYNESS_WITH_CLEARNESS)))
    dryness = np.exp(DRYNESS_LOG_SD * smooth(scores))
    swing_k = _without_daily_means(air_c)

    def humidity(depression_k: Floats) -> Floats:
        # As the air nears its dew point, dew forms and takes that point down with it.
        above_dew_k = np.logaddexp(0, (depression_k * dryness + swing_k).clip(max=60))
        return np.asarray(rh_from_tdew(air_c, air_c - above_dew_k) / 100)

    deficits = 1 - climate.relative_humidity_pct / 100
    return humidity(
        matching_factor(lambda size: 1 - monthly_means(humidity(size)), deficits, HOURS)
    )


def _wind_m_s(climate: Climate, sun: SunPath, rng: np.random.Generator) -> Floats:
    """Weibull speeds that persist for hours, and freshen after the sun has climbed."""
    weibull = (-log_ndtr(persistent_noise(rng, HOURS, WIND_PERSISTENCE))) ** (1 / WEIBULL_SHAPE)
    shape: Floats = weibull * (1 + WIND_GAIN_AT_ZENITH * np.roll(sun.cos_zenith, 2))
    return shape * matching_factor(
        lambda size: monthly_means(size * shape), climate.wind_m_s, HOURS
    )
