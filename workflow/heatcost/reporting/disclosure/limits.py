"""The rules of statistical disclosure control, which a confidential study applies."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from heatcost.costs.exposure import Exposure
from heatcost.messages import counted
from heatcost.reporting.settings import DisclosureLimits

# A line this close to most of its prices states them, as it does for a price list from a formula.
LEAST_DISTANCE = 0.001


class Limits(DisclosureLimits):
    """The limits of the config's section `publishing`, with the rules that apply them."""

    @classmethod
    def of(cls, settings: DisclosureLimits | None) -> Self | None:
        """None for a study that is not confidential."""
        return cls(**settings.model_dump()) if settings else None

    @property
    def largest_insider_leverage(self) -> float:
        """A supplier who knows one price may come twice as close to another as anyone else can.

        The standard deviation of a price around the line goes with the root of 1 − leverage.
        """
        return 1 - (1 - self.largest_leverage) / 4

    def breach(self, exposure: Exposure) -> str:
        """Say which rule a set of prices breaks, or nothing if it keeps them all."""
        among = f"Among {exposure.prices}"
        if exposure.distinct < self.fewest_prices:
            prices = counted(exposure.distinct, "distinct private price")
            return f"{among}: {prices}, where {self.fewest_prices} are needed."
        if exposure.leverage > self.largest_leverage:
            return (
                f"{among}, one price has a leverage of {exposure.leverage:.2f}, where the limit "
                f"is {self.largest_leverage:g}."
            )
        if exposure.insider_leverage > self.largest_insider_leverage:
            return f"{among}, a supplier who knows one price could work out another."
        if exposure.distance < LEAST_DISTANCE:
            return f"{among}, most lie on the line."
        if exposure.outlier_share > self.largest_leverage:
            return (
                f"{among}, one outlier makes {exposure.outlier_share:.0%} of the scatter, which "
                "would give it away."
            )
        return ""

    def breaches(self, exposures: Iterable[Mapping[str, Any]]) -> dict[str, str]:
        """The first breach of each correlation that has one, from the rows of `EXPOSURES`."""
        found: dict[str, str] = {}
        for row in exposures:
            measures = dict(row)
            name = measures.pop("correlation")
            if breach := self.breach(Exposure(**measures)):
                found.setdefault(name, breach)
        return found
