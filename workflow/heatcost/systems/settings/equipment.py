"""The settings of a simulated system's components. See docs/scenarios.md."""

import math
from itertools import pairwise
from operator import attrgetter
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from heatcost.io.setting_types import (
    Azimuth,
    Efficiency,
    Fraction,
    NotNegative,
    Positive,
    Section,
    Share,
    Tilt,
)

MOST_NODES = 400
# A few kelvin below the critical point, where the refrigerant's table ends.
HIGHEST_CONDENSING_C = {"R410A": 68, "R32": 75, "R290": 90, "R134a": 90}

# From 0 at the bottom of the store to 1 at its top.
Height = Share
WaterTemperature = Annotated[float, Field(gt=0, lt=100)]
Approach = Annotated[float, Field(ge=0.2, le=20)]
Exponent = Annotated[float, Field(ge=0, le=2)]
SaturationTemperature = Annotated[float, Field(ge=-40, le=90)]


def must_rise(section: Section, *keys: str) -> None:
    """Refuse a section unless the values of these dotted keys rise strictly."""
    for lower, higher in pairwise(keys):
        low, high = attrgetter(lower, higher)(section)
        if not low < high:
            raise ValueError(f"{lower} ({low:g}) must be below {higher} ({high:g})")


def node_at(height: float, nodes: int) -> int:
    """Find the node at a relative height. A height on a border belongs to the lower node."""
    return max(math.ceil(height * nodes - 1e-9) - 1, 0)


class Pipe(Section):
    length_m: Annotated[float, Field(gt=0, le=10_000)]
    bore_mm: Annotated[float, Field(gt=0, le=2_000)]
    loss_w_k: NotNegative


class Ports(Section):
    """Where a circuit enters the store, and where it leaves."""

    inlet_height: Height
    outlet_height: Height

    def end_nodes(self, nodes: int) -> tuple[int, int]:
        """Find the first and last node on the water's way. A port lies on the nearest border.

        So two zones that meet at a port share no node, through which they would mix by an amount
        that depends on the step.
        """
        low, high = sorted(round(nodes * one) for one in (self.inlet_height, self.outlet_height))
        low = min(low, nodes - 1)
        high = max(high - 1, low)
        return (high, low) if self.inlet_height > self.outlet_height else (low, high)


class Coil(Ports):
    """UA = `ua_w_k` · (flow in kg/s)^`flow_exponent` · (°C)^`temperature_exponent`."""

    ua_w_k: Positive
    flow_exponent: Exponent
    temperature_exponent: Exponent


class Store(Section):
    volume_l: Annotated[float, Field(ge=1, le=1e9)]
    height_m: Annotated[float, Field(ge=0.3, le=30)]
    nodes: Annotated[int, Field(ge=1, le=MOST_NODES)]
    top_loss_w_k: NotNegative
    side_loss_w_k: NotNegative
    bottom_loss_w_k: NotNegative
    conductivity_w_m_k: Annotated[float, Field(ge=0, le=20)]


class Tank(Section):
    """A cylinder 2.5 times as high as wide. Its loss follows its surface."""

    volume_l: Annotated[float, Field(ge=50)]
    wall_w_m2_k: Annotated[float, Field(ge=0, le=20)]
    nodes: Annotated[int, Field(ge=4, le=100)]


class Collector(Section):
    area_m2: NotNegative
    tilt_deg: Tilt
    azimuth_deg: Azimuth
    optical_efficiency: Efficiency
    linear_loss_w_m2_k: Positive
    quadratic_loss_w_m2_k2: NotNegative
    incidence_coefficient: Share
    capacity_kj_m2_k: Positive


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


class Backup(Section):
    power_kw: NotNegative
    delay_min: NotNegative
    dead_band_k: NotNegative
