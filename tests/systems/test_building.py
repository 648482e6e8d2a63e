"""The building, its emitters and the controls, against analytic cases."""

import numpy as np
import pytest
from scipy.linalg import expm

from combisystem_runs import part
from heatcost.systems.components.building import new_building, step_building
from heatcost.systems.components.controls import (
    backup_heat_j,
    cold_room_penalty_j,
    mixing_share,
    new_backup,
    switched,
)
from heatcost.systems.components.emitter import (
    emit,
    heating_curve_c,
    new_emitter,
    pass_emitter,
    thermostat_flow_j_k,
)

RADIATORS = {"design_supply_c": 55, "design_return_c": 45, "exponent": 1.3, "capacity_mj_k": 1.15}


def house(step_s):
    return new_building(part("building", heat_loss_w_k=160), step_s, 20.0)


def test_a_house_settles_where_its_gains_meet_its_loss():
    building = house(3600.0)
    for _ in range(1500):
        _, lost_j = step_building(building, 0.0, 1000.0, 2000.0 * 3600)
    assert building.room_c == pytest.approx(3000 / 160)
    assert lost_j == pytest.approx(3000 * 3600)


@pytest.mark.parametrize("hours", [2, 72])
def test_an_unheated_house_cools_with_its_two_time_constants(hours):
    building = house(120.0)
    for _ in range(30 * hours):
        step_building(building, 0.0, 0.0, 0.0)
    rates = np.array([[-2160, 2000], [2000, -2000]]) / [[2.5e6], [40e6]]
    expected_c = expm(rates * 3600 * hours) @ [20, 20]
    assert [building.room_c, building.mass_c] == pytest.approx(expected_c, abs=0.02)


@pytest.mark.parametrize(("air_c", "loss_w_k"), [(15.0, 460), (35.0, 160)])
def test_a_hot_house_is_shaded_and_aired_if_that_helps(air_c, loss_w_k):
    building = house(1.0)
    building.room_c = building.mass_c = 26.0
    found = step_building(building, air_c, 1000.0, 0.0)
    assert found == pytest.approx((300, loss_w_k * (26 - air_c)), rel=1e-3)


def steady_emitter(settings, supply_c):
    """The error is of first order in the step over the emitter's capacity."""
    step_s = 10 * settings.capacity_mj_k
    emitter = new_emitter(settings, step_s)
    for _ in range(2000):
        return_c = pass_emitter(emitter, supply_c, emitter.full_flow_j_k)
        heat_w = emit(emitter, 20.0) / step_s
    return heat_w, return_c, emitter.nodes_c.mean() - 20


@pytest.mark.parametrize("changes", [{}, RADIATORS])
def test_an_emitter_meets_its_design_point(changes):
    settings = part("heating", **changes)
    found = steady_emitter(settings, settings.design_supply_c)
    assert found[:2] == pytest.approx((4400, settings.design_return_c), rel=0.003)


def test_a_radiators_heat_goes_with_its_excess_to_the_exponent():
    heat_w, return_c, mean_k = steady_emitter(part("heating", **RADIATORS), 35.0)
    design_w, _, design_k = steady_emitter(part("heating", **RADIATORS), 55.0)
    assert heat_w / design_w == pytest.approx((mean_k / design_k) ** 1.3, rel=0.001)
    # Four mixed nodes only approach a radiator with a logarithmic profile.
    excess_k = (35 - return_c) / np.log(15 / (return_c - 20))
    assert heat_w == pytest.approx(4400 * (excess_k / (10 / np.log(35 / 25))) ** 1.3, rel=0.02)


def test_the_heating_curve_gives_the_load_of_its_air_temperature():
    settings = part("heating", **RADIATORS)
    colder_c, design_c, half_c, warm_c = heating_curve_c(settings, np.array([-20.0, -10, 5, 25]))
    assert [colder_c, design_c, warm_c] == pytest.approx([55, 55, 20])
    assert steady_emitter(settings, half_c)[0] == pytest.approx(2200, rel=0.01)


def test_the_thermostats_close_across_their_band():
    emitter = new_emitter(part("heating"), 1.0)
    flows_w_k = [thermostat_flow_j_k(emitter, room_c) for room_c in (15.0, 19.5, 20.0, 20.5, 25.0)]
    assert flows_w_k == pytest.approx([880, 880, 440, 0, 0])


def test_a_switch_remembers_its_state_between_the_thresholds():
    states = [False]
    for sensor_c in (50, 47, 50, 53, 50, 47):
        states.append(switched(states[-1], sensor_c < 48, sensor_c > 52))
    assert states[1:] == [False, True, True, False, False, True]
    assert not switched(True, True, True)


@pytest.mark.parametrize(
    ("hot_c", "set_c", "share"), [(50.0, 35.0, 0.25), (33.0, 35.0, 1), (50.0, 28.0, 0)]
)
def test_a_mixing_valve(hot_c, set_c, share):
    assert mixing_share(30.0, hot_c, set_c) == share


def heater_kw(shorts_k, at_once=False):
    backup = new_backup(part("backup", delay_min=5), 120.0)
    return [backup_heat_j(backup, float(short), 120e3, at_once) / 120e3 for short in shorts_k]


def test_the_heater_waits_then_tops_up_to_its_power_until_it_is_not_needed():
    assert heater_kw([4, 4, 4, 4, 9, 1, 0, 4]) == [0, 0, 2, 4, 6, 1, 0, 0]


def test_the_heater_ignores_its_dead_band_and_a_shortfall_that_breaks_off():
    assert not any(heater_kw([1.9] * 9 + [4, 4, 1, 4, 4]))


def test_the_heater_stands_in_at_once_for_a_locked_out_compressor():
    assert heater_kw([1, 9], at_once=True) == [1, 6]


@pytest.mark.parametrize(("short_k", "penalty_k"), [(-1.0, 0), (0.0, 0), (0.5, 1.75), (2.0, 10)])
def test_a_cold_room_costs_more_than_it_saves(short_k, penalty_k):
    assert cold_room_penalty_j(160.0, short_k) == 160 * penalty_k
