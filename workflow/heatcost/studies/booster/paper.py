"""What the paper prints: its cases, its tables with their misprints, and figures of its text."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import root_scalar

from heatcost.io.reference_tables import read_rows
from heatcost.io.setting_types import Section, Text
from heatcost.io.settings import read_model
from heatcost.messages import InputError, listing, with_folder
from heatcost.studies.booster import ALONE, BASE_CASE, PAIR, PAPER_FILE, RESULTS_FILE, heat_pump
from heatcost.studies.booster.plant import WATER_KWH_PER_KG_K
from heatcost.studies.booster.profitability import annuity_factor
from heatcost.studies.booster.settings import Case, Cases

Row = dict[str, float]


class _Result(Section):
    case: Text
    condenser_inlet_c: float
    evaporator_inlet_c: float
    evaporator_outlet_c: float
    evaporating_c: float | None = None
    recovered_pct: float
    exchanger_kw: float
    cop_heat_pump: float
    cop_total: float
    hot_water_kg_per_h: float
    annual_cost_eur: float
    annual_saving_eur: float
    benefit_eur_per_kw: float
    heat_pump_kw: float
    plates: float
    payback_years: float | None = None


class Limits(Section):
    waste_water_c: tuple[float, float]
    tap_water_c: tuple[float, float]


class TextFigure(Section):
    item: Text
    published: float
    unit: str = ""
    likely_cause: str = ""


class Description(Section):
    """The paper's inputs. `likely_causes` explain the misses of a case, by its name."""

    source: Text
    calibrate_on: list[str]
    limits: Limits
    text: dict[str, TextFigure]
    likely_causes: dict[str, Text]
    cases: Cases


@dataclass(frozen=True)
class Paper:
    """The paper, with a row of `results` for each case and for each column of Table 3."""

    about: Description
    results: dict[str, Row]

    @classmethod
    def read(cls, root: Path = Path()) -> Self:
        """Read the paper's inputs from YAML and its results from CSV. An empty cell is NaN."""
        description, results = root / PAPER_FILE, root / RESULTS_FILE
        about, file = read_model(Description, description), with_folder(results)
        rows = {
            row.case: {
                key: math.nan if cell is None else cell for key, cell in row if key != "case"
            }
            for row in read_rows(results, _Result, file)
        }
        described = {ALONE, PAIR, *about.cases}
        unknown = {BASE_CASE, *about.calibrate_on} - described
        if odd := sorted(unknown | (described ^ rows.keys())):
            raise InputError(f"{file} and {description.name} differ in the cases {listing(odd)}")
        return cls(about, rows)

    def inputs_of(self, name: str) -> Case:
        return self.about.cases[BASE_CASE if name in (ALONE, PAIR) else name]


def place_of(name: str) -> str:
    """Say where the paper prints a case, such as `Table 5, case 12`."""
    columns = {ALONE: "Table 3, heat pump alone", PAIR: "Table 3, with the exchanger"}
    return columns.get(name, f"Table 5, case {name}")


class Misprint(NamedTuple):
    case: str
    column: str
    printed: float
    mended: float
    note: str


def _equation_errors(row: Row, case: Case) -> dict[int, float]:
    """Calculate how far a row is from each equation, in multiples of what its rounding explains.

    The paper's sizes and recovered shares are read off a coarser grid than the other cells, and
    so get more room. An equation with an empty cell gives NaN.
    """
    tap_kw_per_k = row["hot_water_kg_per_h"] * WATER_KWH_PER_KG_K
    waste_kw_per_k = case.waste_water_kg_per_h * WATER_KWH_PER_KG_K
    condenser_c, outlet_c = row["condenser_inlet_c"], row["evaporator_outlet_c"]
    evaporating_c = heat_pump.evaporating_c(row["evaporator_inlet_c"], outlet_c)
    evaporator_kw = waste_kw_per_k * (row["evaporator_inlet_c"] - outlet_c)
    saving, cost = row["annual_saving_eur"], row["annual_cost_eur"]
    # Each equation gives a column, with the difference that is allowed.
    equations = {
        3: ("evaporator_inlet_c", case.waste_water_c - row["exchanger_kw"] / waste_kw_per_k, 0.05),
        4: ("condenser_inlet_c", case.tap_water_c + row["exchanger_kw"] / tap_kw_per_k, 0.15),
        7: ("cop_heat_pump", heat_pump.cop(condenser_c, evaporating_c), 0.02),
        8: ("evaporating_c", evaporating_c, 0.1),
        10: ("heat_pump_kw", tap_kw_per_k * (case.hot_water_c - condenser_c), 1.0),
        13: ("heat_pump_kw", evaporator_kw / (1 - 1 / row["cop_heat_pump"]), 1.0),
        20: ("benefit_eur_per_kw", (saving - cost) / (waste_kw_per_k * case.waste_water_c), 0.05),
        23: ("payback_years", cost / annuity_factor(case) / saving, 0.03),
        24: ("recovered_pct", 100 * (1 - outlet_c / case.waste_water_c), 0.5),
    }
    return {name: (row[column] - value) / room for name, (column, value, room) in equations.items()}


def mended(paper: Paper) -> tuple[Paper, list[Misprint]]:
    """Find the misprints, and return the corrected paper together with them.

    A row has more cells than degrees of freedom. Where it breaks some of the paper's equations, the
    misprint is the cell, or the swap of two cells, whose repair mends the most and breaks no other.
    No calibration takes part.
    """
    rows, misprints = {}, []
    for name, row in paper.results.items():
        case = paper.inputs_of(name)
        while broken := _broken(row, case):
            outcomes = [(_broken(row | one, case), one) for one in _repairs(row, case, min(broken))]
            left, repair = min(outcomes, key=lambda outcome: len(outcome[0]))
            if not left < broken:
                fault = f"breaks {_named(broken)}; no one cell explains it"
                raise InputError(f"{place_of(name)} {fault}")
            note = f"As printed, the row breaks {_named(broken - left)}"
            if len(repair) > 1:
                note += ". Two cells are swapped"
            misprints += [Misprint(name, key, row[key], new, note) for key, new in repair.items()]
            row = row | repair
        rows[name] = row
    return replace(paper, results=rows), misprints


def _broken(row: Row, case: Case) -> set[int]:
    return {number for number, error in _equation_errors(row, case).items() if abs(error) > 1}


def _named(equations: set[int]) -> str:
    noun = "Equations" if len(equations) > 1 else "Equation"
    return f"{noun} {listing(sorted(equations))}"


def _repairs(row: Row, case: Case, equation: int) -> Iterator[Row]:
    """Yield each cell at the value that satisfies the equation, then each swap of neighbours."""

    def error(value: float, column: str) -> float:
        return _equation_errors(row | {column: value}, case)[equation]

    for column, printed in row.items():
        if np.isfinite(printed) and error(printed + 1, column) != error(printed, column):
            root = root_scalar(error, (column,), x0=printed, x1=printed + 1)
            if root.converged:
                yield {column: float(root.root)}
    for left, right in pairwise(row):
        if row[left] > 1 and row[right] > 1:
            yield {left: row[right], right: row[left]}
