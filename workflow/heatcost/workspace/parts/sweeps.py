"""A study's sweeps: the check of every design, and what each batch depends on."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatcost.bundle import PACKAGE
from heatcost.economics.pricing.priced_scenario import PricedScenario, priced_from
from heatcost.economics.sweeps.designs import Grid, label_of
from heatcost.economics.sweeps.settings import Sweep
from heatcost.files import read_json, value_hash, write_json
from heatcost.messages import InputError, counted, suggestion
from heatcost.systems.scenarios import PRICING, settings_of, validated_scenario
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.fingerprints import code_hash
from heatcost.workspace.parts import Need
from heatcost.workspace.parts.simulation import files_of

MOST_FAULTS_SHOWN = 10
# `sweeps.csv` goes on with each varied key, and each further indicator that a sweep names.
RESULTS = "investment,net_present_cost,currency,tewi_kg,spf_heating"
COLUMNS = {
    "sweeps": f"sweep,scenario,design,feasible,rank,reason,{RESULTS},unmet_load_share,"
    "penalty_share,backup_share,lowest_room_c,lowest_brine_c,brine_margin_k,row_basis,weather,"
    "warning",
    "best_designs": f"sweep,scenario,design,objective,designs,feasible_designs,{RESULTS},"
    "row_basis,weather,warning",
}


@dataclass(frozen=True)
class Batch:
    """One job's share of a sweep. Its `number` counts from 1."""

    sweep: str
    number: int
    designs: int

    @property
    def rule(self) -> str:
        return f"sweep_{self.sweep}_{self.number}"

    @property
    def file(self) -> Path:
        return layout.STAGES / "batches" / f"{self.sweep}_{self.number}.json"


@dataclass(frozen=True)
class CheckedSweep:
    """`files` are those that its simulations read. `bills` has a design for each set of items."""

    name: str
    settings: Sweep
    grid: Grid
    files: list[Path]
    bills: list[PricedScenario]

    @property
    def batches(self) -> list[Batch]:
        years = len(self.grid.of_physics())
        count = math.ceil(years / self.settings.batch_size)
        return [Batch(self.name, at + 1, len(range(at, years, count))) for at in range(count)]

    def for_pricing(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "settings": self.settings.model_dump(mode="json"),
            "grid": self.grid.as_record(),
            "batches": [batch.file.name for batch in self.batches],
        }


def load_sweeps(config: Config) -> list[CheckedSweep]:
    return [_checked(name, sweep, config) for name, sweep in config.sweeps.items() if sweep]


def needs(sweeps: Sequence[CheckedSweep]) -> Iterator[Need]:
    """Physics alone, so that no price, constraint or objective starts a batch."""
    for sweep in sweeps:
        for path in sweep.files:
            if path.is_relative_to(layout.WEATHER) and not path.is_file():
                raise InputError(f"sweeps.{sweep.name}: weather.file: there is no file {path}")
        shared = {
            "scenario": sweep.settings.scenario,
            "grid": sweep.grid.of_physics().as_record(),
            "batches": len(sweep.batches),
            "physics_code": code_hash(PACKAGE / "stages" / "batches.py")[:16],
        }
        for batch in sweep.batches:
            own = shared | {"batch": batch.number}
            yield Need(batch.rule, "", sweep.files, own, script="simulate_batch")


def _checked(name: str, sweep: Sweep, config: Config) -> CheckedSweep:
    """The designs are validated once. Until they change, a note of that stands in."""
    key, scenario = f"sweeps.{name}.scenario", sweep.scenario
    if scenario not in config.scenarios:
        hint = suggestion(scenario, config.scenarios)
        raise InputError(f"{key}: there is no scenario '{scenario}'{hint}")
    grid = Grid(settings_of(config, scenario), sweep.vary)
    if not grid.base.get(PRICING):
        raise InputError(f"{key}: {scenario} has no `pricing`, so its designs have no cost")

    def from_note(note: Any) -> CheckedSweep:
        bills = [PricedScenario.model_validate(one) for one in note["bills"]]
        return CheckedSweep(name, sweep, grid, [Path(file) for file in note["files"]], bills)

    origin = value_hash([scenario, grid.as_record(), code_hash(Path(__file__))])
    path = layout.STAGE_PLANS / f"designs-{origin[:16]}.json"
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return from_note(read_json(path))
    note = _validated(name, scenario, grid)
    write_json(path, note)
    return from_note(note)


def _validated(name: str, scenario_name: str, grid: Grid) -> dict[str, Any]:
    files: set[Path] = set()
    bills: dict[str, PricedScenario] = {}
    sufferers: dict[str, list[str]] = {}
    for design in grid:
        settings, label = grid.settings_of(design), label_of(design)
        try:
            scenario = validated_scenario(settings)
            priced = priced_from(f"{scenario_name} with {label}", settings.get(PRICING), scenario)
        except InputError as error:
            for fault in str(error).splitlines():
                sufferers.setdefault(fault, []).append(label)
            continue
        files.update(files_of(scenario))
        wanted = [item.subjects(priced.pricing.country) for item in priced.bought.values()]
        bills.setdefault(repr(wanted), priced)
    if sufferers:
        raise InputError("\n".join(_fault_lines(name, sufferers)))
    return {
        "files": sorted(path.as_posix() for path in files),
        "bills": [one.model_dump(mode="json", exclude_defaults=True) for one in bills.values()],
    }


def _fault_lines(name: str, sufferers: dict[str, list[str]]) -> Iterator[str]:
    for fault, (first, *others) in list(sufferers.items())[:MOST_FAULTS_SHOWN]:
        more = f" and {counted(len(others), 'more design')}" if others else ""
        yield f"sweeps.{name}, at {first}{more}: {fault}"
    if len(sufferers) > MOST_FAULTS_SHOWN:
        yield f"sweeps.{name}: and {counted(len(sufferers) - MOST_FAULTS_SHOWN, 'more fault')}"
