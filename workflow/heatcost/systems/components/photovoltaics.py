"""A PV array with its inverter, by pvlib."""

from functools import lru_cache

import numpy as np
from pvlib import inverter, pvsystem, temperature

from heatcost.arrays import Floats
from heatcost.io.weather.year import WeatherYear
from heatcost.systems.components.settings import Photovoltaics
from heatcost.systems.weather.planes import behind_glass_w_m2, on_plane

# The default of pvlib's ASHRAE modifier.
GLASS_COEFFICIENT = 0.05


def pv_power_w(year: WeatherYear, settings: Photovoltaics) -> Floats:
    """Calculate the hourly AC power, with Faiman's cell temperature and the PVWatts models."""
    return settings.peak_kw * _of_one_kwp_w(year, settings.model_copy(update={"peak_kw": 1.0}))


@lru_cache(maxsize=16)
def _of_one_kwp_w(year: WeatherYear, settings: Photovoltaics) -> Floats:
    sun = on_plane(year, settings.tilt_deg, settings.azimuth_deg)
    cell_c = temperature.faiman(sun.beam_w_m2 + sun.diffuse_w_m2, year.air_c, year.wind_m_s)
    on_cells = behind_glass_w_m2(year, settings.tilt_deg, settings.azimuth_deg, GLASS_COEFFICIENT)
    direct_w = pvsystem.pvwatts_dc(on_cells, cell_c, 1000, -settings.power_loss_per_k)
    kept_w = direct_w * (1 - settings.system_loss)
    return np.asarray(inverter.pvwatts(kept_w, 1000, settings.inverter_efficiency))
