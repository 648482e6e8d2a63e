"""The rate of VAT on a price, by its country, date, component, scope and size."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, Self

from heatcost.io.periods import Period, is_clear, period_of, puts_day_first
from heatcost.io.reader import Request, read_tables
from heatcost.io.reference_tables import read_rows
from heatcost.io.setting_types import Country, Percent, Positive, Scope, Section, Year
from heatcost.messages import InputError, with_folder

# Where the rate changed by more than this within a price's period, no mean stands in for it.
LARGEST_AVERAGED_CHANGE_PCT = 5
ONE_DAY = timedelta(days=1)


class Goods(NamedTuple):
    """What a price is for. Without a component, only the standard rate applies."""

    component: str = ""
    scope: str = ""
    size_kwp: float = float("nan")


ANY_GOODS = Goods()


class _Terms(Section):
    country: Country
    rate_pct: Percent
    components: str = ""
    scope: Scope | None = None
    up_to_kwp: Positive | None = None
    condition: str = ""


class _DatedRow(_Terms):
    valid_from: str
    valid_until: str = ""


class _YearlyRow(Section):
    """A row of a table that has standard rates by whole years."""

    country: Country
    from_year: Year
    standard_rate_pct: Percent


class VatRule(_Terms):
    """A standard rate, or a reduced one for the components that match one of its patterns."""

    first_day: date
    last_day: date = date.max

    @property
    def is_reduced(self) -> bool:
        return bool(self.components or self.scope or self.up_to_kwp)

    def covers(self, goods: Goods) -> bool:
        """Tell whether the rule's components, scope and limit of size include these goods."""
        patterns = self.components.lower().replace(",", " ").split() or ["*"]
        return (
            any(fnmatchcase(goods.component, pattern) for pattern in patterns)
            and self.scope in (None, goods.scope)
            and (self.up_to_kwp is None or goods.size_kwp <= self.up_to_kwp)
        )

    def describe(self) -> str:
        kind = "reduced" if self.is_reduced else "standard"
        limit = f"up to {self.up_to_kwp:g} kWp" if self.up_to_kwp else ""
        terms = " ".join(filter(None, [limit, self.condition]))
        rate = f"VAT at the {kind} rate of {self.country}, {self.rate_pct:g} %"
        return f"{rate}, {terms}" if terms else rate


@dataclass(frozen=True)
class VatRates:
    """The rules of all countries. Of those that hold on a day, the last in the list applies."""

    rules: Sequence[VatRule]

    @classmethod
    def read(cls, path: Path, shipped: Path) -> Self:
        """Read a study's table. One by whole years only amends the `shipped` table."""
        request = Request(required={"country": "country"}, optional={"from_year": "from_year"})
        if "from_year" not in read_tables(path, request, with_folder(path))[0].text:
            return cls(_dated_rules(path))
        dated = cls(_dated_rules(shipped))
        own = dated._departures(read_rows(path, _YearlyRow, with_folder(path)))
        return cls(sorted([*dated.rules, *own], key=lambda rule: rule.is_reduced))

    @cached_property
    def limits_kwp(self) -> list[float]:
        """The sizes above which some rate ends, in rising order."""
        return sorted({rule.up_to_kwp for rule in self.rules if rule.up_to_kwp})

    def rate_pct(self, country: str, period: Period, goods: Goods) -> tuple[float, str]:
        """Return the rate on a price of that period, and the assumption that it stands for."""
        spans = list(self._spans(country, period, goods))
        rules = [rule for rule, _ in spans if rule]
        if len(rules) < len(spans):
            raise InputError(
                f"its price includes VAT, but reference/vat_rates.csv has no rate for {country} "
                f"in {period.year}. Add one there, or give `vat_rate_pct` as a column or in the "
                "config"
            )
        days_at: Counter[float] = Counter()
        for rule, (_, days) in zip(rules, spans, strict=True):
            days_at[rule.rate_pct] += days
        if len(days_at) == 1:
            return rules[-1].rate_pct, rules[-1].describe()

        rates = " to ".join(f"{rate_pct:g}" for rate_pct in days_at)
        change = f"the rate of {country} changed from {rates} % in {period.year}"
        if max(days_at) - min(days_at) > LARGEST_AVERAGED_CHANGE_PCT:
            raise InputError(
                f"its price includes VAT, but {change}. Give its month or date, such as "
                f"{period.year}-03-15, as `price_year`, or give `vat_rate_pct` as a column or in "
                "the config"
            )
        mean_pct = sum(rate_pct * days for rate_pct, days in days_at.items()) / days_at.total()
        return mean_pct, f"VAT at its mean of {mean_pct:.3g} %, as {change} and no date decides it"

    def _spans(
        self, country: str, period: Period, goods: Goods
    ) -> Iterator[tuple[VatRule | None, int]]:
        """Split a period wherever a rule starts or ends. Yield each part's rule and its days."""
        rules = [rule for rule in self.rules if rule.country == country and rule.covers(goods)]
        starts = {rule.first_day for rule in rules if period.first < rule.first_day <= period.last}
        ends = {rule.last_day for rule in rules if period.first <= rule.last_day < period.last}
        bounds = {period.first, *starts, *(day + ONE_DAY for day in [*ends, period.last])}
        for start, stop in pairwise(sorted(bounds)):
            in_force = [rule for rule in rules if rule.first_day <= start <= rule.last_day]
            yield (in_force[-1] if in_force else None), (stop - start).days

    def _departures(self, rows: Sequence[_YearlyRow]) -> Iterator[VatRule]:
        """Yield the user's own rates, which are those that never held in their first year."""
        for row in rows:
            year = Period.of_months(row.from_year)
            known = {rule.rate_pct for rule, _ in self._spans(row.country, year, ANY_GOODS) if rule}
            if row.standard_rate_pct not in known:
                later = [
                    date(other.from_year - 1, 12, 31)
                    for other in rows
                    if other.country == row.country and other.from_year > row.from_year
                ]
                yield VatRule(
                    country=row.country,
                    rate_pct=row.standard_rate_pct,
                    first_day=year.first,
                    last_day=min(later, default=date.max),
                )


def _dated_rules(path: Path) -> list[VatRule]:
    """Read the rules, with reduced rates after standard ones, and each kind by its start."""
    file = with_folder(path)
    rows = read_rows(path, _DatedRow, file)
    day_first = puts_day_first(text for row in rows for text in (row.valid_from, row.valid_until))

    def period(text: str) -> Period:
        found = period_of(text, day_first)
        if not found or not is_clear(text, day_first):
            raise InputError(f"{file}: '{text}' is not a clear date. Write it like 2020-07-01")
        return found

    rules = [
        VatRule(
            **row.model_dump(include=set(_Terms.model_fields)),
            first_day=period(row.valid_from).first,
            last_day=period(row.valid_until).last if row.valid_until else date.max,
        )
        for row in rows
    ]
    return sorted(rules, key=lambda rule: (rule.is_reduced, rule.first_day))
