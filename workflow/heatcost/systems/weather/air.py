"""Generated temperature, humidity and wind. The constants here are assumptions."""

import numpy as np
from pvlib.atmosphere import rh_from_tdew
from scipy.optimize import brentq
from scipy.special import exprel, log_ndtr, ndtri

from heatcost.arrays import Floats
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import DAYS, HOURS, MONTH_OF_DAY, by_day, monthly_means
from heatcost.systems.weather.climate import Climate, monthly_range, monthly_sd
from heatcost.systems.weather.shaping import (
    blend,
    lagged,
    matching_factor,
    persistent_noise,
    places_in_month,
    smooth,
)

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


def daily_scores(climate: Climate, rng: np.random.Generator) -> tuple[Floats, Floats]:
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


def air_c(climate: Climate, sun: SunPath, global_w_m2: Floats, warmth: Floats) -> Floats:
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


def relative_humidity(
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


def wind_m_s(climate: Climate, sun: SunPath, rng: np.random.Generator) -> Floats:
    """Weibull speeds that persist for hours, and freshen after the sun has climbed."""
    weibull = (-log_ndtr(persistent_noise(rng, HOURS, WIND_PERSISTENCE))) ** (1 / WEIBULL_SHAPE)
    shape: Floats = weibull * (1 + WIND_GAIN_AT_ZENITH * np.roll(sun.cos_zenith, 2))
    return shape * matching_factor(
        lambda size: monthly_means(size * shape), climate.wind_m_s, HOURS
    )
