"""The store, its coils and the pipes, against analytic cases."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import isotonic_regression
from scipy.special import erf

from combisystem_runs import part
from heatcost.systems.components.coil import coil_response, new_coil, pass_coil
from heatcost.systems.components.flow import displace, outlet_of
from heatcost.systems.components.pipe import cool_pipe, new_pipe, pass_pipe
from heatcost.systems.components.store import (
    Ports,
    mix_inversions,
    new_store,
    pass_store,
    rest_store,
    store_heat_j,
)
from heatcost.systems.constants import WATER_J_KG_K

INSULATED = {"top_loss_w_k": 0, "side_loss_w_k": 0, "bottom_loss_w_k": 0}
profiles = st.lists(st.floats(5, 95), min_size=1, max_size=30).map(np.array)


def store_of(profile_c, step_s=120.0, **changes):
    store = new_store(part("store", nodes=len(profile_c), **changes), step_s, 0.0)
    store.nodes_c[: len(profile_c)] = profile_c
    return store


@pytest.mark.parametrize(
    ("nodes", "losses"),
    [
        (100, INSULATED | {"side_loss_w_k": 3.78}),
        # Cooled from above, it stays mixed.
        (20, INSULATED | {"top_loss_w_k": 3.78}),
        (1, {"top_loss_w_k": 0.3, "side_loss_w_k": 2.81, "bottom_loss_w_k": 0.67}),
    ],
)
def test_a_tank_cools_exponentially(nodes, losses):
    store = store_of([60.0] * nodes, **losses)
    lost_j = sum(rest_store(store, 20.0) for _ in range(5 * 720))
    capacity_j_k = 763 * WATER_J_KG_K
    expected_c = 20 + 40 * math.exp(-3.78 * 5 * 86400 / capacity_j_k)
    assert store.nodes_c[:nodes] == pytest.approx(expected_c, abs=0.02)
    assert lost_j == pytest.approx(capacity_j_k * 60 - store_heat_j(store))


@pytest.mark.parametrize(("nodes", "step_s"), [(100, 120.0), (400, 900.0)])
def test_a_front_spreads_as_the_error_function(nodes, step_s):
    heights_m = (np.arange(nodes) + 0.5) / nodes * 1.74 - 0.87
    store = store_of(np.where(heights_m > 0, 60.0, 20.0), step_s, **INSULATED)
    for _ in range(int(86400 / step_s)):
        rest_store(store, 0.0)
    spread_m = 2 * math.sqrt(0.6 / (1000 * WATER_J_KG_K) * 86400)
    assert store.nodes_c[:nodes] == pytest.approx(40 + 20 * erf(heights_m / spread_m), abs=0.03)


@pytest.mark.parametrize(
    ("shift", "outlet_c", "after_c"),
    [
        (1, 20, [10, 30, 40, 50, 70, 60]),
        (0.5, 20, [10, 25, 35, 45, 60, 60]),
        (2.5, (20 + 30 + 40 / 2) / 2.5, [10, 45, 60, 70, 70, 60]),
        (4, 35, [10, 70, 70, 70, 70, 60]),
        (1000, (140 + 996 * 70) / 1000, [10, 70, 70, 70, 70, 60]),
    ],
)
def test_plug_flow_moves_only_what_lies_between_the_ports(shift, outlet_c, after_c):
    store = store_of([10, 20, 30, 40, 50, 60])
    found_c = pass_store(store, Ports(inlet=4, outlet=1), 70.0, shift * store.node_j_k)
    assert found_c == pytest.approx(outlet_c)
    assert store.nodes_c[:6] == pytest.approx(after_c)


def test_a_front_arrives_after_one_volume():
    store = store_of([60.0] * 100)
    ports, flow_j_k = Ports(inlet=0, outlet=99), 12.5 * store.node_j_k
    outlets_c = [pass_store(store, ports, 10.0, flow_j_k) for _ in range(10)]
    assert outlets_c[:7] == pytest.approx([60] * 7)
    assert outlets_c[9] == pytest.approx(10)
    assert sum(outlets_c) == pytest.approx(8 * 60 + 2 * 10)


@given(profiles, st.floats(1e-6, 1e4), st.floats(5, 95), st.booleans())
def test_any_flow_conserves_heat_and_makes_no_new_extreme(before_c, shift, inlet_c, upwards):
    nodes_c, ends = before_c.copy(), (0, len(before_c) - 1)[:: 1 if upwards else -1]
    outlet_c = displace(nodes_c, *ends, shift, inlet_c)
    assert nodes_c.sum() - before_c.sum() == pytest.approx(shift * (inlet_c - outlet_c), abs=1e-7)
    known_c = [*before_c, inlet_c]
    assert all(min(known_c) - 1e-9 <= one <= max(known_c) + 1e-9 for one in [*nodes_c, outlet_c])


@pytest.mark.parametrize("shift", [0.0, -1.0, math.nan])
def test_no_flow_or_an_undefined_one_moves_nothing(shift):
    nodes_c = np.array([10.0, 20, 30])
    assert displace(nodes_c, 0, 2, shift, 50.0) == 30
    assert nodes_c.tolist() == [10, 20, 30]


@given(profiles)
def test_buoyancy_mixes_no_more_than_a_stable_order_needs(profile_c):
    store = store_of(profile_c)
    mix_inversions(store)
    expected_c = isotonic_regression(profile_c).x
    assert store.nodes_c[: len(profile_c)] == pytest.approx(expected_c, abs=1e-6)


@pytest.mark.parametrize(
    ("key", "ua_w_k", "inlet_c", "flow_kg_s"),
    [
        ("solar_loop.coil", 312 * 0.1**0.39 * 55**0.42, 70.0, 0.1),
        ("hot_water_zone.coil", 368 * 0.5**0.39 * 25**0.86, 10.0, 0.5),
    ],
)
@pytest.mark.parametrize("nodes", [10, 100])
def test_a_coil_follows_equation_9(key, ua_w_k, inlet_c, flow_kg_s, nodes):
    store, coil = store_of([40.0] * nodes), new_coil(part(key), nodes, WATER_J_KG_K)
    # For so short a time that the store's temperature stays.
    flow_j_k, before_j = flow_kg_s * WATER_J_KG_K * 0.01, store_heat_j(store)
    response = coil_response(coil, store, inlet_c, flow_kg_s, flow_j_k)
    outlet_c = pass_coil(coil, store, inlet_c, flow_j_k)
    expected_c = 40 + (inlet_c - 40) * math.exp(-ua_w_k / (flow_kg_s * WATER_J_KG_K))
    assert outlet_c == pytest.approx(expected_c, abs=1e-3)
    assert outlet_of(response, inlet_c) == pytest.approx(outlet_c)
    assert store_heat_j(store) - before_j == pytest.approx(flow_j_k * (inlet_c - outlet_c))


def test_a_flood_through_a_coil_heats_no_node_past_the_inlet():
    store = store_of([20.0] * 100)
    coil = new_coil(part("solar_loop.coil", ua_w_k=1e6), 100, WATER_J_KG_K)
    flow_j_k = 500 * store.node_j_k
    coil_response(coil, store, 80.0, 5.0, flow_j_k)
    pass_coil(coil, store, 80.0, flow_j_k)
    assert store.nodes_c.max() == pytest.approx(80)


def test_a_standing_pipe_cools_exponentially():
    pipe = new_pipe(part("charging.supply_pipe"), 120.0, 50.0)
    capacity_j_k = math.pi * 0.0125**2 * 8.5 * 1000 * WATER_J_KG_K
    lost_j = sum(cool_pipe(pipe, 20.0) for _ in range(60))
    assert pipe.temperature_c == pytest.approx(20 + 30 * math.exp(-1.92 * 7200 / capacity_j_k))
    assert lost_j == pytest.approx(capacity_j_k * (50 - pipe.temperature_c))


@pytest.mark.parametrize("flow_kg_s", [0.01, 0.24])
def test_a_pipe_gives_its_plug_first_and_then_its_steady_loss(flow_kg_s):
    pipe = new_pipe(part("charging.supply_pipe"), 120.0, 20.0)
    flow_j_k = flow_kg_s * WATER_J_KG_K * 120
    plug = min(pipe.capacity_j_k / flow_j_k, 1)
    assert pass_pipe(pipe, 50.0, flow_j_k) == pytest.approx(50 - 30 * plug)
    for _ in range(100):
        cool_pipe(pipe, 20.0)
        outlet_c = pass_pipe(pipe, 50.0, flow_j_k)
    drop_k = -30 * math.expm1(-1.92 / (flow_kg_s * WATER_J_KG_K))
    assert 50 - outlet_c == pytest.approx(drop_k, rel=0.03)
