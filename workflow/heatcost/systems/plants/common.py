"""What the compiled plants share: an hour's inputs, a row's outputs, and the building."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.compiling import compiled
from heatcost.systems.components.building import (
    Building,
    new_building,
    step_building,
    window_gains_w,
)
from heatcost.systems.components.controls import cold_room_penalty_j
from heatcost.systems.components.emitter import Emitter, emit, heating_curve_c, new_emitter
from heatcost.systems.refrigeration.performance import humidity_kg_kg
from heatcost.systems.settings import BuildingScenario
from heatcost.systems.structs import Struct

ELECTRICITY = ("compressor", "fan", "controller", "pumps", "backup_heater")
PENALTIES = ("space_heating_penalty", "dhw_penalty")
HEAT_PUMP = ("heat_pump_heat", "heat_pump_electricity")


class CommonHour(Struct):
    """What acts on a building in an hour. `curve_c` is the heating curve's supply temperature."""

    air_c: float
    humidity_kg_kg: float
    window_gains_w: float
    curve_c: float
    is_heating_season: bool

    @classmethod
    def of_year(cls, settings: BuildingScenario, weather: WeatherYear) -> NDArray[Any]:
        """Make one struct for each hour of the year. The fields of a subclass are left at zero."""
        air_c, hours = weather.air_c, cls.zeros(HOURS)
        last_day_c = np.convolve(np.append(air_c[-23:], air_c), np.full(24, 1 / 24), mode="valid")
        hours["air_c"] = air_c
        hours["humidity_kg_kg"] = humidity_kg_kg(air_c, weather.relative_humidity)
        hours["window_gains_w"] = window_gains_w(weather, settings.building)
        hours["curve_c"] = heating_curve_c(settings.heating, air_c)
        hours["is_heating_season"] = last_day_c < settings.heating.heating_limit_c
        return hours


class CommonRow(Struct):
    """Energies are sums over the row, each counted where it flows. States are those at its end.

    A run reports only the flows that its plant has, in this order.
    """

    space_heating_j: float
    dhw_j: float
    cooling_j: float
    passive_cooling_j: float
    unmet_load_j: float

    compressor_j: float
    fan_j: float
    backup_heater_j: float
    pumps_j: float
    controller_j: float
    space_heating_penalty_j: float
    dhw_penalty_j: float

    solar_heat_j: float
    ambient_heat_j: float
    rejected_heat_j: float
    heat_pump_heat_j: float
    heat_pump_electricity_j: float
    store_loss_j: float
    pipe_loss_j: float
    compressor_loss_j: float
    defrost_loss_j: float
    start_loss_j: float

    ground_extracted_j: float
    ground_injected_j: float
    collector_absorbed_j: float
    collector_loss_j: float
    collector_to_source_j: float
    ice_store_gain_j: float
    window_gain_j: float
    internal_gain_j: float
    building_loss_j: float

    heat_pump_starts: float
    heat_pump_hours: float
    air_c: float
    room_c: float


class CommonPlant(Struct):
    """The building that a plant serves. Rooms below `lowest_room_c` cost a penalty."""

    step_s: float
    plant_room_c: float
    controller_w: float
    internal_gains_w: float
    lowest_room_c: float
    building: Building
    emitter: Emitter

    @classmethod
    def serving(cls, settings: BuildingScenario, **parts: Any) -> Self:
        """Make a plant from its own parts, with the rooms at their set point."""
        return cls.of(
            settings,
            internal_gains_w=settings.building.internal_gains_w,
            lowest_room_c=settings.comfort.lowest_room_c,
            building=new_building(settings.building, settings.step_s, settings.heating.room_c),
            emitter=new_emitter(settings.heating, settings.step_s),
            **parts,
        )


@compiled
def step_rooms(plant: CommonPlant, hour: CommonHour, cooled_j: float, row: CommonRow) -> None:
    """Let the emitters heat the rooms, and the building take its gains and losses."""
    building, internal_j = plant.building, plant.internal_gains_w * plant.step_s
    gains_j = emit(plant.emitter, building.room_c) + internal_j - cooled_j
    sun_j, lost_j = step_building(building, hour.air_c, hour.window_gains_w, gains_j)
    row.window_gain_j += sun_j
    row.internal_gain_j += internal_j
    row.building_loss_j += lost_j
    short_k = plant.lowest_room_c - building.room_c
    row.space_heating_penalty_j += cold_room_penalty_j(building.loss_j_k, short_k)
