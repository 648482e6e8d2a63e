"""The settings of heat pumps. See docs/scenarios.md and docs/trihp_systems.md."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heatcost.io.setting_types import Efficiency, Fraction, NotNegative, Positive, Section, Share
from heatcost.systems.components.settings import Auxiliary, must_rise

# A few kelvin below the critical point, where the refrigerant's table ends.
HIGHEST_CONDENSING_C = {"R410A": 68, "R32": 75, "R290": 90, "R134a": 90}
Approach = Annotated[float, Field(ge=0.2, le=20)]
SaturationTemperature = Annotated[float, Field(ge=-40, le=90)]


class CompressorDesign(Section):
    """A compressor of any size. Equal speeds make one of constant speed."""

    min_speed_rpm: Positive
    max_speed_rpm: Positive
    best_speed_rpm: Positive
    speed_loss: Share
    isentropic_efficiency: Efficiency
    inverter_efficiency: Efficiency
    built_in_volume_ratio: Annotated[float, Field(ge=1, le=6)]
    volumetric_efficiency: Efficiency
    leakage: Annotated[float, Field(ge=0, le=0.2)]
    shell_loss_share: Share
    injection_volume_ratio: Annotated[float, Field(ge=0.3, lt=1)] | None = None

    @model_validator(mode="after")
    def _speeds(self) -> Self:
        if self.min_speed_rpm != self.max_speed_rpm:
            must_rise(self, "min_speed_rpm", "max_speed_rpm")
        return self


class Compressor(CompressorDesign):
    """`swept_l_s` holds at the highest speed."""

    swept_l_s: Positive


class HeatPump(Section):
    """`scale` multiplies the compressor, both exchangers, both flows, the fan and the pump."""

    refrigerant: Literal["R410A", "R290", "R32", "R134a"]
    scale: Positive
    compressor: Compressor
    superheat_k: Annotated[float, Field(ge=0, le=20)]
    subcooling_k: Annotated[float, Field(ge=0, le=15)]
    min_evaporating_c: SaturationTemperature
    max_evaporating_c: SaturationTemperature
    min_condensing_c: SaturationTemperature
    max_condensing_c: SaturationTemperature
    evaporator_w_k: Positive
    air_flow_m3_s: Positive
    fan_w: NotNegative
    defrost_efficiency: Efficiency
    condenser_w_k: Positive
    water_flow_kg_s: Positive
    pump_w: NotNegative
    warm_up_s: Positive
    cool_down_s: Positive

    @model_validator(mode="after")
    def _limits(self) -> Self:
        must_rise(
            self, "min_evaporating_c", "max_evaporating_c", "min_condensing_c", "max_condensing_c"
        )
        highest_c = HIGHEST_CONDENSING_C[self.refrigerant]
        if self.max_condensing_c > highest_c:
            raise ValueError(
                f"max_condensing_c must be at most {highest_c} for {self.refrigerant}, which "
                "does not condense much above that"
            )
        return self


class GasCooler(Section):
    """Tri-partite: it preheats hot water, heats the rooms and reheats the hot water, in series.

    It serves both at once while the tank's bottom is below `preheater_inlet_c`.
    """

    pinch_k: Approach
    max_pressure_bar: Annotated[float, Field(ge=90, le=140)]
    hot_water_share: Fraction
    preheater_inlet_c: Annotated[float, Field(ge=5, le=30)]


class Machine(Section):
    """A heat pump of any size. Its exchangers' temperature differences hold at B0W35."""

    refrigerant: Literal["R290", "R744", "R410A", "R32", "R134a"]
    compressor: CompressorDesign
    superheat_k: Annotated[float, Field(ge=1, le=20)]
    subcooling_k: Annotated[float, Field(ge=0, le=15)]
    evaporator_k: Approach
    condenser_k: Approach
    min_evaporating_c: Annotated[float, Field(ge=-40, le=-10)]
    max_evaporating_c: Annotated[float, Field(ge=0, le=25)]
    min_condensing_c: Annotated[float, Field(ge=10, le=35)]
    max_condensing_c: Annotated[SaturationTemperature, Field(ge=55)]
    gas_cooler: GasCooler | None = None

    @model_validator(mode="after")
    def _fits_its_refrigerant(self) -> Self:
        must_rise(self, "max_evaporating_c", "min_condensing_c")
        if (self.refrigerant == "R744") != (self.gas_cooler is not None):
            raise ValueError("R744 needs a gas_cooler, and no other refrigerant has one")
        if self.max_condensing_c > (most_c := HIGHEST_CONDENSING_C.get(self.refrigerant, 90)):
            raise ValueError(f"max_condensing_c must be at most {most_c} for {self.refrigerant}")
        if self.gas_cooler and self.compressor.injection_volume_ratio:
            raise ValueError("the R744 cycle has no vapour injection")
        return self


class AirCoil(Section):
    """`approach_k` is from the air to the refrigerant, at the source heat of B0W35."""

    approach_k: Approach
    fan_share: Auxiliary
    defrost_efficiency: Efficiency
