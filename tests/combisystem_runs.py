"""The embedded combisystem's scenarios and their runs, each made once."""

from functools import cache

from heatcost.stages.simulations import sources_of
from heatcost.systems.scenarios import load_scenario, nested
from heatcost.systems.simulation import simulate
from heatcost.workspace import layout
from heatcost.workspace.config import load_config
from helpers import ROOT

CONFIG = load_config([ROOT / layout.CONFIG])
SOURCES = sources_of(ROOT)
ZH45 = "combisystem-ZH45-reference"
COARSE = {"step_s": 180, "store.nodes": 10}


def scenario(changes=None, name=ZH45):
    return load_scenario(CONFIG, name, nested((changes or {}).items()))


def part(key, **changes):
    """A section of the ZH45 reference, such as its `store`, with other values."""
    found = scenario()
    for step in key.split("."):
        found = getattr(found, step)
    return type(found).model_validate(found.model_dump() | changes)


def year(changes=None, name=ZH45, row_s=3600):
    return simulate(name, scenario(changes, name), SOURCES, row_s)


@cache
def study_year(name):
    return year(name=name)


def electricity_kwh(run):
    return run.electricity_kwh
