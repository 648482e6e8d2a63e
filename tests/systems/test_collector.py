import math

import numpy as np
import pytest

from combisystem_runs import part
from heatcost.systems.components.collector import collector_response, new_collector, step_collector
from heatcost.systems.components.flow import outlet_of
from heatcost.systems.weather.planes import as_if_normal_w_m2

AREA_M2 = 9.28


@pytest.mark.parametrize("inlet_c", [15.0, 40.0, 80.0])
@pytest.mark.parametrize("sun_w_m2", [400.0, 1000.0])
def test_the_steady_efficiency_is_on_the_curve(inlet_c, sun_w_m2):
    collector, flow_j_k = new_collector(part("collector"), 120.0, 20.0), 380.0 * 120
    for _ in range(100):
        step_collector(collector, sun_w_m2, 15.0, inlet_c, flow_j_k)
    outlet_c = outlet_of(collector_response(collector, sun_w_m2, 15.0, flow_j_k), inlet_c)
    excess_k = (inlet_c + outlet_c) / 2 - 15
    curve = 0.79 - (3.95 * excess_k + 0.01 * excess_k**2) / sun_w_m2
    assert 380 * (outlet_c - inlet_c) / (AREA_M2 * sun_w_m2) == pytest.approx(curve)


def test_without_flow_it_stagnates_where_the_curve_is_zero():
    collector = new_collector(part("collector"), 120.0, 30.0)
    for _ in range(500):
        absorbed_j, lost_j = step_collector(collector, 1000.0, 30.0, 0.0, 0.0)
    assert collector.mean_c == pytest.approx(30 + np.roots([0.01, 3.95, -790]).max())
    assert lost_j == pytest.approx(absorbed_j)


def test_its_capacity_sets_the_time_constant():
    step_s = 7000 / 3.95 / 500
    collector = new_collector(part("collector", quadratic_loss_w_m2_k2=0), step_s, 60.0)
    for _ in range(500):
        step_collector(collector, 0.0, 10.0, 0.0, 0.0)
    assert collector.mean_c == pytest.approx(10 + 50 / math.e, abs=0.03)


def test_slanting_and_diffuse_light_count_for_less():
    angles_deg, ones = np.array([0.0, 60, 89, 90, 120]), np.ones(5)
    assert as_if_normal_w_m2(ones, 0 * ones, angles_deg, 0.2) == pytest.approx([1, 0.8, 0, 0, 0])
    assert as_if_normal_w_m2(0 * ones, ones, angles_deg, 0.2) == pytest.approx(0.8)
