"""The paper's results beside ours. They rest on its own inputs, whatever the config's cases are."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from heatcost.studies.booster.calibration import Calibration, Points
from heatcost.studies.booster.misprints import Misprint
from heatcost.studies.booster.paper import ALONE, BASE_CASE, PAIR, Paper, place_of
from heatcost.studies.booster.profitability import hourly_saving_eur
from heatcost.studies.booster.search import PLATES, Designs, Search
from heatcost.studies.reproduction import Comparison, Role

STUDY = "booster"
BENEFIT_TOLERANCE_EUR_PER_KW = 2
# As shares of the published value.
SIZE_TOLERANCE = 0.05
SAVING_TOLERANCE = 0.02
ABOUT_TOLERANCE = 0.10
FLAT_SHARE = 0.99

QUANTITIES = {
    "heat_pump_kw": ("heat pump size", "kW"),
    "benefit_eur_per_kw": ("benefit", "EUR/kW"),
    "plates": ("plates", ""),
    "recovered_pct": ("heat recovered", "%"),
    "exchanger_kw": ("heat of the exchanger", "kW"),
    "hot_water_kg_per_h": ("hot water flow", "kg/h"),
    "cop_heat_pump": ("COP of the heat pump", ""),
    "cop_total": ("total COP", ""),
    "annual_cost_eur": ("annual cost", "EUR"),
    "annual_saving_eur": ("annual saving", "EUR"),
    "payback_years": ("payback", "years"),
    "condenser_inlet_c": ("condenser inlet", "°C"),
    "evaporator_inlet_c": ("evaporator inlet", "°C"),
    "evaporator_outlet_c": ("evaporator outlet", "°C"),
    "evaporating_c": ("evaporating temperature", "°C"),
}
JUDGED = ("heat_pump_kw", "benefit_eur_per_kw")


def _misprint_row(misprint: Misprint) -> Comparison:
    label, unit = QUANTITIES[misprint.column]
    item = f"{place_of(misprint.case)}: {label} as printed"
    return Comparison(
        STUDY, item, unit, "input", "misprint", misprint.note, misprint.printed, misprint.mended
    )


@dataclass(frozen=True)
class Reproduction:
    """`paper` has its `misprints` mended, and `searches` are those of its cases."""

    paper: Paper
    misprints: Sequence[Misprint]
    calibration: Calibration
    searches: Mapping[str, Search]

    @cached_property
    def reference_unit(self) -> Designs:
        return self.searches[BASE_CASE].with_reference_unit()

    @cached_property
    def table_3(self) -> dict[str, dict[str, float]]:
        """The reference unit alone, and beside its best exchanger."""
        rows = {ALONE: 0, PAIR: 1 + int(np.argmax(self.reference_unit["annual_benefit_eur"][1:]))}
        return {
            name: {key: float(values[row]) for key, values in self.reference_unit.items()}
            for name, row in rows.items()
        }

    def verdict(self, name: str) -> dict[str, Any]:
        """Whether a case meets the tolerance in both size and benefit."""
        rows = [self._compared(name, key, self.searches[name].best) for key in JUDGED]
        status = "agrees" if all(row.status == "agrees" for row in rows) else "differs"
        return {"role": self._role(name), "status": status}

    def comparisons(self) -> Iterator[Comparison]:
        for name, ours in self.table_3.items():
            keys = [key for key in QUANTITIES if not key.endswith("_c")]
            yield from (self._compared(name, key, ours) for key in keys if ours[key])
        yield self._own_pumps()
        for name, search in self.searches.items():
            yield from (self._compared(name, key, search.best) for key in (*JUDGED, "plates"))
            yield from self._at_printed_design(name)
        yield from self._of_text()
        yield from map(_misprint_row, self.misprints)

    def _role(self, name: str) -> Role:
        return "calibrated" if name in self.paper.about.calibrate_on else "predicted"

    def _compared(self, name: str, key: str, ours: Mapping[str, float]) -> Comparison:
        published = self.paper.results[name][key]
        room = (ABOUT_TOLERANCE if key == "plates" else SIZE_TOLERANCE) * abs(published)
        room = BENEFIT_TOLERANCE_EUR_PER_KW if key == "benefit_eur_per_kw" else room
        row = self._row(name, *QUANTITIES[key], published, ours[key], room)
        notes = [row.note]
        if row.status == "differs" and name in self.searches and key != "benefit_eur_per_kw":
            low, high = self.searches[name].band(key)
            if low <= published <= high:
                flat = f"The optimum is flat: {low:.0f} to {high:.0f} is near it"
                notes = [flat] if key == "plates" else [row.note, flat]
        return self._noted(row, notes, name, key)

    def _noted(self, row: Comparison, notes: list[str], name: str, key: str) -> Comparison:
        if any((one.case, one.column) == (name, key) for one in self.misprints):
            notes = [*notes, "The published value is a mended misprint"]
        return replace(row, note=". ".join(filter(None, notes)))

    def _row(
        self, name: str, label: str, unit: str, published: float, computed: float, room: float
    ) -> Comparison:
        item = f"{place_of(name)}: {label}"
        cause = self.paper.about.likely_causes.get(name, "")
        return _judged(item, unit, self._role(name), published, computed, room, cause)

    def _at_printed_design(self, name: str) -> Iterator[Comparison]:
        """The two halves of the economics, each without the search and the exchanger's model."""
        case, row = self.paper.inputs_of(name), self.paper.results[name]
        point, (heat_pump, exchanger) = Points.of(self.paper, [name]), self.calibration.costs
        line = heat_pump.cost(point.nominal_kw) + np.nan_to_num(exchanger.cost(point.plates))
        hourly = hourly_saving_eur(case, point.heat_kw, point.heat_kw / row["cop_total"])
        saving = hourly * case.hours_per_year - case.prices.extra_maintenance_eur
        for what, published, computed, share in (
            ("investment", point.investment_eur[0], line * case.prices.vat_factor, SIZE_TOLERANCE),
            ("saving", row["annual_saving_eur"], saving, SAVING_TOLERANCE),
        ):
            label = f"{what} at the printed design"
            judged = self._row(name, label, "EUR", published, computed[0], share * published)
            key = "annual_saving_eur" if what == "saving" else "annual_cost_eur"
            yield self._noted(judged, [judged.note], name, key)

    def _own_pumps(self) -> Comparison:
        ours, published = self.table_3[ALONE], Points.of(self.paper, [ALONE]).pumps_kw[0]
        computed = ours["electricity_kw"] - ours["heat_pump_kw"] / ours["cop_heat_pump"]
        item = f"{place_of(ALONE)}: power of the pumps"
        cause = self.paper.about.likely_causes.get(ALONE, "")
        return _judged(
            item, "kW", "predicted", published, computed, ABOUT_TOLERANCE * published, cause
        )

    def _of_text(self) -> Iterator[Comparison]:
        benefits = self.reference_unit["annual_benefit_eur"]
        gains = benefits - benefits[0]
        pairs = {key: values[1:] for key, values in self.searches[BASE_CASE].grid.items()}
        highest_saving = np.nanargmax(pairs["annual_saving_eur"])
        computed = {
            "break_even_plates": PLATES[np.argmax(gains > 0)],
            "saturation_plates": PLATES[np.argmax(gains >= FLAT_SHARE * gains.max())],
            "highest_cop_heat_pump": np.nanmax(pairs["cop_heat_pump"]),
            "highest_cop_total": np.nanmax(pairs["cop_total"]),
            "recovered_at_highest_saving": pairs["recovered_pct"].flat[highest_saving],
            "least_hours": max(search.least_hours for search in self.searches.values()),
        }
        for key, value in computed.items():
            if one := self.paper.about.text.get(key):
                room = ABOUT_TOLERANCE * one.published
                yield _judged(
                    one.item, one.unit, "predicted", one.published, value, room, one.likely_cause
                )


def _judged(
    item: str, unit: str, role: Role, published: float, computed: float, room: float, cause: str
) -> Comparison:
    row = Comparison(STUDY, item, unit, role, "agrees", "", float(published), float(computed))
    return row if abs(computed - published) <= room else replace(row, status="differs", note=cause)
