"""The combisystem as a `System`: a warm-up, a year, and its checked run."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.io.weather.year import WeatherYear
from heatcost.systems.compiling import handles_cache_faults
from heatcost.systems.plants.combisystem.plant import heat_held_j, new_plant
from heatcost.systems.plants.combisystem.rating import rated_indicators
from heatcost.systems.plants.combisystem.settings import Combisystem
from heatcost.systems.plants.combisystem.stepping import run_rows
from heatcost.systems.plants.combisystem.variables import Hour, Row
from heatcost.systems.plants.driver import PlantYear, YearDriver, energy_balances
from heatcost.systems.plants.variables import ELECTRICITY, PENALTIES
from heatcost.systems.run import Carrier, EnergyPurchase, EnergyTotals, Run, total_kwh
from heatcost.systems.structs import columns_ending
from heatcost.systems.weather.planes import behind_glass_w_m2

# The year's last weeks run first, so that it starts as it ends.
WARM_UP_HOURS = 21 * 24
LOSSES = ("store_loss", "pipe_loss", "compressor_loss", "defrost_loss", "start_loss")
COUNTERS = {"heat_pump_hours": "h", "heat_pump_starts": "-", "hot_water_charges": "-"}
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


@dataclass(frozen=True)
class CombisystemModel:
    """A house with a solar and air-source combisystem. `draws` has a `Draw` for each step."""

    settings: Combisystem
    draws: NDArray[Any]

    @handles_cache_faults
    def simulate(self, weather: WeatherYear, row_s: int = 3600) -> Run:
        """Simulate a year of this weather, and record it in rows of `row_s` seconds."""
        plant, collector = new_plant(self.settings), self.settings.collector
        hours = Hour.of_year(self.settings, weather)
        hours["collector_w_m2"] = behind_glass_w_m2(
            weather, collector.tilt_deg, collector.azimuth_deg, collector.incidence_coefficient
        )
        driver = YearDriver(Row, row_s, LIMITS_C, partial(heat_held_j, plant))
        kernel = partial(run_rows, plant, hours, self.draws)
        driver.run(kernel, WARM_UP_HOURS)
        return self._run_of(driver.run(kernel), weather, row_s)

    def _run_of(self, year: PlantYear, weather: WeatherYear, row_s: int) -> Run:
        energy_kwh = year.energy_kwh(BALANCES)
        bought_kwh = np.sum([energy_kwh[flow] for flow in ELECTRICITY], axis=0)
        indicators = {name: (float(year.rows[name].sum()), unit) for name, unit in COUNTERS.items()}
        indicators |= rated_indicators(self.settings.heat_pump)
        indicators["lowest_room_c"] = (float(year.rows["room_c"].min()), "°C")
        return Run(
            weather=weather,
            row_s=row_s,
            purchases={Carrier.ELECTRICITY: EnergyPurchase.at_one_price(bought_kwh)},
            totals=EnergyTotals(
                heat_kwh=total_kwh(energy_kwh, "space_heating", "dhw"),
                cooling_kwh=0.0,
                cooling_electricity_kwh=0.0,
                household_kwh=0.0,
                ambient_heat_kwh=total_kwh(energy_kwh, "ambient_heat", "solar_heat"),
                pv_kwh=0.0,
            ),
            energy_kwh=energy_kwh,
            electricity_flows=ELECTRICITY,
            penalty_flows=PENALTIES,
            balances=energy_balances(BALANCES, energy_kwh, year.stored_j),
            temperatures_c=columns_ending(year.rows, "_c"),
            further_indicators=indicators,
        )
