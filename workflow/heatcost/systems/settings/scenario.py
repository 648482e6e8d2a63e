"""The settings that every scenario has, and how they lead to a system that can be simulated."""

from abc import abstractmethod
from typing import TYPE_CHECKING

from pydantic import field_validator

from heatcost.io.setting_types import NotNegative, Section
from heatcost.systems.settings.demands import (
    Building,
    Comfort,
    Heating,
    HotWater,
    RoomTemperature,
    Weather,
)

if TYPE_CHECKING:
    from heatcost.systems.inputs import InputFiles
    from heatcost.systems.simulation import System


class Scenario(Section):
    """The validated settings of one system. Each kind of system has a subclass."""

    system: str
    step_s: int
    weather: Weather

    @abstractmethod
    def build(self, inputs: "InputFiles") -> "System":
        """Make the system that these settings describe.

        Import its model inside this method, because the Snakefile loads the settings.
        """

    def solar_fields(self) -> dict[str, tuple[float, float]]:
        """List the tilt and azimuth [°] of each collector or PV field, by its section's key."""
        return {}

    @field_validator("step_s")
    @classmethod
    def _divides_an_hour(cls, step_s: int) -> int:
        if 3600 % step_s:
            raise ValueError(f"{step_s} s do not divide an hour; try 120, 300 or 600")
        return step_s


class BuildingScenario(Scenario):
    """A scenario that simulates the building and its hot water draws together with the plant."""

    building: Building
    heating: Heating
    hot_water: HotWater
    comfort: Comfort
    plant_room_c: RoomTemperature
    controller_w: NotNegative
