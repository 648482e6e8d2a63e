"""Generated irradiance: clear and dull days, their hours, and the diffuse part."""

import numpy as np
from scipy.optimize import brentq

from heatcost.arrays import Floats
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import HOURS, MONTH_OF_DAY, by_day, monthly_means
from heatcost.messages import InputError, listing
from heatcost.systems.weather.climate import KWH_PER_MEAN_W, Climate
from heatcost.systems.weather.shaping import matching_factor, persistent_noise

DULLEST_DAY = 0.05
MONTHLY_CLEARNESS = (0.1, 0.78)  # Where the clearest day of Hollands and Huget is above the mean.
HOURLY_CLEARNESS = (0.02, 0.85)
HOURLY_PERSISTENCE = 0.38
DIFFUSE_SLOPE, DIFFUSE_MIDPOINT = 7.997, 0.586
RESCALING_ROUNDS = 8


def global_w_m2(climate: Climate, sun: SunPath, places: Floats, rng: np.random.Generator) -> Floats:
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


def diffuse_w_m2(climate: Climate, sun: SunPath, global_w_m2: Floats) -> Floats:
    """Boland's logistic diffuse fraction, moved along the clearness axis to meet each month."""
    clearness = global_w_m2 / sun.extraterrestrial_horizontal_w_m2.clip(1e-9)
    beam_to_diffuse = np.exp(DIFFUSE_SLOPE * (clearness - DIFFUSE_MIDPOINT))

    def diffuse(haze: Floats) -> Floats:
        modelled = global_w_m2 / (1 + beam_to_diffuse / haze)
        return np.asarray(np.maximum(modelled, global_w_m2 - sun.beam_limit_w_m2))

    wanted_w_m2 = climate.diffuse_horizontal_kwh_m2 / KWH_PER_MEAN_W
    return diffuse(matching_factor(lambda haze: monthly_means(diffuse(haze)), wanted_w_m2, HOURS))
