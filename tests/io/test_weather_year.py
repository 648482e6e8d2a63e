import numpy as np
import pytest

from heatcost.io.weather import sky
from heatcost.io.weather.sun import sun_path
from heatcost.messages import InputError
from heatcost.systems.weather.generating import generate_year
from weather_comparison import CLIMATE_FILE


@pytest.fixture(scope="module")
def year():
    return generate_year(CLIMATE_FILE, "zurich", 1)


def test_the_day_above_the_atmosphere_matches_its_integral():
    """At the equator and the equinox, the daily mean is the normal irradiance over pi."""
    sun, equinox = sun_path(0, 0, 0), slice(78 * 24, 79 * 24)
    normal = sun.extraterrestrial_normal_w_m2[equinox].mean()
    mean = sun.extraterrestrial_horizontal_w_m2[equinox].mean()
    assert mean == pytest.approx(normal / np.pi, rel=1e-3)


def test_scaling_changes_irradiance_alone_and_says_so(year):
    scaled = year.with_irradiance_scaled(1.07)
    assert scaled.global_horizontal_w_m2 == pytest.approx(1.07 * year.global_horizontal_w_m2)
    assert scaled.diffuse_horizontal_w_m2 == pytest.approx(1.07 * year.diffuse_horizontal_w_m2)
    assert scaled.air_c is year.air_c
    assert "scaled by 1.07" in scaled.notices[-1]
    assert not year.notices
    with pytest.raises(InputError, match="cannot be scaled by -1"):
        year.with_irradiance_scaled(-1)


def test_the_modelled_sky_by_hand():
    """Air at 20 °C with its dew point at 10 °C: emissivity 0.815, and 1.154 times that in cloud."""
    sky_c = sky.modelled_sky_c(np.full(2, 20.0), np.full(2, 0.526), np.array([0.0, 10.0]))
    assert sky_c + 273.15 == pytest.approx(293.15 * np.array([0.815, 0.9405]) ** 0.25, abs=0.05)
