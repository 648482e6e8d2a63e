"""The designs of a sweep: a scenario with each combination of some settings."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

from heatcost.economics.sweeps.settings import as_text
from heatcost.io.settings import Settings, merged
from heatcost.systems.scenarios import PRICING, nested

# The value of each varied key.
Design = Mapping[str, Any]


@dataclass(frozen=True)
class Grid:
    """All combinations of some settings.

    Attributes
    ----------
    base : The scenario's settings, with all that it extends.
    vary : The values to try for each dotted key. The last key varies fastest.
    """

    base: Settings
    vary: Mapping[str, list[Any]]

    def __len__(self) -> int:
        return math.prod(map(len, self.vary.values()))

    def __iter__(self) -> Iterator[Design]:
        for values in product(*self.vary.values()):
            yield dict(zip(self.vary, values, strict=True))

    def settings_of(self, design: Design) -> Settings:
        return merged(self.base, nested(design.items()))

    def of_physics(self) -> Self:
        """Give the designs to simulate. Those that differ only in their pricing share one run."""
        return type(self)(physical(self.base), physical(self.vary))


def physical(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out the settings of pricing, on which no simulation depends."""
    return {key: value for key, value in settings.items() if key.split(".")[0] != PRICING}


def label_of(design: Design) -> str:
    """Name a design by its values, such as `pv.peak_kw=10, battery.capacity_kwh=0`."""
    return ", ".join(f"{key}={as_text(value)}" for key, value in design.items())
