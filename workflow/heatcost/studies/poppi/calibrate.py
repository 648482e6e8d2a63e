"""Fit the combisystem's unknown parameters to the published values that are meant for it.

Run this in a study's folder. It is no rule: runs use the values that it writes to the config.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear

from heatcost.arrays import Floats
from heatcost.economics.indicators.simulated import run_indicators
from heatcost.files import write_whole
from heatcost.io.settings import merged, read_model
from heatcost.messages import InputError, suggestion
from heatcost.stages.simulations import sources_of
from heatcost.studies.poppi import CALIBRATED_FILE, CALIBRATION_FILE
from heatcost.studies.poppi.calibration import Calibration, Group, PartValues
from heatcost.systems.scenarios import load_scenario
from heatcost.systems.simulation import InputFiles, simulate
from heatcost.workspace import layout
from heatcost.workspace.config import Config, load_config

ROUNDS = 6
# Shares of a parameter's range. Switching makes a year's totals rough, so the probe is wide.
PROBE = 0.04
LONGEST_MOVE = 0.25
DIGITS = 4
HEADER = """\
# Written by `make calibrate`, which fits these values as set out in
# raw_data/reference/combisystem_calibration.yaml. A scenario may override any of them.
scenario_parts:
"""


@dataclass(frozen=True)
class Trial:
    """Simulates the scenarios of a group with trial values of the parameters."""

    config: Config
    sources: InputFiles

    def errors(self, group: Group, values: PartValues) -> Floats:
        """Calculate the relative error of each of the group's targets [-]."""
        parts = merged(self.config.scenario_parts, values)
        config = self.config.model_copy(update={"scenario_parts": parts})
        errors = []
        for name, targets in group.targets.items():
            run = simulate(name, load_scenario(config, name), self.sources)
            found = {one.kpi: one.value for one in run_indicators(run)}
            for kpi in sorted(targets.keys() - found.keys()):
                raise InputError(f"{group.name}: {name} gives no '{kpi}'{suggestion(kpi, found)}")
            errors += [found[kpi] / target - 1 for kpi, target in targets.items()]
        return np.array(errors)


def calibrate(calibration: Calibration, trial: Trial) -> PartValues:
    """Fit each group in turn by Gauss–Newton steps, starting from the middle of every range."""
    values: PartValues = {}
    for group in calibration.groups:
        for one in group.parameters:
            if one.part not in (parts := trial.config.scenario_parts):
                hint = suggestion(one.part, parts)
                raise InputError(f"{group.name}: '{one.part}' is not in scenario_parts{hint}")
        values = _with_parameters_at(group, values, np.full(len(group.parameters), 0.5))
    for number in range(1, ROUNDS + 1):
        for group in calibration.groups:
            values = _improved(group, values, trial)
            worst = np.abs(trial.errors(group, values)).max()
            print(f"Round {number}, {group.name}: the largest error is {worst:.2%}")
    return values


def as_yaml(values: PartValues) -> str:
    """Write the values as the text of a config file."""
    lines = []
    for part, own in values.items():
        lines += [f"  {part}:", *(f"    {key}: {value:g}" for key, value in own.items())]
    return HEADER + "\n".join(lines) + "\n"


def _improved(group: Group, values: PartValues, trial: Trial) -> PartValues:
    """Take one Gauss–Newton step, or none if it does not lower the errors."""
    low, high = np.transpose([one.range for one in group.parameters])
    now = np.array([values[one.part][one.key] for one in group.parameters])
    shares = (now - low) / (high - low)
    probes = np.where(shares < 0.5, PROBE, -PROBE)
    moves = [_with_parameters_at(group, values, shares + probe) for probe in np.diag(probes)]
    with ThreadPoolExecutor() as pool:
        errors, *probed = pool.map(lambda one: trial.errors(group, one), [values, *moves])
    slopes = (np.array(probed) - errors).T / probes
    bounds = np.maximum(-shares, -LONGEST_MOVE), np.minimum(1 - shares, LONGEST_MOVE)
    move = lsq_linear(slopes, -errors, bounds).x
    for damping in (1, 0.5, 0.25):
        moved = _with_parameters_at(group, values, shares + damping * move)
        if np.linalg.norm(trial.errors(group, moved)) < np.linalg.norm(errors):
            return moved
    return values


def _with_parameters_at(group: Group, values: PartValues, shares: Floats) -> PartValues:
    """Set the group's parameters to these shares of their ranges."""
    for one, share in zip(group.parameters, shares, strict=True):
        value = np.interp(share, [0, 1], one.range)
        values = merged(values, {one.part: {one.key: float(f"{value:.{DIGITS}g}")}})
    return values


if __name__ == "__main__":
    trial = Trial(load_config([layout.CONFIG]), sources_of())
    fitted = calibrate(read_model(Calibration, CALIBRATION_FILE), trial)
    write_whole(CALIBRATED_FILE, as_yaml(fitted).encode())
