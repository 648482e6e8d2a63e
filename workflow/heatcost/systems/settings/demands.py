"""The settings of what a simulated system serves: weather, building, heating and hot water."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heatcost.io.setting_types import Name, NotNegative, Positive, Section, Seed, Share, Text
from heatcost.systems.settings.equipment import WaterTemperature, must_rise

RoomTemperature = Annotated[float, Field(ge=5, le=40)]
AirTemperature = Annotated[float, Field(ge=-50, le=30)]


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


class Building(Section):
    heat_loss_w_k: Positive
    room_capacity_mj_k: Positive
    mass_capacity_mj_k: Positive
    mass_coupling_w_k: Positive
    windows_m2: dict[Literal["north", "east", "south", "west"], NotNegative]
    frame_share: Share
    glazing_g: Share
    solar_gain_factor: Share
    internal_gains_w: NotNegative
    too_warm_c: RoomTemperature
    blinds_transmit: Share
    airing_w_k: NotNegative


class Heating(Section):
    """Floor heating or radiators, with their heating curve and thermostats."""

    design_load_kw: Positive
    design_air_c: AirTemperature
    design_supply_c: WaterTemperature
    design_return_c: WaterTemperature
    exponent: Annotated[float, Field(ge=1, le=1.6)]
    capacity_mj_k: Positive
    heating_limit_c: AirTemperature
    room_c: RoomTemperature
    thermostat_band_k: Positive
    pump_w: NotNegative

    @model_validator(mode="after")
    def _temperatures(self) -> Self:
        must_rise(self, "design_air_c", "room_c", "design_return_c", "design_supply_c")
        return self


class HotWater(Section):
    """`litres_per_day` are those of one dwelling, at the tap."""

    litres_per_day: Annotated[float, Field(gt=0, le=1000)]
    dwellings: Annotated[int, Field(ge=1, le=500)] = 1
    tap_c: WaterTemperature
    cold_c: WaterTemperature
    seed: Seed = 1

    @model_validator(mode="after")
    def _temperatures(self) -> Self:
        must_rise(self, "cold_c", "tap_c")
        return self


class Comfort(Section):
    """Penalties, counted as electricity, for a cold room or tap."""

    lowest_room_c: RoomTemperature
    hot_water_factor: NotNegative
