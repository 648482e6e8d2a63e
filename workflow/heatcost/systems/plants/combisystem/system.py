"""The combisystem as a `System`: a warm-up, a year, and its checked run with its indicators."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.io.weather.year import WeatherYear
from heatcost.systems.compiling import handles_cache_faults
from heatcost.systems.components.heat_pump import new_heat_pump, operation_for
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.plants.combisystem.plant import Hour, Row, heat_held_j, new_plant
from heatcost.systems.plants.combisystem.settings import Combisystem
from heatcost.systems.plants.combisystem.stepping import run_rows
from heatcost.systems.plants.common import ELECTRICITY
from heatcost.systems.plants.driver import YearDriver, run_of
from heatcost.systems.refrigeration.performance import humidity_kg_kg
from heatcost.systems.refrigeration.settings import HeatPump as HeatPumpSettings
from heatcost.systems.run import Carrier, EnergyPurchase, Run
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

# Air, its relative humidity, and the water's outlet. EN 14511 has a wet bulb of 1 °C at 2 °C;
# the humidity at −12 °C is an assumption.
RATING_POINTS = {"a2w35": (2.0, 0.84, 35.0), "am12w35": (-12.0, 0.75, 35.0)}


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
        year = driver.run(kernel)

        energy_kwh = year.energy_kwh(BALANCES)
        bought_kwh = np.sum([energy_kwh[flow] for flow in ELECTRICITY], axis=0)
        indicators = {name: (float(year.rows[name].sum()), unit) for name, unit in COUNTERS.items()}
        indicators |= _rated_indicators(self.settings.heat_pump)
        indicators["lowest_room_c"] = (float(year.rows["room_c"].min()), "°C")
        return run_of(
            weather,
            year,
            BALANCES,
            energy_kwh,
            purchases={Carrier.ELECTRICITY: EnergyPurchase.at_one_price(bought_kwh)},
            temperatures_c=columns_ending(year.rows, "_c"),
            further_indicators=indicators,
        )


def _rated_indicators(settings: HeatPumpSettings) -> dict[str, tuple[float, str]]:
    """Calculate capacity and COP at full speed, with fan and defrosting, at the rating points."""
    pump, figures = new_heat_pump(settings, 1.0), {}
    for name, (air_c, relative_humidity, outlet_c) in RATING_POINTS.items():
        humidity = float(humidity_kg_kg(np.array(air_c), relative_humidity))
        inlet_c = outlet_c
        for _ in range(10):
            found = operation_for(pump, air_c, humidity, inlet_c, math.inf)
            inlet_c = outlet_c - found.heat_w / (pump.water_kg_s * WATER_J_KG_K)
        if found.margin_k >= 0:
            electric_w = found.compressor_w + settings.scale * settings.fan_w
            figures[f"capacity_{name}_kw"] = (found.heat_w / 1000, "kW")
            figures[f"cop_{name}"] = (found.heat_w / electric_w, "-")
    return figures
