"""The settings of the heat sources of a block of flats. See docs/trihp_systems.md."""

from typing import Annotated, Self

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
from heatcost.systems.constants import MELTING_J_KG
from heatcost.systems.settings.equipment import Approach, Coil, WaterTemperature, must_rise

MELTING_KWH_M3 = MELTING_J_KG / 1e3 / 3.6
MOST_BOREHOLES = 200
# Electricity per heat that is moved.
Auxiliary = Annotated[float, Field(ge=0, le=0.3)]


class AirCoil(Section):
    """`approach_k` is from the air to the refrigerant, at the source heat of B0W35."""

    approach_k: Approach
    fan_share: Auxiliary
    defrost_efficiency: Efficiency


class Boreholes(Section):
    """`length_m` in all, shared equally among boreholes of about `depth_m`.

    The brine is followed for `design_years`, and the yearly indicators are those of `rated_year`.
    Its temperature is the mean of inlet and outlet.
    """

    length_m: Annotated[float, Field(ge=20)]
    depth_m: Annotated[float, Field(ge=20, le=500)]
    spacing_m: Annotated[float, Field(ge=2, le=100)]
    radius_m: Annotated[float, Field(ge=0.03, le=0.2)]
    resistance_m_k_w: Annotated[float, Field(gt=0, le=0.5)]
    ground_c: Annotated[float, Field(ge=0, le=35)]
    conductivity_w_m_k: Annotated[float, Field(ge=0.3, le=8)]
    capacity_mj_m3_k: Annotated[float, Field(ge=0.5, le=5)]
    pump_share: Auxiliary
    lowest_brine_c: Annotated[float, Field(ge=-15, le=20)]
    design_years: Annotated[int, Field(ge=1, le=100)]
    rated_year: Annotated[int, Field(ge=1)]

    @property
    def count(self) -> int:
        return max(round(self.length_m / self.depth_m), 1)

    @model_validator(mode="after")
    def _within_reach(self) -> Self:
        if self.rated_year > self.design_years:
            raise ValueError(f"rated_year must be within the {self.design_years} design_years")
        if self.count > MOST_BOREHOLES:
            raise ValueError(f"length_m makes {self.count} boreholes; the most is {MOST_BOREHOLES}")
        return self


class UncoveredCollector(Section):
    """With a `coil` in the hot water tank, it also preheats that while the store has no ice."""

    area_m2: Positive
    tilt_deg: Tilt
    azimuth_deg: Azimuth
    optical_efficiency: Efficiency
    optical_loss_per_m_s: Annotated[float, Field(ge=0, le=0.1)]
    loss_w_m2_k: Positive
    wind_loss_j_m3_k: NotNegative
    local_wind_share: Share
    emittance: Share
    incidence_coefficient: Share
    capacity_kj_m2_k: Positive
    flow_kg_h_m2: Positive
    pump_w_m2: NotNegative
    on_k: Positive
    coil: Coil | None = None


class Supercooler(Section):
    """It cools water below 0 °C, which freezes in the store. Both differences hold at B0W35.

    The collectors' heat reaches the store through a plate exchanger, rated at a difference of 5 K.
    """

    supercooling_k: Annotated[float, Field(ge=0.5, le=5)]
    coating_k: Annotated[float, Field(ge=0, le=10)]
    solar_exchanger_kw: Positive


class IcePlates(Section):
    """Exchangers in the store, on which the ice grows. The area counts both faces."""

    area_m2_per_m3: Positive
    transfer_w_m2_k: Positive


class IceStore(Section):
    """A slurry store has a `supercooler`, and a conventional one has `plates`."""

    volume_m3: Annotated[float, Field(ge=1)]
    max_ice_fraction: Fraction
    max_c: WaterTemperature
    surroundings_c: Annotated[float, Field(ge=0, le=30)]
    wall_w_m2_k: Annotated[float, Field(ge=0, le=20)]
    pump_share: Auxiliary
    supercooler: Supercooler | None = None
    plates: IcePlates | None = None

    @property
    def latent_kwh(self) -> float:
        return self.volume_m3 * self.max_ice_fraction * MELTING_KWH_M3

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        if (self.supercooler is None) == (self.plates is None):
            raise ValueError("it needs either a supercooler or plates")
        must_rise(self, "surroundings_c", "max_c")
        return self
