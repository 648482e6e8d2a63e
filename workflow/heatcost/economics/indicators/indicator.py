"""One indicator's value, or why it has none."""

import math
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Indicator:
    """The value of one indicator.

    Attributes
    ----------
    kpi : Its name, such as `spf_heating`.
    value : NaN if it is undefined.
    unit : Ratios and rates are fractions, with the unit `-`.
    note : The reason why it is undefined, or else a caveat.
    """

    kpi: str
    value: float
    unit: str
    note: str = ""

    @classmethod
    def undefined(cls, kpi: str, unit: str, reason: str) -> Self:
        return cls(kpi, math.nan, unit, reason)

    @classmethod
    def ratio(cls, kpi: str, numerator: float, denominator: float, reason: str) -> Self:
        """Divide two amounts. If the denominator is not above zero, give the `reason` instead."""
        if not denominator > 0:
            return cls.undefined(kpi, "-", reason)
        return cls(kpi, float(numerator / denominator), "-")

    @property
    def is_defined(self) -> bool:
        return math.isfinite(self.value)

    def with_notes(self, *notes: str) -> Self:
        """Return a copy whose note ends with those of `notes` that are not empty."""
        return replace(self, note="; ".join(filter(None, [self.note, *notes])))
