"""The result of a simulated year. It cannot be made unless its energy balances close."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather.year import WeatherYear
from heatcost.messages import InputError

# Any year of 365 days that begins on a Monday, as the hot water draws do.
NEW_YEAR = datetime(2018, 1, 1)
MOST_BALANCE_ERROR = 1e-3


class DivergedError(InputError):
    """The run left the range in which its physics holds."""


class Carrier(StrEnum):
    """A form in which energy is bought."""

    ELECTRICITY = "electricity"


class EnergyPurchase(NamedTuple):
    """The energy of one carrier that crosses the site's meter in each row.

    `price_weighted_kwh` is the energy bought times the tariff's price over its yearly mean. Its sum
    times the mean price is the bill.
    """

    bought_kwh: Floats
    sold_kwh: Floats
    price_weighted_kwh: Floats

    @classmethod
    def at_one_price(cls, bought_kwh: Floats) -> Self:
        """Describe energy that is bought at a flat tariff, and of which none is sold."""
        return cls(bought_kwh, np.zeros_like(bought_kwh), bought_kwh)

    def yearly(self) -> dict[str, float]:
        """Sum each of the three fields over the year."""
        return {name: float(kwh.sum()) for name, kwh in self._asdict().items()}


class EnergyTotals(NamedTuple):
    """The yearly energies that indicators and pricing need. A system states each, even if zero.

    `heat_kwh` is space heating and hot water. `ambient_heat_kwh` is from air, ground and sun.
    """

    heat_kwh: float
    cooling_kwh: float
    cooling_electricity_kwh: float
    household_kwh: float
    ambient_heat_kwh: float
    pv_kwh: float


class SiteElectricity(NamedTuple):
    """A site's electricity [kW] and relative price in each step, by the roles of `heatcost kpi`."""

    pv: Floats
    heating_electricity: Floats
    cooling_electricity: Floats
    load: Floats
    grid_import: Floats
    grid_export: Floats
    battery: Floats
    price: Floats


@dataclass(frozen=True)
class Balance:
    """What entered and left a part of the system in the year, and the rise of the energy in it."""

    name: str
    inputs_kwh: dict[str, float]
    outputs_kwh: dict[str, float]
    stored_kwh: float

    @property
    def error(self) -> float:
        """The energy that is unaccounted for, as a share of all that entered [-]."""
        entered, left = sum(self.inputs_kwh.values()), sum(self.outputs_kwh.values())
        return float(abs(entered - left - self.stored_kwh) / max(entered, 1.0))


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """A simulated year, in rows of `row_s` seconds.

    Attributes
    ----------
    purchases : The energy bought and sold, for each carrier that the system uses.
    energy_kwh : The energy of each flow in each row. Every flow becomes an indicator.
    electricity_flows : The flows that add up to the system's electricity.
    penalty_flows : The flows that stand for lost comfort, counted as electricity.
    balances : At least one. Each must close within 0.1 %.
    temperatures_c, fractions : States at the end of each row. A fraction is one such as of ice.
    further_indicators : Values with their units, such as the number of starts.
    site : The electricity of the whole site, if the system has PV and households.
    life_c : Temperatures with one value for each year of the system's life.
    warnings : About settings that are probably not what the user meant.
    """

    weather: WeatherYear
    row_s: int
    purchases: Mapping[Carrier, EnergyPurchase]
    totals: EnergyTotals
    energy_kwh: Mapping[str, Floats]
    electricity_flows: Sequence[str]
    penalty_flows: Sequence[str]
    balances: Sequence[Balance]
    temperatures_c: Mapping[str, Floats]
    fractions: Mapping[str, Floats] = field(default_factory=dict)
    further_indicators: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    site: SiteElectricity | None = None
    life_c: Mapping[str, Floats] = field(default_factory=dict)
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        for balance in self.balances:
            if not balance.error <= MOST_BALANCE_ERROR:
                raise DivergedError(
                    f"the energy balance of the {balance.name} is off by {balance.error:.2%}"
                )

    def total_kwh(self, *flows: str) -> float:
        """Sum these flows over the year."""
        return total_kwh(self.energy_kwh, *flows)

    @property
    def electricity_kwh(self) -> float:
        return self.total_kwh(*self.electricity_flows)

    @property
    def penalty_kwh(self) -> float:
        return self.total_kwh(*self.penalty_flows)


def total_kwh(energy_kwh: Mapping[str, Floats], *flows: str) -> float:
    """Sum the named flows over all rows."""
    return float(sum(energy_kwh[flow].sum() for flow in flows))
