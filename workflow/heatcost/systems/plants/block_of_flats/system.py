"""The block of flats as a `System`: a warm-up, and then a year or the life of its boreholes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.compiling import handles_cache_faults
from heatcost.systems.components.absorber import exposures
from heatcost.systems.components.borefield import new_borefield
from heatcost.systems.plants.block_of_flats.borefield_history import (
    BorefieldHistory,
    years_to_simulate,
)
from heatcost.systems.plants.block_of_flats.electricity import Schedule
from heatcost.systems.plants.block_of_flats.plant import heat_held_j, new_plant
from heatcost.systems.plants.block_of_flats.rating import at_b0w35, modes_for
from heatcost.systems.plants.block_of_flats.results import run_of
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.plants.block_of_flats.stepping import run_rows
from heatcost.systems.plants.block_of_flats.variables import Hour, Meter, Row
from heatcost.systems.plants.driver import PlantYear, YearDriver
from heatcost.systems.run import Run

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


@dataclass(frozen=True)
class BlockOfFlatsModel:
    """A block of flats with a heat pump, PV and a battery. `draws` has a `Draw` for each step.

    `years` replaces the few years of the boreholes' life that are simulated by default.
    """

    settings: BlockOfFlats
    draws: NDArray[Any]
    years: Sequence[int] = ()

    @handles_cache_faults
    def simulate(self, weather: WeatherYear, row_s: int = 3600) -> Run:
        """Simulate a year of this weather. With boreholes, the run is their `rated_year`."""
        settings, ground = self.settings, self.settings.boreholes
        schedule = Schedule.of(settings, weather)
        hours, modes = self._hours(weather, schedule), modes_for(settings)
        plant = new_plant(settings, settings.heat_pump.capacity_kw * at_b0w35(settings).source_w)
        driver = YearDriver(Row, row_s, LIMITS_C, partial(heat_held_j, plant))

        def run(last_hours: int = HOURS) -> tuple[PlantYear, NDArray[Any]]:
            meters = Meter.zeros(len(self.draws))
            kernel = partial(run_rows, plant, modes, hours, self.draws, meters)
            return driver.run(kernel, last_hours), meters

        run(WARM_UP_HOURS)
        if not ground:
            return run_of(settings, weather, schedule, *run(), None)
        history = BorefieldHistory(ground)
        for year in self.years or years_to_simulate(ground):
            plant.unit.ground = new_borefield(ground, history.earlier_k(year))
            simulated = run()
            history.record(year, plant.unit.ground)
            if year == ground.rated_year:
                rated = simulated
        return run_of(settings, weather, schedule, *rated, history.lowest_brine_c())

    def _hours(self, weather: WeatherYear, schedule: Schedule) -> NDArray[Any]:
        hours = Hour.of_year(self.settings, weather)
        hours["curve_c"] += np.maximum(schedule.boost_k, 0)
        if self.settings.collector:
            hours["collector"] = exposures(self.settings.collector, weather)
        hours["boost_k"] = schedule.boost_k
        hours["tops_up"] = schedule.tops_up
        hours["top_up_w"] = schedule.top_up_w
        return hours
