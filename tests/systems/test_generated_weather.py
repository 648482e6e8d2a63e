from dataclasses import replace

import numpy as np
import pytest
from pvlib.atmosphere import tdew_from_rh

from heatcost.io.weather.files import read_weather
from heatcost.io.weather.sun import sun_path
from heatcost.io.weather.year import MONTH_DAYS, by_day
from heatcost.messages import InputError
from heatcost.systems.weather.climate import climate_of, read_climate
from heatcost.systems.weather.generating import generate_year, year_like
from helpers import shared_file
from weather_comparison import CLIMATE_FILE, indicators, over_seeds

SITES = ["zurich", "carcassonne", "bilbao", "madrid"]
DEGREE_DAYS, COLLECTOR = "Degree days below 15 °C", "45° south, kWh/m²"


@pytest.fixture(scope="module")
def zurich_years():
    return [generate_year(CLIMATE_FILE, "zurich", seed) for seed in range(8)]


@pytest.mark.parametrize("site", SITES)
def test_a_year_meets_its_statistics_within_their_rounding(site):
    year = generate_year(CLIMATE_FILE, site, 1)
    wanted, reached = read_climate(CLIMATE_FILE, site), climate_of(year)
    for name in vars(wanted).keys() - {"site"}:
        assert getattr(reached, name) == pytest.approx(getattr(wanted, name), abs=0.05), name
    assert year.generated
    assert "generated" in year.name
    assert not year.notices


@pytest.mark.parametrize("site", SITES)
def test_every_hour_is_possible(site):
    year = generate_year(CLIMATE_FILE, site, 2)
    sun = sun_path(year.latitude_deg, year.longitude_deg, year.utc_offset_h)
    assert (year.global_horizontal_w_m2 <= 0.86 * sun.extraterrestrial_horizontal_w_m2).all()
    assert (year.diffuse_horizontal_w_m2 <= year.global_horizontal_w_m2).all()
    assert year.diffuse_horizontal_w_m2.min() == 0
    assert 0 < year.relative_humidity.min() < year.relative_humidity.max() <= 1
    assert year.wind_m_s.min() >= 0
    assert (year.sky_c <= year.air_c + 1e-9).all()
    assert np.abs(year.air_c - np.roll(year.air_c, 1)).max() < 5


def test_the_seed_sets_the_hours_but_hardly_the_year(zurich_years):
    again = generate_year(CLIMATE_FILE, "zurich", 0)
    for name, values in vars(again).items():
        assert np.array_equal(values, getattr(zurich_years[0], name))
    assert np.abs(zurich_years[1].air_c - again.air_c).mean() > 2
    results = over_seeds(zurich_years)
    for name in (DEGREE_DAYS, COLLECTOR):
        assert np.ptp(results[name]) < 0.01 * results[name].mean()


def test_days_persist_and_months_do_not_jump(zurich_years):
    daily_c = np.array([by_day(year.air_c).mean(axis=1) for year in zurich_years])
    anomaly = daily_c - daily_c.mean(axis=0)
    assert np.corrcoef(anomaly[:, 1:].ravel(), anomaly[:, :-1].ravel())[0, 1] > 0.6
    steps = np.abs(np.roll(daily_c, -1, axis=1) - daily_c)
    assert steps[:, MONTH_DAYS.cumsum() - 1].mean() < 1.25 * steps.mean()


def test_sunny_days_swing_more_and_the_dew_point_does_not(zurich_years):
    year, july = zurich_years[0], slice(181, 212)
    ranges_k = np.ptp(by_day(year.air_c), axis=1)[july]
    sunshine = by_day(year.global_horizontal_w_m2).sum(axis=1)[july]
    assert np.corrcoef(ranges_k, sunshine)[0, 1] > 0.5
    dew_point_c = tdew_from_rh(year.air_c, 100 * year.relative_humidity)
    assert np.ptp(by_day(dew_point_c), axis=1)[july].mean() < ranges_k.mean() / 2
    assert 13 <= by_day(year.air_c).mean(axis=0).argmax() <= 16


@pytest.mark.parametrize("site", ["zurich", "bilbao"])
def test_a_year_resembles_the_real_one_of_its_statistics(site):
    real = read_weather(shared_file(f"weather/{site}_tmyx.epw"))
    wanted = indicators(real)
    reached = over_seeds(year_like(climate_of(real), seed) for seed in range(4))
    for name, relative in {
        DEGREE_DAYS: 0.02,
        COLLECTOR: 0.02,
        "South façade, kWh/m²": 0.03,
        "45° south above 200 W/m², kWh/m²": 0.05,
        "45° south above 400 W/m², kWh/m²": 0.1,
    }.items():
        assert reached[name].mean() == pytest.approx(wanted[name], rel=relative), name
    for name in (f"Air, percentile {q}, °C" for q in (1, 10, 50, 90, 99)):
        assert reached[name].mean() == pytest.approx(wanted[name], abs=1.5), name


@pytest.mark.parametrize(
    ("site", "degree_days", "collector_kwh_m2"),
    [("zurich", 2461, 0.93 * 1306), ("carcassonne", 1339, 1561)],
)
def test_table_1_of_poppi(site, degree_days, collector_kwh_m2):
    """The typical year behind the Zurich statistics has 7 % less sun than the paper's."""
    reached = indicators(generate_year(CLIMATE_FILE, site, 1))
    assert reached[DEGREE_DAYS] == pytest.approx(degree_days, rel=0.02)
    assert reached[COLLECTOR] == pytest.approx(collector_kwh_m2, rel=0.02)


def test_a_southern_site_has_its_sun_in_the_north():
    north = read_climate(CLIMATE_FILE, "madrid")
    swapped = {name: np.roll(values, 6) for name, values in vars(north).items() if np.ndim(values)}
    year = year_like(replace(north, latitude=-north.latitude, **swapped), 1)
    reached = indicators(year)
    assert reached["North façade, kWh/m²"] > 2 * reached["South façade, kWh/m²"]
    assert not year.notices


def test_statistics_that_cannot_be_met_get_a_notice():
    climate = read_climate(CLIMATE_FILE, "zurich")
    year = year_like(replace(climate, yearly_minimum_c=-35, daily_range_k=np.full(12, 0.5)), 1)
    assert "misses yearly_minimum_c by" in year.notices[0]
    assert "misses daily_range_k in month 1, 2" in year.notices[1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("zurich", "zurick", "did you mean 'zurick'"),
        ("8.57,2,", "8.57,1,", "exactly one row for month 1, 2"),
        ("47.38,8.57,2,", "47.5,8.57,2,", "latitude must be the same in all rows"),
        (",28,20,", ",28,29,", "row 2.*diffuse irradiation exceeds"),
        (",28,20,", ",101,20,", "climate.csv.*in month 1 is not between"),
        (",20,79,", ",20,0.79,", "row 2: relative_humidity_pct"),
    ],
)
def test_a_faulty_table_is_refused(tmp_path, old, new, message):
    path = tmp_path / "climate.csv"
    path.write_text(CLIMATE_FILE.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        generate_year(path, "zurich", 1)
