"""Which scenario is compared with which, and at what prices. See docs/combisystem.md."""

from collections.abc import Collection, Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from heatcost.io.setting_types import Positive, ScenarioName, Section
from heatcost.messages import suggestion

RatePct = Annotated[float, Field(ge=-20, le=50)]


class Economics(Section):
    """`escalation_pct` is the yearly rise of the price, and `years` the payback time."""

    electricity_eur_per_kwh: Positive
    interest_pct: RatePct
    escalation_pct: RatePct
    years: Annotated[int, Field(ge=1, le=100)]


class Variations(Section):
    """`references` holds each variation's reference; null takes a variation out."""

    references: dict[ScenarioName, ScenarioName | None] = {}
    economics: Economics | None = None
    sensitivity_pct: Annotated[float, Field(gt=0, lt=100)] = 50

    @model_validator(mode="after")
    def _has_prices(self) -> Self:
        if self.pairs and not self.economics:
            raise ValueError("references need the section economics, which has no default")
        return self

    @property
    def pairs(self) -> dict[str, str]:
        return {name: reference for name, reference in self.references.items() if reference}

    def faults(self, scenarios: Collection[str]) -> Iterator[str]:
        for name, reference in self.pairs.items():
            if name == reference:
                yield f"variations.references.{name}: it cannot be its own reference"
            for one in (name, reference):
                if one not in scenarios:
                    hint = suggestion(one, scenarios)
                    yield f"variations.references.{name}: there is no scenario '{one}'{hint}"
