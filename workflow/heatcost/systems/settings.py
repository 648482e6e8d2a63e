"""The settings that every scenario has, and how they lead to a system that can be simulated."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from heatcost.io.setting_types import Name, NotNegative, ScenarioName, Section, Seed, Text
from heatcost.systems.components.settings import (
    Building,
    Heating,
    RoomTemperature,
    WaterTemperature,
    rising,
)

if TYPE_CHECKING:
    from heatcost.systems.simulation import InputFiles, System


class Weather(Section):
    """A `file` in raw_data/weather/ is used as it is. The other keys shape a generated year."""

    file: Text | None = None
    site: Name | None = None
    seed: Seed = 1
    irradiation_45_south_kwh_m2: Annotated[float, Field(ge=300, le=3000)] | None = None

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not (self.file or self.site):
            raise ValueError("it needs a file or a site")
        return self


class HotWater(Section):
    """`litres_per_day` are those of one dwelling, at the tap."""

    litres_per_day: Annotated[float, Field(gt=0, le=1000)]
    dwellings: Annotated[int, Field(ge=1, le=500)] = 1
    tap_c: WaterTemperature
    cold_c: WaterTemperature
    seed: Seed = 1

    _temperatures = rising("cold_c", "tap_c")


class Comfort(Section):
    """Penalties, counted as electricity, for a cold room or tap."""

    lowest_room_c: RoomTemperature
    hot_water_factor: NotNegative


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


class ScenarioList(Section):
    """The two sections of a config that hold scenarios. A part is only there to be extended."""

    scenario_parts: dict[ScenarioName, dict[str, Any]] = {}
    scenarios: dict[ScenarioName, dict[str, Any]] = {}
