"""A year of the block: from its settings to a checked run."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.components.absorber import exposures
from heatcost.systems.components.borefield import new_borefield
from heatcost.systems.components.emitter import heating_curve_c
from heatcost.systems.inputs import InputFiles, mean_of_last_day_c, window_gains_w
from heatcost.systems.plants.block_of_flats.borefield_history import (
    BorefieldHistory,
    years_to_simulate,
)
from heatcost.systems.plants.block_of_flats.electricity import Schedule, SiteProfiles
from heatcost.systems.plants.block_of_flats.plant import new_plant
from heatcost.systems.plants.block_of_flats.rating import at_b0w35, modes_for
from heatcost.systems.plants.block_of_flats.results import Books, close_books, heat_held_j
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.plants.block_of_flats.stepping import run_rows
from heatcost.systems.plants.block_of_flats.variables import Hour, Meter, Row
from heatcost.systems.refrigeration.performance import humidity_kg_kg
from heatcost.systems.run import Run, check_temperatures
from heatcost.systems.structs import columns_ending

# The months from September on run first, when an ice store is warm, so that the year starts as
# it ends.
WARM_UP_HOURS = 122 * 24
LIMITS_C = {
    "collector": ("collector", -70.0, 200.0),
    "brine": ("brine", -70.0, 200.0),
    "ice_store": ("ice store", 0.0, 100.0),
    "hot_water_top": ("hot water tank's top", 0.0, 100.0),
    "buffer_top": ("buffer's top", 0.0, 100.0),
    "heating_return": ("heating's return", 0.0, 100.0),
    "room": ("building", -30.0, 70.0),
}


def simulate_block(
    settings: BlockOfFlats, sources: InputFiles, row_s: int = 3600, years: Sequence[int] = ()
) -> Run:
    """With boreholes, the run is that of their `rated_year`.

    `years` replaces the few years of their life that are simulated, to check those against all.
    """
    weather, ground = sources.weather(settings.weather), settings.boreholes
    site = SiteProfiles.of(settings, weather)
    plan = Schedule.of(settings, site)
    hours, modes = hours_of(settings, weather, plan), modes_for(settings)
    draws = sources.draws(settings.hot_water, settings.step_s)
    plant = new_plant(settings, settings.heat_pump.capacity_kw * at_b0w35(settings).source_w)

    def run_from(first_hour: int) -> Books:
        rows, meters = Row.zeros(HOURS * 3600 // row_s), Meter.zeros(len(draws))
        first_row, before_j = first_hour * 3600 // row_s, heat_held_j(plant)
        run_rows(plant, modes, hours, draws, rows, meters, first_row)
        check_temperatures(columns_ending(rows, "_c"), LIMITS_C, row_s, first_row)
        stored_j = {part: heat_j - before_j[part] for part, heat_j in heat_held_j(plant).items()}
        return Books(row_s, rows, meters, stored_j)

    run_from(HOURS - WARM_UP_HOURS)
    if not ground:
        return close_books(settings, weather, site, plan, run_from(0), None)
    life = BorefieldHistory(ground)
    for year in years or years_to_simulate(ground):
        plant.unit.ground = new_borefield(ground, life.earlier_k(year))
        books = run_from(0)
        life.record(year, plant.unit.ground)
        if year == ground.rated_year:
            rated = books
    return close_books(settings, weather, site, plan, rated, life.lowest_brine_c())


def hours_of(settings: BlockOfFlats, weather: WeatherYear, plan: Schedule) -> NDArray[Any]:
    heating, hours = settings.heating, Hour.zeros(HOURS)
    hours["air_c"] = weather.air_c
    hours["humidity_kg_kg"] = humidity_kg_kg(weather.air_c, weather.relative_humidity)
    hours["window_gains_w"] = window_gains_w(weather, settings.building)
    hours["curve_c"] = heating_curve_c(heating, weather.air_c) + np.maximum(plan.boost_k, 0)
    hours["is_heating_season"] = mean_of_last_day_c(weather.air_c) < heating.heating_limit_c
    if settings.collector:
        hours["collector"] = exposures(settings.collector, weather)
    hours["boost_k"] = plan.boost_k
    hours["tops_up"] = plan.tops_up
    hours["top_up_w"] = plan.top_up_w
    return hours
