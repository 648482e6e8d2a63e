"""The rows of combisystem.csv: each reference, and each variation against its own."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from heatcost.studies.poppi.investment_limit import (
    VARIED,
    limit_eur_per_kwh,
    varied_limit_eur_per_kwh,
)
from heatcost.studies.poppi.settings import Variations

ELECTRICITY, SPF = "electricity_with_penalties_kwh", "spf_with_penalties"
DEMANDS = ("space_heating_kwh", "dhw_kwh")
# Beyond this, part of a variation's change comes from serving another load.
MOST_DEMAND_CHANGE = 0.05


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


def result_rows(
    years: Mapping[str, SimulatedYear], variations: Variations
) -> Iterator[dict[str, Any]]:
    """Yield the rows in the order of the scenarios. A reference has no change and no limit."""
    pairs = variations.pairs
    for name, year in years.items():
        row = {"scenario": name, "reference": pairs.get(name, ""), "weather": year.weather}
        own = {kpi: year.total(kpi) for kpi in (ELECTRICITY, SPF)}
        if name in pairs:
            yield row | own | _changes(year, years[pairs[name]], variations)
        elif name in pairs.values():
            yield row | own


def _changes(
    year: SimulatedYear, reference: SimulatedYear, variations: Variations
) -> dict[str, Any]:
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
