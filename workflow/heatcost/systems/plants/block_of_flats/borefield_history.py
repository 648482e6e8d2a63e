"""The boreholes over their life, from a few simulated years.

The loads of the years between are interpolated in the logarithm of time, as the ground's answer
is. What all earlier years leave in the ground is superposed on each simulated one.
"""

from collections.abc import Iterable

import numpy as np
from scipy.signal import fftconvolve

from heatcost.arrays import Floats
from heatcost.io.weather.year import DAYS, HOURS, by_day
from heatcost.systems.components.borefield import Borefield, step_response_k_w
from heatcost.systems.settings.heat_sources import Boreholes

# The loads change most at first.
EARLY_YEARS = (1, 3)


def years_to_simulate(settings: Boreholes) -> list[int]:
    years = {*EARLY_YEARS, settings.rated_year, settings.design_years}
    return sorted(year for year in years if year <= settings.design_years)


class BorefieldHistory:
    """The loads of the years so far. Years count from one, and are recorded in rising order."""

    def __init__(self, settings: Boreholes) -> None:
        def pulses_k_w(hours: Floats) -> Floats:
            return np.diff(step_response_k_w(settings, hours), prepend=0)

        self.hourly_k_w = pulses_k_w(np.arange(1.0, 2 * HOURS + 1))
        self.daily_k_w = pulses_k_w(24 * np.arange(1.0, settings.design_years * DAYS + 1))
        self.daily_w: dict[int, Floats] = {}
        self.lowest_c: dict[int, float] = {}
        self.last_hourly_w = np.zeros(HOURS)

    def earlier_k(self, year: int) -> Floats:
        """Superpose the cooling of the borehole wall by all earlier years, for each hour.

        The last year counts by its hours, and those before it by their days.
        """
        if year == 1:
            return np.zeros(HOURS)
        recent_k = fftconvolve(self.last_hourly_w, self.hourly_k_w)[HOURS : 2 * HOURS]
        older_w = np.vstack([_between(self.daily_w, range(1, year - 1)), np.zeros((2, DAYS))])
        older_k = self._cooled_k(older_w)[-DAYS - 1 :]
        hour_ends = np.arange(1, HOURS + 1)
        return np.asarray(recent_k + np.interp(hour_ends, 24 * np.arange(DAYS + 1), older_k))

    def record(self, year: int, field: Borefield) -> None:
        self.last_hourly_w = field.taken_w.copy()
        self.daily_w[year] = by_day(field.taken_w).mean(axis=1)
        self.lowest_c[year] = field.lowest_c

    def lowest_brine_c(self) -> Floats:
        """Interpolate the lowest brine temperature of each year, up to the last simulated one."""
        years, lowest_c = zip(*self.lowest_c.items(), strict=True)
        return np.asarray(np.interp(np.log(np.arange(1, years[-1] + 1)), np.log(years), lowest_c))

    def _cooled_k(self, daily_w: Floats) -> Floats:
        """Calculate the wall's cooling at the end of each day of these years."""
        days = daily_w.size
        return np.asarray(fftconvolve(daily_w.ravel(), self.daily_k_w[:days])[:days])


def _between(by_year: dict[int, Floats], years: Iterable[int]) -> Floats:
    """Interpolate the daily loads of these years. After the last known year, that one repeats."""
    known, wanted = np.log(list(by_year)), np.log(list(years))
    rows = np.zeros((len(wanted), DAYS))
    for is_this, values in zip(np.eye(len(known)), by_year.values(), strict=True):
        rows += np.interp(wanted, known, is_this)[:, None] * values
    return rows
