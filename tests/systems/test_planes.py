from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest

from combisystem_runs import scenario
from heatcost.messages import InputError
from heatcost.systems.weather.generating import generate_year
from heatcost.systems.weather.planes import on_plane
from weather_comparison import CLIMATE_FILE, total_on_plane


@pytest.fixture(scope="module")
def year():
    return generate_year(CLIMATE_FILE, "zurich", 1)


def test_a_horizontal_plane_gets_the_global_irradiance(year):
    assert total_on_plane(year, 0, 180) == pytest.approx(year.global_horizontal_w_m2, abs=1e-6)


@pytest.mark.parametrize(("tilt", "azimuth"), [(45, 180), (90, 90), (90, 270), (90, 0)])
def test_full_hours_of_sun_match_pvlib_at_mid_hour(year, tilt, azimuth):
    times = pd.date_range("2014-01-01 00:30+01:00", periods=8760, freq="h")
    sun = pvlib.solarposition.spa_python(times, year.latitude_deg, year.longitude_deg)
    high = (sun["elevation"] > 10).to_numpy()
    sun = sun[high]
    ghi, dhi = year.global_horizontal_w_m2[high], year.diffuse_horizontal_w_m2[high]
    expected = pvlib.irradiance.get_total_irradiance(
        *(tilt, azimuth, sun["zenith"], sun["azimuth"]),
        *((ghi - dhi) / np.cos(np.radians(sun["zenith"])), ghi, dhi),
        dni_extra=pvlib.irradiance.get_extra_radiation(np.flatnonzero(high) // 24 + 1),
        albedo=0.2,
        model="perez",
    )["poa_global"].to_numpy()
    assert np.abs(total_on_plane(year, tilt, azimuth)[high] - expected).mean() < 1


@pytest.mark.parametrize(
    "changes", [{"utc_offset_h": 0}, {"utc_offset_h": 2}, {"latitude_deg": 80}]
)
@pytest.mark.parametrize("azimuth", [90, 270])
def test_light_without_a_sun_gives_no_spike(year, changes, azimuth):
    plane = on_plane(replace(year, **changes), 90, azimuth)
    assert 0 <= plane.beam_w_m2.min() < plane.beam_w_m2.max() < 1100
    assert np.isfinite(plane.diffuse_w_m2).all()
    assert 0 <= plane.incidence_deg.min() < plane.incidence_deg.max() <= 90


def test_an_irradiance_offset_moves_the_sun(year):
    later = replace(year, irradiance_offset_h=0.4)
    further_east = replace(year, longitude_deg=year.longitude_deg + 0.4 * 15)
    assert total_on_plane(later, 90, 90).sum() == pytest.approx(
        total_on_plane(further_east, 90, 90).sum(), rel=1e-3
    )


def test_impossible_planes_are_refused():
    with pytest.raises(InputError, match=r"collector\.azimuth_deg"):
        scenario({"collector.azimuth_deg": -90})
