"""The settings of a building's electricity. See docs/trihp_systems.md."""

from typing import Annotated

from pydantic import Field

from heatcost.io.setting_types import (
    Azimuth,
    Efficiency,
    NotNegative,
    Positive,
    Section,
    Share,
    Tilt,
)

Day = Annotated[tuple[Positive, ...], Field(min_length=24, max_length=24)]


class Week(Section):
    """A value for each hour from midnight, in standard time. Only their ratios matter."""

    weekday: Day
    weekend: Day


class Household(Section):
    """`winter_excess` is the share by which the use in mid January is above the mean."""

    yearly_kwh: NotNegative
    shape: Week
    winter_excess: Annotated[float, Field(ge=0, lt=1)]


class Photovoltaics(Section):
    peak_kw: NotNegative
    tilt_deg: Tilt
    azimuth_deg: Azimuth
    power_loss_per_k: Annotated[float, Field(ge=0, le=0.01)]
    system_loss: Share
    inverter_efficiency: Efficiency


class Battery(Section):
    """`capacity_kwh` is usable. It fills or empties in `hours` at the fastest."""

    capacity_kwh: NotNegative
    hours: Positive
    round_trip_efficiency: Efficiency


class EnergyManager(Section):
    """It acts on a PV surplus of at least `surplus_share` of the heat pump's capacity."""

    enabled: bool
    surplus_share: Annotated[float, Field(gt=0, le=1)]
    boost_k: Annotated[float, Field(ge=0, le=3)]
    setback_k: Annotated[float, Field(ge=0, le=3)]
