"""A year of the combisystem: from its settings to a checked run."""

from typing import Any

from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.components.building import building_heat_j
from heatcost.systems.components.emitter import emitter_heat_j, heating_curve_c
from heatcost.systems.components.store import store_heat_j
from heatcost.systems.inputs import (
    InputFiles,
    behind_glass_w_m2,
    mean_of_last_day_c,
    window_gains_w,
)
from heatcost.systems.plants.combisystem.plant import Plant, new_plant
from heatcost.systems.plants.combisystem.rating import rated_figures
from heatcost.systems.plants.combisystem.settings import Combisystem
from heatcost.systems.plants.combisystem.stepping import run_rows
from heatcost.systems.plants.combisystem.variables import Hour, Row
from heatcost.systems.refrigeration.performance import humidity_kg_kg
from heatcost.systems.run import J_PER_KWH, Balance, Run, check_temperatures
from heatcost.systems.structs import columns_ending

# The year's last weeks run first, so that it starts as it ends.
WARM_UP_HOURS = 21 * 24

ELECTRICITY = ("compressor", "fan", "controller", "pumps", "backup_heater")
PENALTIES = ("space_heating_penalty", "dhw_penalty")
LOSSES = ("store_loss", "pipe_loss", "compressor_loss", "defrost_loss", "start_loss")
COUNTED = {"heat_pump_hours": "h", "heat_pump_starts": "-", "hot_water_charges": "-"}
# What enters and what leaves each part.
BALANCES = {
    "system": (
        ("solar_heat", "ambient_heat", "compressor", "backup_heater"),
        ("space_heating", "dhw", *LOSSES),
    ),
    "collector": (("collector_absorbed",), ("solar_heat", "collector_loss")),
    "building": (("space_heating", "window_gain", "internal_gain"), ("building_loss",)),
}
# Water neither freezes nor boils in these components.
LIMITS_C = {
    "collector": ("collector", -70.0, 400.0),
    "heat_pump_supply": ("heat pump's supply", 0.0, 100.0),
    "store_top": ("store's top", 0.0, 100.0),
    "store_bottom": ("store's bottom", 0.0, 100.0),
    "heating_return": ("heating's return", 0.0, 100.0),
    "room": ("building", -30.0, 70.0),
}


def simulate_year(settings: Combisystem, sources: InputFiles, row_s: int = 3600) -> Run:
    """`row_s` is a multiple of the step that divides an hour."""
    weather = sources.weather(settings.weather)
    hours = hours_of(settings, weather)
    draws = sources.draws(settings.hot_water, settings.step_s)
    plant, rows = new_plant(settings), Row.zeros(HOURS * 3600 // row_s)

    def run_from(first_row: int) -> dict[str, Floats]:
        run_rows(plant, hours, draws, rows, first_row)
        temperatures_c = columns_ending(rows, "_c")
        check_temperatures(temperatures_c, LIMITS_C, row_s, first_row)
        return temperatures_c

    run_from(len(rows) - WARM_UP_HOURS * 3600 // row_s)
    rows, heat_before_j = Row.zeros(len(rows)), _heat_held_j(plant)
    temperatures_c = run_from(0)

    energy_kwh = {name: flow / J_PER_KWH for name, flow in columns_ending(rows, "_j").items()}
    balances = [
        Balance.of(part, energy_kwh, *BALANCES[part], heat_j - heat_before_j[part])
        for part, heat_j in _heat_held_j(plant).items()
    ]
    figures = {name: (float(rows[name].sum()), unit) for name, unit in COUNTED.items()}
    figures |= rated_figures(settings.heat_pump)
    return Run(
        weather, row_s, energy_kwh, temperatures_c, ELECTRICITY, PENALTIES, figures, balances
    )


def hours_of(settings: Combisystem, weather: WeatherYear) -> NDArray[Any]:
    collector, hours = settings.collector, Hour.zeros(HOURS)
    hours["air_c"] = weather.air_c
    hours["humidity_kg_kg"] = humidity_kg_kg(weather.air_c, weather.relative_humidity)
    hours["collector_w_m2"] = behind_glass_w_m2(
        weather, collector.tilt_deg, collector.azimuth_deg, collector.incidence_coefficient
    )
    hours["window_gains_w"] = window_gains_w(weather, settings.building)
    hours["curve_c"] = heating_curve_c(settings.heating, weather.air_c)
    hours["is_heating_season"] = (
        mean_of_last_day_c(weather.air_c) < settings.heating.heating_limit_c
    )
    return hours


def _heat_held_j(plant: Plant) -> dict[str, float]:
    solar, charging = plant.solar, plant.charging
    pipes = [solar.hot_pipe, solar.cold_pipe, charging.supply_pipe, charging.return_pipe]
    pipes += [plant.heating.pipe, plant.tap.pipe]
    in_pipes_j = sum(pipe.capacity_j_k * pipe.temperature_c for pipe in pipes)
    return {
        "system": store_heat_j(plant.store) + in_pipes_j,
        "collector": solar.collector.capacity_j_k * solar.collector.mean_c,
        "building": building_heat_j(plant.building) + emitter_heat_j(plant.heating.emitter),
    }
