"""What the pricing of scenarios depends on, and the check that every item has a correlation."""

import contextlib
import csv
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from heatcost.bundle import SCRIPTS
from heatcost.economics.pricing.priced_scenario import PricedScenario
from heatcost.economics.pricing.settings import ENERGY_PRICES, RATES, SERVICE_LIVES
from heatcost.files import read_json, value_hash
from heatcost.messages import InputError, listing
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.parts import Need
from heatcost.workspace.parts.money import money_files
from heatcost.workspace.parts.sweeps import CheckedSweep

Subjects = set[tuple[str, ...]]

ECONOMICS = [layout.REFERENCE / name for name in (ENERGY_PRICES, RATES, SERVICE_LIVES)]

MARKET_KEYS = "pricing money level fitting blending"
FITTING_RULES = ("load_catalogue", "read_quotes", "fit_quotes")
# The columns of each result table.
COLUMNS = {
    "bills": "scenario,line,component,size,size_unit,cost,cost_low,cost_high,level,interval,"
    "is_cut,recurs,currency,correlation,basis,row_basis,stand_in,warning,assumptions,note",
    "comparisons": "scenario,reference,kpi,p05,p50,p95,point,unit,threshold,probability,verdict,"
    "row_basis,weather,note",
    "sensitivities": "scenario,reference,kpi,input,first_order,first_order_low,first_order_high,"
    "total,total_low,total_high,level,row_basis",
    "next_quotes": "scenario,reference,component,country,scope,size,size_unit,variance_share,"
    "sd_now,sd_after,row_basis",
}


def needs(
    config: Config, priced: Sequence[PricedScenario], sweeps: Sequence[CheckedSweep]
) -> Iterator[Need]:
    if not priced:
        return
    own = {
        "scenarios": [one.model_dump(mode="json", exclude_defaults=True) for one in priced],
        "sweeps": [one.for_pricing() for one in sweeps],
        # Hashes ignore the order of keys, which here is the order of the rows.
        "order": [list(config.pricing.without), *(list(one.sizes) for one in priced)],
    }
    yield Need("price_scenarios", MARKET_KEYS, market_files(config), own)
    yield Need(
        "draw_pricing_figures",
        "figures drawing_code disclosure labels money_name",
        feeds_tables=False,
    )


def market_files(config: Config) -> list[Path]:
    """What a job reads that prices anything."""
    if missing := [path.name for path in ECONOMICS if not path.exists()]:
        raise InputError(
            f"pricing needs {listing(missing)} in {layout.REFERENCE}. `heatcost init` makes a "
            "study to copy them from"
        )
    files = [*ECONOMICS, *(path for path in layout.FACTOR_TABLES if path.exists())]
    return [*files, *money_files(config.money)]


def check_bills(priced: Sequence[PricedScenario], stage_files: Mapping[str, str]) -> None:
    """Refuse an item that no correlation will price. Mostly the catalogue settles that at once."""
    if any(_unpriced(priced, _in_the_catalogue())):
        subjects = _after_fitting([stage_files[rule] for rule in FITTING_RULES])
        sufferers: dict[str, list[str]] = {}
        for name, fault in _unpriced(priced, subjects) if subjects is not None else []:
            sufferers.setdefault(fault, []).append(name)
        lines = [f"scenario {listing(who, most=1)}: {fault}" for fault, who in sufferers.items()]
        if lines:
            raise InputError("\n".join(lines))


def _unpriced(priced: Sequence[PricedScenario], subjects: Subjects) -> Iterator[tuple[str, str]]:
    for scenario in priced:
        country = scenario.pricing.country
        for line, item in scenario.bought.items():
            if subjects.isdisjoint(item.subjects(country)):
                yield scenario.name, f"pricing.bill.{line}: {item.unpriced(country)}"


def _in_the_catalogue() -> Subjects:
    """Those of its rows that plain CSV gives."""
    found: Subjects = set()
    for path in layout.PUBLISHED.glob(layout.CATALOGUE_FILES):
        with contextlib.suppress(csv.Error, KeyError):
            rows = csv.DictReader(path.read_text("utf-8-sig", "replace").splitlines())
            found |= {(row["component"], row["country"], row["scope"]) for row in rows}
    return found


def _after_fitting(stage_files: Sequence[str]) -> Subjects | None:
    """Only fitting tells which quotes make a line. A process of its own does so, once an input.

    None if that fails, which the job with the same fault then explains.
    """
    answer = layout.STAGE_PLANS / f"subjects-{value_hash(stage_files)[:16]}.json"
    if not answer.exists():
        command = [sys.executable, str(SCRIPTS / "list_subjects.py"), str(answer), *stage_files]
        if subprocess.run(command, capture_output=True, check=False).returncode:
            return None
    return {tuple(subject) for subject in read_json(answer)}
