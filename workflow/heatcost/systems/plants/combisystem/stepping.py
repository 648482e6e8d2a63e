"""Stepping the combisystem through time."""

from typing import Any

from numpy.typing import NDArray

from heatcost.systems.compiling import compiled
from heatcost.systems.components.building import step_building
from heatcost.systems.components.controls import cold_room_penalty_j, mixing_share
from heatcost.systems.components.emitter import (
    emit,
    emitter_return_c,
    pass_emitter,
    thermostat_flow_j_k,
)
from heatcost.systems.components.pipe import cool_pipe, pass_pipe
from heatcost.systems.components.store import pass_store, rest_store
from heatcost.systems.hot_water import Draw
from heatcost.systems.plants.combisystem.charging import (
    charge,
    charging_flow_j_k,
    decide_charging,
    supply_line_c,
)
from heatcost.systems.plants.combisystem.plant import Plant
from heatcost.systems.plants.combisystem.solar import step_solar
from heatcost.systems.plants.combisystem.tap import draw_hot_water
from heatcost.systems.plants.combisystem.variables import Hour, Row


@compiled
def run_rows(
    plant: Plant, hours: NDArray[Any], draws: NDArray[Any], rows: NDArray[Any], first_row: int
) -> None:
    """Step from `first_row` to the year's end. There is a `Draw` for each step."""
    steps_in_a_row, rows_in_an_hour = len(draws) // len(rows), len(rows) // len(hours)
    for number in range(first_row, len(rows)):
        hour, row = hours[number // rows_in_an_hour], rows[number]
        for step in range(number * steps_in_a_row, (number + 1) * steps_in_a_row):
            _step(plant, hour, draws[step], row)
        _read_thermometers(plant, hour, row)


@compiled
def _step(plant: Plant, hour: Hour, draw: Draw, row: Row) -> None:
    decide_charging(plant.charging, plant.store, hour, row)
    _heat(plant, hour, row)
    if plant.has_collector:
        step_solar(plant.solar, plant.store, hour, plant.step_s, row)
    if draw.kg_s > 0:
        draw_hot_water(plant.tap, plant.store, draw, row)
    _lose_heat(plant, row)
    _warm_the_house(plant, hour, row)
    row.controller_j += plant.controller_w * plant.step_s


@compiled
def _heat(plant: Plant, hour: Hour, row: Row) -> None:
    """The heating loop and the heat pump, which meet at the store's heating zone."""
    loop, charging, store = plant.heating, plant.charging, plant.store
    flow_j_k = thermostat_flow_j_k(loop.emitter, plant.building.room_c) * hour.is_heating_season
    if not flow_j_k > 0:
        charge(charging, store, hour, 0.0, 0.0, plant.step_s, row)
        return

    return_c = emitter_return_c(loop.emitter, flow_j_k)
    is_direct = charging.served_heating and not charging.is_immersed
    is_shared = charging.wants_hot_water and loop.shares_outlet
    # The valve follows the temperature that it last got.
    upper_c = store.nodes_c[loop.ports.outlet]
    if is_direct or is_shared:
        upper_c = charging.supply_c if is_direct else charging.return_c
    upper_j_k, lower_j_k = _mixing_valve(plant, flow_j_k, return_c, upper_c, hour.curve_c)
    direct_j_k = min(upper_j_k, charging_flow_j_k(charging, plant.step_s)) * is_direct
    stored_j_k = upper_j_k - direct_j_k

    lower_c = pass_store(store, loop.lower_ports, return_c, lower_j_k) if lower_j_k else 0.0
    stored_c = pass_store(store, loop.ports, return_c, stored_j_k) if stored_j_k else 0.0
    if is_shared:
        charge(charging, store, hour, stored_j_k, stored_c, plant.step_s, row)
        stored_c = charging.return_c
    else:
        charge(charging, store, hour, direct_j_k, return_c, plant.step_s, row)
    heat_j = (
        lower_j_k * (lower_c - return_c)
        + stored_j_k * (stored_c - return_c)
        + direct_j_k * (charging.supply_c - return_c)
    )
    supply_c = pass_pipe(loop.pipe, return_c + heat_j / flow_j_k, flow_j_k)
    row.space_heating_j += flow_j_k * (supply_c - pass_emitter(loop.emitter, supply_c, flow_j_k))
    row.pumps_j += loop.pump_w * plant.step_s


@compiled
def _mixing_valve(
    plant: Plant, flow_j_k: float, return_c: float, upper_c: float, set_c: float
) -> tuple[float, float]:
    """The flows from the upper and the lower source. The rest is return water.

    A four-way valve prefers the lower outlet, and mixes it with the return or with the upper one.
    """
    lower_c = plant.store.nodes_c[plant.heating.lower_ports.outlet]
    if not plant.heating.has_lower_ports or lower_c <= return_c:
        return flow_j_k * mixing_share(return_c, upper_c, set_c), 0.0
    if lower_c >= set_c:
        return 0.0, flow_j_k * mixing_share(return_c, lower_c, set_c)
    upper_j_k = flow_j_k * mixing_share(lower_c, upper_c, set_c)
    return upper_j_k, flow_j_k - upper_j_k


@compiled
def _lose_heat(plant: Plant, row: Row) -> None:
    room_c = plant.plant_room_c
    row.store_loss_j += rest_store(plant.store, room_c)
    row.pipe_loss_j += (
        cool_pipe(plant.solar.hot_pipe, room_c)
        + cool_pipe(plant.solar.cold_pipe, room_c)
        + cool_pipe(plant.charging.supply_pipe, room_c)
        + cool_pipe(plant.charging.return_pipe, room_c)
        + cool_pipe(plant.heating.pipe, room_c)
        + cool_pipe(plant.tap.pipe, room_c)
    )


@compiled
def _warm_the_house(plant: Plant, hour: Hour, row: Row) -> None:
    building = plant.building
    internal_j = plant.internal_gains_w * plant.step_s
    emitted_j = emit(plant.heating.emitter, building.room_c)
    sun_j, lost_j = step_building(building, hour.air_c, hour.window_gains_w, emitted_j + internal_j)
    row.window_gain_j += sun_j
    row.internal_gain_j += internal_j
    row.building_loss_j += lost_j
    short_k = plant.lowest_room_c - building.room_c
    row.space_heating_penalty_j += cold_room_penalty_j(building.loss_j_k, short_k)


@compiled
def _read_thermometers(plant: Plant, hour: Hour, row: Row) -> None:
    nodes_c = plant.store.nodes_c
    row.air_c = hour.air_c
    row.room_c = plant.building.room_c
    row.collector_c = plant.solar.collector.mean_c if plant.has_collector else hour.air_c
    row.heating_return_c = plant.heating.emitter.nodes_c[-1]
    row.heat_pump_supply_c = supply_line_c(plant.charging, plant.store)
    row.store_top_c = nodes_c[plant.store.nodes - 1]
    row.store_hot_water_sensor_c = nodes_c[plant.charging.hot_water_sensor]
    row.store_heating_sensor_c = nodes_c[plant.charging.heating_sensor]
    row.store_solar_sensor_c = nodes_c[plant.solar.sensor]
    row.store_bottom_c = nodes_c[0]
