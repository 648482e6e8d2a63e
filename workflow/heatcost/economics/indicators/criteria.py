"""The choices that the technical indicators of TRI-HP D1.2 leave open."""

from typing import Self

from pydantic import model_validator

from heatcost.io.setting_types import Efficiency, NotNegative, Section


class Criteria(Section):
    """The thresholds of the technical indicators.

    Attributes
    ----------
    low_price, high_price : The highest low price and the lowest high price of the flexibility
        factor, in the prices' own unit. Without them, the quartiles of the prices are assumed.
    balanced_within_kw : The largest net exchange with the grid that counts as none.
    power_system_efficiency : Gross electricity over the primary energy spent on it [-]. The default
        is that of Commission Decision 2013/114/EU.
    """

    low_price: float | None = None
    high_price: float | None = None
    balanced_within_kw: NotNegative = 0
    power_system_efficiency: Efficiency = 0.455

    @model_validator(mode="after")
    def _prices_in_order(self) -> Self:
        if (self.low_price is None) != (self.high_price is None):
            raise ValueError("state both the low price and the high price, or neither")
        if (self.low_price or 0) > (self.high_price or 0):
            raise ValueError("the low price is above the high price")
        return self
