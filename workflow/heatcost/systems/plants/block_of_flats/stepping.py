"""Stepping the block's heat through time."""

from typing import Any

from numpy.typing import NDArray

from heatcost.systems.compiling import compiled
from heatcost.systems.components.borefield import end_hour
from heatcost.systems.components.building import outside_j_k, step_building
from heatcost.systems.components.controls import cold_room_penalty_j
from heatcost.systems.components.emitter import (
    emit,
    emitter_return_c,
    pass_emitter,
    thermostat_flow_j_k,
)
from heatcost.systems.components.ice_store import ice_kg, water_c
from heatcost.systems.components.store import rest_store
from heatcost.systems.components.tank import draw_mixed
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.hot_water import Draw
from heatcost.systems.plants.block_of_flats.charging import charge_tanks, cool
from heatcost.systems.plants.block_of_flats.heat_pump import liquid_c
from heatcost.systems.plants.block_of_flats.plant import HotWaterSide, Plant
from heatcost.systems.plants.block_of_flats.solar_ice import route_collectors, step_solar_ice
from heatcost.systems.plants.block_of_flats.variables import Hour, Meter, Row

# Less than this share of a draw is rounding.
ROUNDING = 1e-9


@compiled
def run_rows(
    plant: Plant,
    modes: NDArray[Any],
    hours: NDArray[Any],
    draws: NDArray[Any],
    meters: NDArray[Any],
    rows: NDArray[Any],
    first_row: int,
) -> None:
    """Step from `first_row` to the year's end. There is a `Draw` and a `Meter` for each step."""
    steps_in_a_row, rows_in_an_hour = len(draws) // len(rows), len(rows) // len(hours)
    for number in range(first_row, len(rows)):
        hour, row = hours[number // rows_in_an_hour], rows[number]
        for step in range(number * steps_in_a_row, (number + 1) * steps_in_a_row):
            _step(plant, modes, hour, draws[step], row, meters[step])
        _read_thermometers(plant, hour, row)
        if plant.unit.has_ground and (number + 1) % rows_in_an_hour == 0:
            end_hour(plant.unit.ground)


@compiled
def _step(
    plant: Plant, modes: NDArray[Any], hour: Hour, draw: Draw, row: Row, meter: Meter
) -> None:
    unit, tank, step_s = plant.unit, plant.hot_water.tank, plant.step_s
    if unit.has_ice:
        route_collectors(unit.solar_ice, tank, hour.collector)
    unit.brine_c = liquid_c(unit, hour, 0.0)
    if draw.kg > 0:
        _draw_hot_water(plant.hot_water, draw, row)
    drawn_j = _feed_emitters(plant, hour, row, meter)

    unit.free_s = step_s
    charge_tanks(plant, modes, hour, drawn_j, row, meter)
    cooled_j = cool(plant, modes, hour, row, meter) if plant.has_cooling else 0.0
    unit.is_running = not unit.free_s > 0

    if unit.has_ice:
        step_solar_ice(unit.solar_ice, tank, hour.collector, step_s, row, meter)
    row.store_loss_j += rest_store(tank, plant.plant_room_c)
    row.store_loss_j += rest_store(plant.heating.buffer, plant.plant_room_c)
    _condition_the_rooms(plant, hour, cooled_j, row)
    row.controller_j += plant.controller_w * step_s
    meter.heating_j += plant.controller_w * step_s


@compiled
def _draw_hot_water(water: HotWaterSide, draw: Draw, row: Row) -> None:
    flow_j_k = draw.kg * WATER_J_KG_K
    wanted_j = flow_j_k * (water.tap_c - water.cold_c)
    delivered_j = draw_mixed(water.tank, flow_j_k, water.cold_c, water.tap_c)
    row.dhw_j += delivered_j
    if delivered_j < (1 - ROUNDING) * wanted_j:
        row.unmet_load_j += wanted_j - delivered_j
        row.dhw_penalty_j += water.penalty_factor * (wanted_j - delivered_j)


@compiled
def _feed_emitters(plant: Plant, hour: Hour, row: Row, meter: Meter) -> float:
    """Returns the heat drawn from the buffer [J]."""
    heating, emitter = plant.heating, plant.heating.emitter
    flow_j_k = thermostat_flow_j_k(emitter, plant.building.room_c - hour.boost_k)
    heating.is_on = hour.is_heating_season and flow_j_k > 0
    if not heating.is_on:
        return 0.0
    return_c = emitter_return_c(emitter, flow_j_k)
    drawn_j = draw_mixed(heating.buffer, flow_j_k, return_c, hour.curve_c)
    supply_c = return_c + drawn_j / flow_j_k
    row.space_heating_j += flow_j_k * (supply_c - pass_emitter(emitter, supply_c, flow_j_k))
    row.pumps_j += heating.pump_w * plant.step_s
    meter.heating_j += heating.pump_w * plant.step_s
    return drawn_j


@compiled
def _condition_the_rooms(plant: Plant, hour: Hour, cooled_j: float, row: Row) -> None:
    """The unmet load is what envelope and open windows would pass more at the rooms' limit."""
    building = plant.building
    internal_j = plant.internal_gains_w * plant.step_s
    gains_j = emit(plant.heating.emitter, building.room_c) + internal_j - cooled_j
    sun_j, lost_j = step_building(building, hour.air_c, hour.window_gains_w, gains_j)
    row.window_gain_j += sun_j
    row.internal_gain_j += internal_j
    row.building_loss_j += lost_j
    short_k = plant.heating.lowest_room_c - building.room_c
    excess_k = (building.room_c - plant.cooling.highest_room_c) * plant.has_cooling
    row.unmet_load_j += outside_j_k(building, hour.air_c) * max(short_k, excess_k, 0.0)
    row.space_heating_penalty_j += cold_room_penalty_j(building.loss_j_k, short_k)


@compiled
def _read_thermometers(plant: Plant, hour: Hour, row: Row) -> None:
    tank, buffer, loop = plant.hot_water.tank, plant.heating.buffer, plant.unit.solar_ice
    row.air_c = hour.air_c
    row.room_c = plant.building.room_c
    row.heating_return_c = plant.heating.emitter.nodes_c[-1]
    row.buffer_top_c = buffer.nodes_c[buffer.nodes - 1]
    row.hot_water_top_c = tank.nodes_c[tank.nodes - 1]
    row.hot_water_bottom_c = tank.nodes_c[0]
    row.brine_c = plant.unit.brine_c
    if plant.unit.has_ice:
        row.collector_c = loop.absorber.mean_c
        row.ice_store_c = water_c(loop.store)
        row.ice_fraction = ice_kg(loop.store) / loop.store.water_kg
