"""A sweep's settings: what varies, what a design must keep, and what makes one the best.

See docs/sweeps.md.
"""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from heatcost.io.setting_types import Name, ScenarioName, Section, Text

MOST_DESIGNS = 20_000
RANGE_FORMS = "a list, or a range like {from: 50, to: 150, step: 25} or {from: 1, to: 2, count: 5}"


def as_number(value: object) -> float | None:
    """Read a setting as a finite number, or give None if it is not one."""
    try:
        number = float(str(value))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def as_text(value: object) -> str:
    """Write a setting as one would type it in the config."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {as_text(one)}' for key, one in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_text, value))}]"
    if (number := as_number(value)) is not None:
        return f"{number:.15g}"
    return "null" if value is None else str(value)


def _range(given: Mapping[str, object]) -> list[str]:
    """List a range with both ends, in decimals so that 0.1 + 0.2 is the same design as 0.3."""
    if given.keys() not in ({"from", "to", "step"}, {"from", "to", "count"}):
        raise ValueError(f"it should be {RANGE_FORMS}. A key within a section is `section.key`")
    if None in map(as_number, given.values()):
        raise ValueError(f"a range consists of numbers; it is {as_text(given)}")
    stated = {key: Decimal(str(value)) for key, value in given.items()}
    first, span = stated["from"], stated["to"] - stated["from"]
    if span <= 0 or stated.get("step", 1) <= 0 or stated.get("count", 2) < 2:
        raise ValueError("a range must rise, by a step above zero or with a count of 2 or more")
    steps = span / stated["step"] if "step" in stated else stated["count"] - 1
    if steps >= MOST_DESIGNS:
        raise ValueError(f"the range has more than {MOST_DESIGNS:,} values")
    if steps != int(steps):
        raise ValueError(f"whole steps do not lead from {given['from']} to {given['to']}")
    return [f"{float(first + span * at / steps):.12g}" for at in range(int(steps) + 1)]


def _values(given: object) -> list[Any]:
    values = _range(given) if isinstance(given, Mapping) else given
    values = values if isinstance(values, list) else [values]
    if not values or given is None:
        raise ValueError(f"it has no values; give {RANGE_FORMS}")
    seen = set()
    for text in map(as_text, values):
        if text in seen:
            raise ValueError(f"it has {text} twice")
        seen.add(text)
    return values


class Limit(Section):
    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _can_be_kept(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("it needs a min or a max; `null` lifts a constraint")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is above max")
        return self


class Sweep(Section):
    """Every combination of the values in `vary` is a design. One job takes `batch_size` of them."""

    scenario: ScenarioName
    title: Text | None = None
    vary: Annotated[dict[Text, Annotated[list[Any], BeforeValidator(_values)]], Field(min_length=1)]
    constraints: dict[Name, Limit | None] = {}
    minimise: Name | None = None
    maximise: Name | None = None
    batch_size: Annotated[int, Field(ge=1, le=MOST_DESIGNS)] = 100

    @property
    def objective(self) -> str:
        return self.maximise or self.minimise or "net_present_cost"

    @property
    def design_count(self) -> int:
        return math.prod(map(len, self.vary.values()))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.minimise and self.maximise:
            raise ValueError("it has one objective: minimise or maximise")
        if (count := self.design_count) > MOST_DESIGNS:
            raise ValueError(f"vary makes {count:,} designs; the most is {MOST_DESIGNS:,}")
        return self
