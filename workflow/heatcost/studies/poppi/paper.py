"""The paper's results, as raw_data/published/combisystem_paper.yaml holds them."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from heatcost.io.setting_types import NotNegative, Positive, Section, Text
from heatcost.studies.poppi.settings import Economics
from heatcost.studies.reproduction import Role

REFERENCE = "reference"
# A single value is a span with equal ends.
Span = Annotated[
    tuple[float, float],
    BeforeValidator(lambda given: given if isinstance(given, list | tuple) else (given, given)),
]


def scenario_name(case: str, variation: str = REFERENCE) -> str:
    return f"combisystem-{case}-{variation}"


class Result(Section):
    """The sum of some indicators, as `published` for each case.

    The `measure` is that sum itself, its `change` from the reference, its `rise` or `cut` in per
    cent, or the `reference_cut`: by how many per cent the reference lies below the variation.
    Without a `role`, it is calibrated if the calibration has it as a target, and else predicted.
    """

    item: Text
    kpis: Annotated[list[Text], Field(min_length=1)]
    published: dict[str, Span]
    measure: Literal["value", "change", "rise", "cut", "reference_cut"] = "value"
    role: Role | None = None
    tolerance_pct: NotNegative = 3
    tolerance: NotNegative = 0
    note: str = ""
    cause: str = ""
    evidence: list[Text] = Field(default_factory=list)

    def admits(self, case: str, computed: float) -> bool:
        """The larger of the two tolerances counts, from the nearer end of a span."""
        low, high = self.published[case]
        nearest = min(max(computed, low), high)
        allowed = max(self.tolerance, abs(nearest) * self.tolerance_pct / 100)
        return abs(computed - nearest) <= allowed


class Variation(Section):
    figure: int
    change: Result
    derived: list[Text] = Field(default_factory=list)
    limits_eur: dict[str, dict[Positive, float]] = Field(default_factory=dict)
    others: list[Result] = Field(default_factory=list)


class Paper(Section):
    source: Text
    cases: list[Text]
    economics: Economics
    limit_eur_per_kwh: Positive
    references: list[Result]
    variations: dict[str, Variation]

    @property
    def scenarios(self) -> list[str]:
        kinds = (REFERENCE, *self.variations)
        return [scenario_name(case, kind) for case in self.cases for kind in kinds]

    def values_of(self, case: str) -> dict[str, float]:
        """What it prints of a reference, by indicator."""
        own = (one for one in self.references if case in one.published and len(one.kpis) == 1)
        return {one.kpis[0]: one.published[case][0] for one in own}
