"""What the paper prints: its cases, its tables of results and some figures of its text."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from heatcost.io.reference_tables import read_rows
from heatcost.io.setting_types import Section, Text
from heatcost.io.settings import read_model
from heatcost.messages import InputError, listing, with_folder
from heatcost.studies.booster.settings import Case, Cases

BASE_CASE = "1"
# The two columns of Table 3, which have the base case's inputs.
ALONE, PAIR = "alone", "pair"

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
    def read(cls, description: Path, results: Path) -> Self:
        """Read the paper's inputs from YAML and its results from CSV. An empty cell is NaN."""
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
