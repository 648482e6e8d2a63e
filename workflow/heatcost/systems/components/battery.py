"""A battery behind the meter: it takes what PV has to spare, and gives what the site lacks."""

import math

from heatcost.systems.compiling import compiled
from heatcost.systems.components.settings import Battery as BatterySettings
from heatcost.systems.constants import J_PER_KWH
from heatcost.systems.structs import Struct


class Battery(Struct):
    """Its `efficiency` holds for charging and again for discharging."""

    capacity_j: float
    most_in_a_step_j: float
    efficiency: float
    held_j: float = 0.0


def new_battery(settings: BatterySettings, step_s: float) -> Battery:
    capacity_j = settings.capacity_kwh * J_PER_KWH
    return Battery(
        capacity_j=capacity_j,
        most_in_a_step_j=capacity_j * step_s / (3600 * settings.hours),
        efficiency=math.sqrt(settings.round_trip_efficiency),
    )


@compiled
def step_battery(battery: Battery, surplus_j: float) -> tuple[float, float]:
    """Charge or discharge. Returns the energy taken in, negative if given, and the loss [J]."""
    if surplus_j > 0:
        room_j = max(battery.capacity_j - battery.held_j, 0.0) / battery.efficiency
        taken_j = min(surplus_j, battery.most_in_a_step_j, room_j)
        battery.held_j += taken_j * battery.efficiency
        return taken_j, taken_j * (1 - battery.efficiency)
    given_j = min(-surplus_j, battery.most_in_a_step_j, battery.held_j * battery.efficiency)
    battery.held_j = max(battery.held_j - given_j / battery.efficiency, 0.0)
    return -given_j, given_j * (1 / battery.efficiency - 1)
