"""The simulated combisystems beside the results of Poppi et al. 2016."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from heatcost.messages import readable
from heatcost.studies.poppi.calibration import Calibration
from heatcost.studies.poppi.investment_limit import SimulatedYear, limit_eur_per_kwh
from heatcost.studies.poppi.paper import REFERENCE, Paper, PublishedResult, scenario_name
from heatcost.studies.reproduction import Comparison, Role

STUDY = "combisystem"
RATIO_TOLERANCE = 0.03
UNKNOWN_CAUSE = "The cause is not known"


@dataclass(frozen=True)
class Reproduction:
    """The comparison with the paper.

    Attributes
    ----------
    years : The runs of the scenarios that are still the paper's, by name.
    lacking : For each other scenario of the paper, the reason why it is not compared.
    """

    paper: Paper
    calibration: Calibration
    years: Mapping[str, SimulatedYear]
    lacking: Mapping[str, str]

    def comparisons(self) -> Iterator[Comparison]:
        """Yield all rows of `reproduction.csv` that rest on a simulation or on the limit."""
        for result in self.paper.references:
            yield from (self.compare(result, case) for case in result.published)
        yield self.ratio()
        for name, variation in self.paper.variations.items():
            yield from (self.change(case, name) for case in variation.change.published)
            for result in variation.others:
                yield from (self.compare(result, case, name) for case in result.published)
            for case, limits_eur in variation.limits_eur.items():
                yield from (self._limit(case, name, *pair) for pair in limits_eur.items())

    def compare(self, result: PublishedResult, case: str, variation: str = REFERENCE) -> Comparison:
        names = scenario_name(case, variation), scenario_name(case)
        low, high = result.published[case]
        item = result.item if variation == REFERENCE else f"{_words(variation)}: {result.item}"
        row = Comparison(STUDY, f"{item}, {case}", "", self._role(result, names[0]), published=low)
        row = replace(row, published_up_to=high if high > low else math.nan)
        if reasons := [self.lacking[name] for name in dict.fromkeys(names) if name in self.lacking]:
            return row.noted(*reasons)
        year, reference = (self.years[name] for name in names)
        own, other = year.total(*result.kpis), reference.total(*result.kpis)
        computed, unit = {
            "value": (own, year.units.get(result.kpis[0], "")),
            "change": (own - other, year.units.get(result.kpis[0], "")),
            "rise": (100 * (own / (other or math.nan) - 1), "%"),
            "cut": (100 * (1 - own / (other or math.nan)), "%"),
            "reference_cut": (100 * (1 - other / (own or math.nan)), "%"),
        }[result.measure]
        if math.isnan(computed):
            return row.noted(f"The run gives no {' or '.join(result.kpis)}")
        row = replace(row, unit=unit, computed=computed)
        row = row.judged(absolute=result.tolerance, share=result.tolerance_pct / 100)
        if row.status == "differs":
            row = row.noted(result.cause or UNKNOWN_CAUSE, _evidence(result, year, reference))
        return row.noted(result.note, f"Weather: {year.weather}")

    def change(self, case: str, name: str) -> Comparison:
        """Compare the change in electricity that a variation brings."""
        variation = self.paper.variations[name]
        derived = "The published value is derived from the paper's euros"
        row = self.compare(variation.change, case, name)
        return row.noted(derived) if case in variation.derived else row

    def ratio(self) -> Comparison:
        """Compare the investment limit for each kWh that is saved a year."""
        ours, theirs = limit_eur_per_kwh(self.paper.economics), self.paper.limit_eur_per_kwh
        cause = (
            f"The paper's euros do not follow from its equations, which give "
            f"{100 * (ours / theirs - 1):.0f} % more with an annuity over the payback time"
        )
        item = "Equations 5 to 8: investment limit for each kWh saved a year"
        row = Comparison(STUDY, item, "EUR/kWh", "predicted", published=theirs, computed=ours)
        return row.judged(share=RATIO_TOLERANCE, cause=cause)

    def _limit(self, case: str, name: str, price: float, published_eur: float) -> Comparison:
        """Use the paper's own ratio, so that its difference from ours cannot hide a miss in kWh."""
        paper, change = self.paper, self.change(case, name)
        item = f"{_words(name)}: investment limit at {price:.2f} EUR/kWh, {case}"
        row = replace(
            change, item=item, unit="EUR", published=published_eur, published_up_to=math.nan
        )
        if change.status == "no_data":
            return row
        saved_kwh = -change.computed * price / paper.economics.electricity_eur_per_kwh
        note = (
            f"Our change in electricity at the paper's ratio; its row has the status and cause. "
            f"Equations 5 to 8 give {saved_kwh * limit_eur_per_kwh(paper.economics):,.0f} EUR"
        )
        weather = f"Weather: {self.years[scenario_name(case, name)].weather}"
        computed = saved_kwh * paper.limit_eur_per_kwh
        return replace(row, computed=computed, note=note).noted(weather)

    def _role(self, result: PublishedResult, scenario: str) -> Role:
        groups = self.calibration.groups
        targets = {kpi for group in groups for kpi in group.targets.get(scenario, {})}
        return result.role or ("calibrated" if targets >= set(result.kpis) else "predicted")


def _evidence(result: PublishedResult, year: SimulatedYear, reference: SimulatedYear) -> str:
    runs = [year] if year is reference else [reference, year]
    values = [
        f"{kpi} {' → '.join(readable(run.total(kpi), 3) for run in runs)}"
        for kpi in result.evidence
    ]
    return f"Here: {'; '.join(values)}" if values else ""


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()
