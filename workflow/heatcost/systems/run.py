"""The result of a simulated year, and the checks that it must pass to give any number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.io.weather.year import WeatherYear
from heatcost.messages import InputError, readable

J_PER_KWH = 3.6e6
# Any year of 365 days that begins on a Monday, as the draws do.
NEW_YEAR = datetime(2018, 1, 1)
MOST_BALANCE_ERROR = 1e-3


class DivergedError(InputError):
    """The run left the range in which its physics holds."""


@dataclass(frozen=True)
class Balance:
    """What entered and left a part of the system in the year, and the rise of the heat in it."""

    name: str
    inputs_kwh: dict[str, float]
    outputs_kwh: dict[str, float]
    stored_kwh: float

    @classmethod
    def of(
        cls,
        name: str,
        energy_kwh: Mapping[str, Floats],
        inputs: Sequence[str],
        outputs: Sequence[str],
        stored_j: float,
    ) -> Self:
        def totals(flows: Sequence[str]) -> dict[str, float]:
            return {flow: float(energy_kwh[flow].sum()) for flow in flows}

        return cls(name, totals(inputs), totals(outputs), float(stored_j) / J_PER_KWH)

    @property
    def error(self) -> float:
        """What is unaccounted for, as a share of all that entered."""
        entered, left = sum(self.inputs_kwh.values()), sum(self.outputs_kwh.values())
        return float(abs(entered - left - self.stored_kwh) / max(entered, 1.0))


@dataclass(frozen=True, eq=False)
class Run:
    """A year in rows of `row_s` seconds.

    Attributes
    ----------
    energy_kwh : each flow's energy in each row.
    temperatures_c : at each row's end.
    electricity, penalties : the flows that a meter would count, and those that stand for comfort.
    figures : further values with their units, such as the number of starts.
    meters : for a system with PV, the site's electricity [kW] and relative price in each step of
        the simulation, by the roles of `heatcost kpi`.
    fractions : states such as the share of ice, at each row's end.
    life_c : temperatures with one value for each year of the system's life.
    warnings : about settings that are probably not what the user meant.
    """

    weather: WeatherYear
    row_s: int
    energy_kwh: dict[str, Floats]
    temperatures_c: dict[str, Floats]
    electricity: Sequence[str]
    penalties: Sequence[str]
    figures: dict[str, tuple[float, str]]
    balances: list[Balance]
    meters: dict[str, Floats] = field(default_factory=dict)
    fractions: dict[str, Floats] = field(default_factory=dict)
    life_c: dict[str, Floats] = field(default_factory=dict)
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        for balance in self.balances:
            if not balance.error <= MOST_BALANCE_ERROR:
                raise DivergedError(
                    f"the energy balance of the {balance.name} is off by {balance.error:.2%}"
                )

    def total_kwh(self, *flows: str) -> float:
        return float(sum(self.energy_kwh[flow].sum() for flow in flows))


def check_temperatures(
    temperatures_c: Mapping[str, Floats],
    limits_c: Mapping[str, tuple[str, float, float]],
    row_s: int,
    first_row: int,
) -> None:
    """Fail at the first row in which one of the `limits_c` (component, low, high) is broken."""
    faults = []
    for name, (component, low_c, high_c) in limits_c.items():
        values_c = temperatures_c[name][first_row:]
        if not (low_c <= values_c.min() and values_c.max() <= high_c):
            row = int(np.argmin((values_c >= low_c) & (values_c <= high_c)))
            found = f"{readable(values_c[row])} °C" if np.isfinite(values_c[row]) else "undefined"
            fault = f"the {component} is {found}, outside {low_c:g} to {high_c:g} °C"
            faults.append((row, fault))
    if faults:
        row, fault = min(faults, key=lambda pair: pair[0])
        time = NEW_YEAR + timedelta(seconds=(first_row + row + 1) * row_s)
        raise DivergedError(f"the run diverged by {time.day} {time:%B, %H:%M}: {fault}")
