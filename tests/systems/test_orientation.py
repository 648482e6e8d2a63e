"""Fields that face the pole. The southern year is synthetic: Zurich's months, half a year on."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from combisystem_runs import CONFIG, ZH45
from heatcost.systems.scenarios import load_scenario, nested
from heatcost.systems.simulation import orientation_warnings
from heatcost.systems.weather.climate import read_climate
from heatcost.systems.weather.generating import year_like
from heatcost.workspace.config import load_config
from helpers import ROOT
from weather_comparison import CLIMATE_FILE

BLOCK = "ice_conventional-zurich"


@cache
def year_on(hemisphere):
    climate = read_climate(CLIMATE_FILE, "zurich")
    if hemisphere == "south":
        monthly = {name: one for name, one in vars(climate).items() if isinstance(one, np.ndarray)}
        turned = {name: np.roll(values, 6) for name, values in monthly.items()}
        climate = replace(climate, latitude=-climate.latitude, **turned)
    return year_like(climate, 1)


@pytest.mark.parametrize(
    ("hemisphere", "collector", "is_warned"),
    [
        *(("north", {"azimuth_deg": deg}, True) for deg in (0, 45, 300, 360)),
        *(("north", {"azimuth_deg": deg}, False) for deg in (88, 90, 180, 270)),
        *(("south", {"azimuth_deg": deg}, True) for deg in (135, 180)),
        *(("south", {"azimuth_deg": deg}, False) for deg in (0, 90, 270, 330)),
        ("north", {"azimuth_deg": 0, "tilt_deg": 2}, False),
        ("north", {"azimuth_deg": 0, "area_m2": 0}, False),
    ],
)
def test_only_a_collector_that_faces_the_pole_is_warned_of(hemisphere, collector, is_warned):
    scenario = load_scenario(CONFIG, ZH45, {"collector": collector})
    assert len(list(orientation_warnings(scenario, year_on(hemisphere)))) == is_warned


def test_a_blocks_collector_and_pv_are_both_named():
    config = load_config([ROOT / "config" / "config.yaml"])
    collector, pv = orientation_warnings(load_scenario(config, BLOCK), year_on("south"))
    assert collector.startswith("collector.azimuth_deg is 180, so it faces the pole")
    assert pv.startswith("pv.azimuth_deg is 180")
    assert pv.endswith("the equator is to the north, at 0")
    turned = load_scenario(config, BLOCK, nested([("pv.azimuth_deg", 10)]))
    (pv,) = orientation_warnings(turned, year_on("north"))
    assert pv.startswith("pv.azimuth_deg is 10")
