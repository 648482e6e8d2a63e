"""A price index, and the factor that carries a price from one year to another."""

from collections.abc import Mapping
from dataclasses import dataclass

from heatcost.messages import InputError


@dataclass(frozen=True)
class PriceIndex:
    """Index levels by year, and the yearly rate that the config assumes after the last."""

    levels: dict[int, float]
    file: str
    rate_beyond_pct: float | None = None

    def factor(self, from_year: int, to_year: int) -> tuple[float, str]:
        """Return the factor that inflates a price, and the assumption that it needed, if any."""
        if from_year == to_year:
            return 1.0, ""
        factor = self._level(to_year) / self._level(from_year)
        last = max(self.levels)
        if max(from_year, to_year) <= last:
            return factor, ""
        return factor, f"inflation = {self.rate_beyond_pct:g} % a year after {last}"

    def _level(self, year: int) -> float:
        if year in self.levels:
            return self.levels[year]
        last = max(self.levels)
        if year > last and self.rate_beyond_pct is not None:
            return self.levels[last] * (1 + self.rate_beyond_pct / 100) ** (year - last)
        remedy = "Add the year to it, or name another as `money.price_index`"
        if year > last:
            remedy += ", or state `money.inflation_beyond_index_pct` in the config"
        raise InputError(f"the price index {self.file} has no value for {year}. {remedy}")


def chained_levels(
    levels: Mapping[int, float], rates_pct: Mapping[int, float], file: str
) -> dict[int, float]:
    """Continue index levels by yearly rates, forwards and backwards.

    A year's rate is its change from the year before. Where a year has both, its level counts.
    """
    if not levels and not rates_pct:
        raise InputError(f"{file}: it has no index levels, and no yearly rates of change")
    chained = dict(levels) or {min(rates_pct) - 1: 100.0}
    for year, rate_pct in sorted(rates_pct.items()):
        if year - 1 in chained:
            chained.setdefault(year, chained[year - 1] * (1 + rate_pct / 100))
        elif year > max(chained):
            raise InputError(f"{file}: the rate of {year - 1} is missing")
    for year, rate_pct in sorted(rates_pct.items(), reverse=True):
        if year in chained:
            chained.setdefault(year - 1, chained[year] / (1 + rate_pct / 100))
    return chained
