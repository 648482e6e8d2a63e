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
    """Give the name of the scenario for a case, such as `ZH45`, and one of its variations."""
    return f"combisystem-{case}-{variation}"


class PublishedResult(Section):
    """The sum of some indicators, as the paper gives it for each case.

    Attributes
    ----------
    measure : `value` is the sum itself, and `change` its difference from the reference. `rise` and
        `cut` are that difference in per cent of the reference, and `reference_cut` is by how many
        per cent the reference lies below the variation.
    role : By default `calibrated` if the calibration has it as a target, and else `predicted`.
    cause, evidence : The likely cause of a miss, and the indicators that are shown with it.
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


class Variation(Section):
    figure: int
    change: PublishedResult
    derived: list[Text] = Field(default_factory=list)
    limits_eur: dict[str, dict[Positive, float]] = Field(default_factory=dict)
    others: list[PublishedResult] = Field(default_factory=list)


class Paper(Section):
    source: Text
    cases: list[Text]
    economics: Economics
    limit_eur_per_kwh: Positive
    references: list[PublishedResult]
    variations: dict[str, Variation]

    @property
    def scenarios(self) -> list[str]:
        kinds = (REFERENCE, *self.variations)
        return [scenario_name(case, kind) for case in self.cases for kind in kinds]

    def values_of(self, case: str) -> dict[str, float]:
        """Collect the values that the paper prints for a case's reference, by indicator."""
        own = (one for one in self.references if case in one.published and len(one.kpis) == 1)
        return {one.kpis[0]: one.published[case][0] for one in own}
