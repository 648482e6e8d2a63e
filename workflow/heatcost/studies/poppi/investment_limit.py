"""The additional investment limit: the most that a variation may cost beyond its reference."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from heatcost.economics.cash_flows import yearly
from heatcost.economics.discounting import capital_recovery_factor
from heatcost.io.result_table import Row
from heatcost.studies.poppi.settings import Economics, Variations

# What the sensitivity varies, one at a time.
VARIED = {
    "price": "electricity_eur_per_kwh",
    "escalation": "escalation_pct",
    "interest": "interest_pct",
}

ELECTRICITY, SPF = "electricity_with_penalties_kwh", "spf_with_penalties"
DEMANDS = ("space_heating_kwh", "dhw_kwh")
# Beyond this, part of a variation's change comes from serving another load.
MOST_DEMAND_CHANGE = 0.05


def limit_eur_per_kwh(economics: Economics) -> float:
    """Calculate the investment limit for each kWh of electricity that is saved a year.

    This is the investment whose annuities add up to the savings of the same years (Equations 5 to
    8 of Poppi et al. 2016). Neither sum is discounted, so it is near the present value of the
    savings, but not equal to it.
    """
    years, escalation = economics.years, economics.escalation_pct / 100
    saved = yearly("savings", economics.electricity_eur_per_kwh, years=years, escalation=escalation)
    annuities = years * capital_recovery_factor(economics.interest_pct / 100, years)
    return float(saved.net.sum()) / annuities


def varied_limit_eur_per_kwh(economics: Economics, varied: str, by_pct: float) -> float:
    """Calculate the limit with one of the `VARIED` inputs changed by `by_pct` % of its value."""
    value = getattr(economics, VARIED[varied]) * (1 + by_pct / 100)
    return limit_eur_per_kwh(economics.model_copy(update={VARIED[varied]: value}))


@dataclass(frozen=True)
class SimulatedYear:
    """The values and units of a run's indicators by name, and the name of its weather."""

    values: dict[str, float]
    units: dict[str, str]
    weather: str

    @classmethod
    def of(cls, summary: Mapping[str, Any]) -> Self:
        values, units = (
            {one["kpi"]: one[key] for one in summary["indicators"]} for key in ("value", "unit")
        )
        return cls(values, units, summary["weather"])

    def total(self, *kpis: str) -> float:
        """Add up some indicators. The sum is NaN if the run lacks one."""
        return sum(self.values.get(kpi, math.nan) for kpi in kpis)


def result_rows(years: Mapping[str, SimulatedYear], variations: Variations) -> Iterator[Row]:
    """Yield the rows of `combisystem.csv`. A reference has no change and no limit."""
    pairs = variations.pairs
    for name, year in years.items():
        row = {"scenario": name, "reference": pairs.get(name, ""), "weather": year.weather}
        own = {kpi: year.total(kpi) for kpi in (ELECTRICITY, SPF)}
        if name in pairs:
            yield row | own | _changes(year, years[pairs[name]], variations)
        elif name in pairs.values():
            yield row | own


def _changes(year: SimulatedYear, reference: SimulatedYear, variations: Variations) -> Row:
    economics, reach_pct = variations.economics, variations.sensitivity_pct
    assert economics  # The config refuses references without it.
    saved_kwh = reference.total(ELECTRICITY) - year.total(ELECTRICITY)
    limits = {
        f"limit_{end}_{varied}_eur": saved_kwh * varied_limit_eur_per_kwh(economics, varied, by_pct)
        for varied in VARIED
        for end, by_pct in (("low", -reach_pct), ("high", reach_pct))
    }
    return limits | {
        "electricity_change_kwh": 0 - saved_kwh,  # A plain minus would give a negative zero.
        "spf_change": year.total(SPF) / (reference.total(SPF) or math.nan) - 1,
        "investment_limit_eur": saved_kwh * limit_eur_per_kwh(economics),
        "note": "; ".join(_caveats(year, reference)),
    }


def _caveats(year: SimulatedYear, reference: SimulatedYear) -> Iterator[str]:
    if year.weather != reference.weather:
        yield f"its reference has other weather: {reference.weather}"
    own_kwh, other_kwh = year.total(*DEMANDS), reference.total(*DEMANDS)
    if abs(own_kwh - other_kwh) > MOST_DEMAND_CHANGE * other_kwh:
        yield f"it delivers {own_kwh:,.0f} kWh of heat, and its reference {other_kwh:,.0f}"


def assumed_prices(variations: Variations) -> Row | None:
    """Give the prices behind the limits, with the limit per kWh at each step of each `VARIED`."""
    if not (economics := variations.economics):
        return None
    steps_pct = [share * variations.sensitivity_pct for share in (-1, -0.5, 0.5, 1)]
    return economics.model_dump() | {
        "limit_eur_per_kwh": limit_eur_per_kwh(economics),
        "steps_pct": steps_pct,
        "sensitivity": {
            varied: [varied_limit_eur_per_kwh(economics, varied, step) for step in steps_pct]
            for varied in VARIED
        },
    }
