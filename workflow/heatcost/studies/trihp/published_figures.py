"""Published figures of the TRI-HP project, beside the indicators of the simulated systems."""

import math
from collections.abc import Mapping
from typing import Self

from pydantic import model_validator

from heatcost.io.setting_types import Positive, ScenarioName, Section, Text
from heatcost.studies.reproduction import Comparison, Role

STUDY = "trihp"
# The share of its electricity that D1.4 wants a building to make itself (section 2.5).
SELF_SUPPLY_TARGET = 0.8


class Figure(Section):
    item: Text
    scenario: ScenarioName
    kpi: Text
    published: Positive
    up_to: Positive | None = None
    within_pct: Positive | None = None
    role: Role = "predicted"
    note: str = ""
    likely_cause: str = ""

    @model_validator(mode="after")
    def _says_what_agrees(self) -> Self:
        if (self.up_to is None) == (self.within_pct is None):
            raise ValueError("it needs either up_to or within_pct")
        return self

    def beside(self, indicators: Mapping[str, Mapping[str, float]], unit: str) -> Comparison:
        """`indicators` are by scenario and name."""
        computed = indicators.get(self.scenario, {}).get(self.kpi, math.nan)
        row = Comparison(
            *(STUDY, self.item, unit, self.role),
            published=self.published,
            computed=computed,
            published_up_to=self.up_to or math.nan,
        )
        if math.isnan(computed):
            return row.noted(f"The study has no {self.kpi} of {self.scenario}")
        row = row.noted(f"{self.kpi} of {self.scenario}", self.note)
        return row.judged(share=(self.within_pct or 0) / 100, cause=self.likely_cause)


class Figures(Section):
    figures: list[Figure]
