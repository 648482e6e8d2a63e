"""A price index, and the factor that carries a price from one year to another."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from heatcost.config.values import Positive, Section, Year
from heatcost.messages import InputError
from heatcost.tables.typed import read_rows


class _IndexRow(Section):
    year: Year
    index: Positive | None = None
    annual_rate_pct: Annotated[float, Field(gt=-100)] | None = None


@dataclass(frozen=True)
class PriceIndex:
    """Index levels by year, and the yearly rate that the config assumes after the last."""

    levels: dict[int, float]
    file: str
    rate_beyond_pct: float | None = None

    def factor(self, from_year: int, to_year: int) -> tuple[float, str]:
        """The factor on a price, and the assumption that it needed, if any."""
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
        remedy = "Add the year to it"
        if year > last:
            remedy += ", or state `money.inflation_beyond_index_pct` in the config"
        raise InputError(f"the price index {self.file} has no value for {year}. {remedy}")


def read_price_index(path: Path, file: str, rate_beyond_pct: float | None) -> PriceIndex:
    """Read `year,index` or `year,annual_rate_pct`."""
    rows = sorted(read_rows(path, _IndexRow, file), key=lambda row: row.year)
    years = [row.year for row in rows]
    if twice := [year for year in years if years.count(year) > 1]:
        raise InputError(f"{file}: the year {twice[0]} stands twice")
    levels = {row.year: row.index for row in rows if row.index is not None}
    rates = {row.year: row.annual_rate_pct for row in rows if row.annual_rate_pct is not None}
    if not levels and not rates:
        raise InputError(f"{file}: a price index needs a column `index` or `annual_rate_pct`")
    return PriceIndex(levels or _chained(rates, file), file, rate_beyond_pct)


def _chained(rates_pct: dict[int, float], file: str) -> dict[int, float]:
    """A year's rate is its change from the year before, so the levels start one year earlier."""
    levels = {min(rates_pct) - 1: 100.0}
    for year, rate_pct in rates_pct.items():
        if year - 1 not in levels:
            raise InputError(f"{file}: the rate of {year - 1} is missing")
        levels[year] = levels[year - 1] * (1 + rate_pct / 100)
    return levels
