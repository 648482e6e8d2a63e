"""A sweep with its designs, and the batches in which they are simulated."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from heatcost.economics.pricing.priced_scenario import PricedScenario, priced_from
from heatcost.economics.sweeps.designs import Design, Grid, label_of
from heatcost.economics.sweeps.settings import Sweep
from heatcost.messages import InputError, counted, suggestion
from heatcost.systems.scenarios import PRICING, settings_of, validated_scenario
from heatcost.systems.settings.scenario_list import ScenarioList

MOST_FAULTS_SHOWN = 10


@dataclass(frozen=True)
class SweepPhysics:
    """The years that a sweep simulates, and the number of jobs that share them."""

    sweep: str
    scenario: str
    grid: Grid
    batches: int

    def batch(self, number: int) -> Iterator[Design]:
        """Deal the designs out in turn, which spreads slow ones evenly. Batches count from 1."""
        return islice(self.grid, number - 1, None, self.batches)

    @property
    def batch_size(self) -> int:
        return math.ceil(len(self.grid) / self.batches)

    @property
    def weather_files(self) -> list[str | None]:
        """The weather file of each design, or None for generated weather."""
        varied = {key: one for key, one in self.grid.vary.items() if key.startswith("weather")}
        grid = Grid(self.grid.base, varied)
        weathers = (grid.settings_of(design).get("weather") for design in grid)
        return [one.get("file") if isinstance(one, dict) else None for one in weathers]


@dataclass(frozen=True)
class SweepPlan:
    name: str
    settings: Sweep
    grid: Grid

    @property
    def physics(self) -> SweepPhysics:
        grid = self.grid.of_physics()
        batches = math.ceil(len(grid) / self.settings.batch_size)
        return SweepPhysics(self.name, self.settings.scenario, grid, batches)

    def validated_bills(self) -> list[PricedScenario]:
        """Validate every design, and give one design for each different set of items to buy."""
        bills: dict[str, PricedScenario] = {}
        designs_by_fault: dict[str, list[str]] = {}
        for design in self.grid:
            settings, label = self.grid.settings_of(design), label_of(design)
            name = f"{self.settings.scenario} with {label}"
            try:
                priced = priced_from(name, settings.get(PRICING), validated_scenario(settings))
            except InputError as error:
                for fault in str(error).splitlines():
                    designs_by_fault.setdefault(fault, []).append(label)
                continue
            wanted = [item.subjects(priced.pricing.country) for item in priced.bought.values()]
            bills.setdefault(repr(wanted), priced)
        if designs_by_fault:
            raise InputError("\n".join(self._fault_lines(designs_by_fault)))
        return list(bills.values())

    def _fault_lines(self, designs_by_fault: Mapping[str, list[str]]) -> Iterator[str]:
        for fault, (first, *others) in islice(designs_by_fault.items(), MOST_FAULTS_SHOWN):
            more = f" and {counted(len(others), 'more design')}" if others else ""
            yield f"sweeps.{self.name}, at {first}{more}: {fault}"
        if (further := len(designs_by_fault) - MOST_FAULTS_SHOWN) > 0:
            yield f"sweeps.{self.name}: and {counted(further, 'more fault')}"


def plan_sweeps(
    scenarios: ScenarioList, sweeps: Mapping[str, Sweep | None]
) -> dict[str, SweepPlan]:
    """Pair each sweep with the settings of its scenario, which must exist and be priced."""
    plans = {}
    for name, sweep in sweeps.items():
        if not sweep:
            continue
        key, scenario = f"sweeps.{name}.scenario", sweep.scenario
        if scenario not in scenarios.scenarios:
            hint = suggestion(scenario, scenarios.scenarios)
            raise InputError(f"{key}: there is no scenario '{scenario}'{hint}")
        grid = Grid(settings_of(scenarios, scenario), sweep.vary)
        if not grid.base.get(PRICING):
            raise InputError(f"{key}: {scenario} has no `pricing`, so its designs have no cost")
        plans[name] = SweepPlan(name, sweep, grid)
    return plans
