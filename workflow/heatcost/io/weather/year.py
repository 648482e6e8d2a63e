"""A year of hourly weather, and its calendar of 365 days."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.messages import InputError

MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
DAYS = 365
HOURS = 24 * DAYS
MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)


@dataclass(frozen=True, eq=False)
class WeatherYear:
    """8,760 hours, of which the first is 00:00 to 01:00 on 1 January in local standard time.

    Longitude and UTC offset are positive to the east, and humidity is a fraction. `sky_c` is the
    temperature of a black sky with the same long-wave radiation. `irradiance_offset_h` is how long
    after its hour's middle an irradiance holds: satellites do not look on the half hour, and some
    files have a wrong clock.
    """

    name: str
    generated: bool
    latitude_deg: float
    longitude_deg: float
    utc_offset_h: float
    notices: list[str]
    air_c: Floats
    relative_humidity: Floats
    wind_m_s: Floats
    global_horizontal_w_m2: Floats
    diffuse_horizontal_w_m2: Floats
    sky_c: Floats
    irradiance_offset_h: float = 0.0

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            if isinstance(values, np.ndarray) and np.isfinite(values).sum() != HOURS:
                raise ValueError(f"{name} must hold {HOURS:,} finite values")

    def with_irradiance_scaled(self, factor: float) -> Self:
        """Multiply the global and diffuse irradiance by `factor`, and add a notice of it."""
        if not 0 <= factor < np.inf:
            raise InputError(f"{self.name}: irradiance cannot be scaled by {factor:g}")
        if factor == 1:
            return self
        return replace(
            self,
            notices=[*self.notices, f"{self.name}: irradiance is scaled by {factor:.4g}"],
            global_horizontal_w_m2=self.global_horizontal_w_m2 * factor,
            diffuse_horizontal_w_m2=self.diffuse_horizontal_w_m2 * factor,
        )


def by_day(hourly: Floats) -> Floats:
    """Reshape a year of hourly values into 365 rows of 24."""
    return hourly.reshape(DAYS, 24)


def monthly_means(values: Floats) -> Floats:
    """Calculate the twelve monthly means of a year of daily or hourly values."""
    daily = values.reshape(DAYS, -1).mean(axis=1)
    return np.asarray(np.bincount(MONTH_OF_DAY, daily) / MONTH_DAYS)
