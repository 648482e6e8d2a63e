"""Water vapour, cloud and the sky's long-wave temperature."""

import numpy as np
from pvlib.atmosphere import tdew_from_rh
from scipy.constants import Stefan_Boltzmann, zero_Celsius

from heatcost.arrays import Floats
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import DAYS, HOURS, by_day


def black_body_c(long_wave_w_m2: Floats) -> Floats:
    """Calculate the temperature of a black sky that sends this radiation to the horizontal."""
    return np.asarray((long_wave_w_m2 / Stefan_Boltzmann) ** 0.25 - zero_Celsius)


def modelled_sky_c(air_c: Floats, relative_humidity: Floats, cloud_tenths: Floats) -> Floats:
    """Estimate the sky temperature from the air, its humidity (0 to 1) and the opaque cloud.

    The clear sky is Clark and Allen's (1978), and the clouds are Walton's (1983), as in EnergyPlus.
    """
    dew_point_k = tdew_from_rh(air_c, 100 * relative_humidity.clip(0.01)) + zero_Celsius
    clear = 0.787 + 0.764 * np.log(dew_point_k / 273)
    clouds = 1 + 0.0224 * cloud_tenths - 0.0035 * cloud_tenths**2 + 0.00028 * cloud_tenths**3
    emissivity = np.minimum(clear * clouds, 1)
    return black_body_c(emissivity * Stefan_Boltzmann * (air_c + zero_Celsius) ** 4)


def cloud_tenths_from_irradiance(global_w_m2: Floats, sun: SunPath) -> Floats:
    """Estimate the cloud cover of each hour from the irradiation of the days around it.

    This inverts the relation of Kasten and Czeplak (1980).
    """
    clear = by_day((910 * sun.cos_zenith - 30).clip(0)).sum(axis=1)
    lit = clear > 0
    transmitted = by_day(global_w_m2).sum(axis=1)[lit] / clear[lit]
    tenths = 10 * ((1 - transmitted) / 0.75).clip(0, 1) ** (1 / 3.4)
    noons = 24 * np.arange(DAYS)[lit] + 12
    return np.asarray(np.interp(np.arange(HOURS) + 0.5, noons, tenths, period=HOURS))
