"""Driving a compiled plant through a year, and summing up its flows and energy balances."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.messages import readable
from heatcost.systems.constants import J_PER_KWH
from heatcost.systems.plants.common import ELECTRICITY, HEAT_PUMP, PENALTIES, CommonRow
from heatcost.systems.run import NEW_YEAR, Balance, DivergedError, EnergyTotals, Run, total_kwh
from heatcost.systems.structs import columns_ending

# For each part of a plant, the flows that enter it and those that leave it.
BalanceTerms = Mapping[str, tuple[Sequence[str], Sequence[str]]]


@dataclass(frozen=True)
class PlantYear:
    """The rows that a kernel wrote, and the rise of the heat held in each part of the plant."""

    rows: NDArray[Any]
    stored_j: dict[str, float]

    def energy_kwh(self, terms: BalanceTerms, *further_flows: str) -> dict[str, Floats]:
        """Select the flows that every plant has, those of its parts' balances, and any others."""
        wanted = {*ELECTRICITY, *PENALTIES, *HEAT_PUMP, *further_flows}
        wanted.update(flow for part in self.stored_j for side in terms[part] for flow in side)
        flows_j = columns_ending(self.rows, "_j")
        return {flow: flows_j[flow] / J_PER_KWH for flow in flows_j if flow in wanted}


@dataclass(frozen=True)
class YearDriver:
    """Runs a plant's kernel and checks what it wrote. The plant keeps its state between runs.

    Attributes
    ----------
    limits_c : For each temperature to check, its name in messages and its lowest and highest value.
    heat_held_j : Measures the heat that each part of the plant holds now.
    """

    row_type: type[CommonRow]
    row_s: int
    limits_c: Mapping[str, tuple[str, float, float]]
    heat_held_j: Callable[[], dict[str, float]]

    def run(self, kernel: Callable[[NDArray[Any], int], None], hours: int = HOURS) -> PlantYear:
        """Simulate the year, or only its last `hours` to warm the plant up.

        The kernel takes the empty rows of the year, and the number of the first one to fill.
        """
        rows = self.row_type.zeros(HOURS * 3600 // self.row_s)
        first_row, before_j = (HOURS - hours) * 3600 // self.row_s, self.heat_held_j()
        kernel(rows, first_row)
        self._check_temperatures(rows, first_row)
        after_j = self.heat_held_j()
        return PlantYear(rows, {part: after_j[part] - before_j[part] for part in after_j})

    def _check_temperatures(self, rows: NDArray[Any], first_row: int) -> None:
        """Fail at the first row in which a temperature is outside its limits."""
        faults = []
        for name, (component, low_c, high_c) in self.limits_c.items():
            values_c = rows[f"{name}_c"][first_row:]
            if not (low_c <= values_c.min() and values_c.max() <= high_c):
                row = int(np.argmin((values_c >= low_c) & (values_c <= high_c)))
                value_c = values_c[row]
                found = f"{readable(value_c)} °C" if np.isfinite(value_c) else "undefined"
                fault = f"the {component} is {found}, outside {low_c:g} to {high_c:g} °C"
                faults.append((row, fault))
        if faults:
            row, fault = min(faults, key=lambda pair: pair[0])
            time = NEW_YEAR + timedelta(seconds=(first_row + row + 1) * self.row_s)
            raise DivergedError(f"the run diverged by {time.day} {time:%B, %H:%M}: {fault}")


def run_of(
    weather: WeatherYear,
    year: PlantYear,
    terms: BalanceTerms,
    energy_kwh: dict[str, Floats],
    **own: Any,
) -> Run:
    """Sum up a plant's totals and balances. `own` has the remaining fields of its `Run`."""

    def by_flow(flows: Sequence[str]) -> dict[str, float]:
        return {flow: total_kwh(energy_kwh, flow) for flow in flows}

    def if_present(flow: str) -> float:
        return total_kwh(energy_kwh, flow) if flow in energy_kwh else 0.0

    return Run(
        weather=weather,
        row_s=HOURS * 3600 // len(year.rows),
        totals=EnergyTotals(
            heat_kwh=total_kwh(energy_kwh, "space_heating", "dhw"),
            cooling_kwh=if_present("cooling"),
            cooling_electricity_kwh=if_present("cooling_electricity"),
            household_kwh=if_present("household"),
            ambient_heat_kwh=total_kwh(energy_kwh, "ambient_heat", "solar_heat"),
            pv_kwh=if_present("pv"),
        ),
        energy_kwh=energy_kwh,
        electricity_flows=ELECTRICITY,
        penalty_flows=PENALTIES,
        balances=[
            Balance(
                part, by_flow(terms[part][0]), by_flow(terms[part][1]), float(rise_j) / J_PER_KWH
            )
            for part, rise_j in year.stored_j.items()
        ],
        **own,
    )
