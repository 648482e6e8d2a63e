"""A building of one zone: a light node for the rooms, and a heavy one for walls and floors."""

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.compiling import compiled
from heatcost.systems.components.settings import Building as BuildingSettings
from heatcost.systems.structs import Struct
from heatcost.systems.weather.planes import behind_glass_w_m2

# An assumption: the rest of the sun's heat reaches the rooms at once, from furniture and carpets.
SUN_ON_MASS = 0.7
# An assumption: the incidence coefficient of double glazing.
GLAZING_COEFFICIENT = 0.15
AZIMUTH_DEG = {"north": 0.0, "east": 90.0, "south": 180.0, "west": 270.0}


class Building(Struct):
    """Conductances are per step."""

    step_s: float
    room_j_k: float
    mass_j_k: float
    coupling_j_k: float
    loss_j_k: float
    airing_j_k: float
    too_warm_c: float
    blinds_transmit: float
    room_c: float
    mass_c: float


def new_building(settings: BuildingSettings, step_s: float, temperature_c: float) -> Building:
    mass_j_k = 1e6 * settings.mass_capacity_mj_k
    coupling_j_k = settings.mass_coupling_w_k * step_s
    return Building.of(
        settings,
        step_s=step_s,
        room_j_k=1e6 * settings.room_capacity_mj_k,
        mass_j_k=mass_j_k,
        # This allows for the mass's own change in the step, which makes the step implicit.
        coupling_j_k=coupling_j_k / (1 + coupling_j_k / mass_j_k),
        loss_j_k=settings.heat_loss_w_k * step_s,
        airing_j_k=settings.airing_w_k * step_s,
        room_c=temperature_c,
        mass_c=temperature_c,
    )


def window_gains_w(year: WeatherYear, settings: BuildingSettings) -> Floats:
    """Calculate the hourly solar heat that enters through the windows, with the blinds open."""
    gains_w = np.zeros(HOURS)
    for side, area_m2 in sorted(settings.windows_m2.items()):
        gains_w += area_m2 * behind_glass_w_m2(year, 90, AZIMUTH_DEG[side], GLAZING_COEFFICIENT)
    return gains_w * (1 - settings.frame_share) * settings.glazing_g * settings.solar_gain_factor


@compiled
def building_heat_j(building: Building) -> float:
    """Measure the heat that the rooms and the mass hold above 0 °C."""
    return building.room_j_k * building.room_c + building.mass_j_k * building.mass_c


@compiled
def outside_j_k(building: Building, air_c: float) -> float:
    """Calculate the step's conductance through the envelope and any open windows."""
    return building.loss_j_k + _too_warm(building) * building.airing_j_k * (air_c < building.room_c)


@compiled
def step_building(
    building: Building, air_c: float, sun_w: float, other_gains_j: float
) -> tuple[float, float]:
    """Advance by a step. Returns the solar gain, and the heat lost to the outside [J].

    Over the first kelvin of being too warm, the blinds close and, if it helps, the windows open.
    """
    sun_j = sun_w * building.step_s * (1 - _too_warm(building) * (1 - building.blinds_transmit))
    loss_j_k = outside_j_k(building, air_c)

    building.mass_c += SUN_ON_MASS * sun_j / building.mass_j_k
    held_j = building.room_j_k * building.room_c + (1 - SUN_ON_MASS) * sun_j + other_gains_j
    building.room_c = (held_j + building.coupling_j_k * building.mass_c + loss_j_k * air_c) / (
        building.room_j_k + building.coupling_j_k + loss_j_k
    )
    to_mass_j = building.coupling_j_k * (building.room_c - building.mass_c)
    building.mass_c += to_mass_j / building.mass_j_k
    return sun_j, loss_j_k * (building.room_c - air_c)


@compiled
def _too_warm(building: Building) -> float:
    return min(max(building.room_c - building.too_warm_c, 0.0), 1.0)
