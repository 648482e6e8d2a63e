"""Every technical indicator that a site's flows allow.

Each is formed over the steps where all of its terms are known, and says so if those are not all.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatcost.economics.indicators import load_matching, performance
from heatcost.economics.indicators.criteria import Criteria
from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.indicator import Indicator
from heatcost.io.series.roles import GRID, HEAT_PUMP

HEAT = ("space_heating", "dhw")
SYSTEM_ELECTRICITY = ("heating_electricity", "cooling_electricity")
TOTALS = ("pv", "load", *GRID, *SYSTEM_ELECTRICITY, *HEAT, "cooling", *HEAT_PUMP)
# Longer steps average out much of the mismatch between supply and load.
LONGEST_FINE_STEP_HOURS = 1.01
MOST_NETTED_SHARE = 0.01


@dataclass(frozen=True)
class Formula:
    """Some indicators as a function of the flows of `roles`, in which nothing is unknown.

    A formula of `totals` alone also takes in what meters counted across gaps.
    """

    roles: Sequence[str]
    function: Callable[[Flows], Indicator | list[Indicator]]
    totals: bool = True

    def of(self, flows: Flows) -> list[Indicator]:
        """The indicators, with a note of what they lack."""
        if not self.roles:
            return _listed(self.function(flows))
        used = (flows.where_summable if self.totals else flows.where_known)(self.roles)
        if not len(used.hours):
            # A step of nothing lets the function name its indicators.
            blank = self.function(Flows.regular(1, **{role: [0] for role in self.roles}))
            reason = f"no step has a value for {' and '.join(self.roles)}"
            return [Indicator.undefined(one.kpi, one.unit, reason) for one in _listed(blank)]
        notes = []
        if derived := [role for role in self.roles if role in flows.derived]:
            notes.append(f"{' and '.join(derived)} from the balance")
        if len(used.hours) < len(flows.hours) or used.restart_hours:
            # Rounded down, so that a gap never reads as 100 %.
            hours = used.hours.sum() - used.restart_hours
            per_mille = math.floor(1000 * hours / flows.hours.sum() + 1e-9)
            notes.append(f"over {per_mille / 10:g} % of the time")
        if flows.bridged and len(used.hours) > flows.is_known(self.roles).sum():
            notes.append("with what the meters counted across gaps")
        return [noted(one, *notes) for one in _listed(self.function(used))]


def technical_indicators(flows: Flows, criteria: Criteria | None = None) -> list[Indicator]:
    """The total of each flow, and then the indicators of TRI-HP D1.2 whose terms are there."""
    flows, criteria = flows.balanced(), criteria or Criteria()
    formulas = [*_totals(flows), *_thermal(flows, criteria), *_electric(flows, criteria)]
    return [indicator for formula in formulas for indicator in formula.of(flows)]


def noted(indicator: Indicator, *notes: str) -> Indicator:
    return replace(indicator, note="; ".join(filter(None, [indicator.note, *notes])))


def _listed(found: Indicator | list[Indicator]) -> list[Indicator]:
    return found if isinstance(found, list) else [found]


def _totals(flows: Flows) -> Iterator[Formula]:
    def total(name: str) -> Callable[[Flows], Indicator]:
        return lambda known: Indicator(f"{name}_kwh", known.kwh(*known.series), "kWh")

    def battery(known: Flows) -> list[Indicator]:
        return [
            Indicator(
                f"battery_{way}_kwh", load_matching.energy_kwh(known.hours, kw.clip(min=0)), "kWh"
            )
            for way, kw in (("charge", known["battery"]), ("discharge", -known["battery"]))
        ]

    for role in flows.among(*TOTALS):
        yield Formula([role], total(role))
    if electricity := flows.among(*SYSTEM_ELECTRICITY):
        yield Formula(electricity, total("electricity"))
    if flows.has("battery"):
        yield Formula(["battery"], battery, totals=False)


def _thermal(flows: Flows, criteria: Criteria) -> Iterator[Formula]:
    heat = flows.among(*HEAT)

    def heating(known: Flows) -> Indicator:
        spf = performance.spf_heating(known.kwh(*HEAT), known.kwh("heating_electricity"))
        return noted(spf, f"of {heat[0]} alone" if len(heat) == 1 else "")

    def heat_pump(known: Flows) -> list[Indicator]:
        heat_kwh, electricity_kwh = map(known.kwh, HEAT_PUMP)
        spf = performance.spf_heat_pump(heat_kwh, electricity_kwh)
        return [spf, performance.renewable_energy(heat_kwh, spf, criteria.power_system_efficiency)]

    def without_heat_pump(_: Flows) -> Indicator:
        reason = f"it needs the heat pump's own flows, {' and '.join(HEAT_PUMP)}"
        return Indicator.undefined("renewable_energy_kwh", "kWh", reason)

    def cooling(known: Flows) -> Indicator:
        return performance.spf_cooling(known.kwh("cooling"), known.kwh("cooling_electricity"))

    def overall(known: Flows) -> Indicator:
        return performance.spf_global(known.kwh(*HEAT, "cooling"), known.kwh(*SYSTEM_ELECTRICITY))

    complete: list[str] = []
    if heat and flows.has("heating_electricity"):
        complete += [*heat, "heating_electricity"]
        yield Formula([*heat, "heating_electricity"], heating)
    if flows.has(*HEAT_PUMP):
        yield Formula(HEAT_PUMP, heat_pump)
    elif complete:
        yield Formula([], without_heat_pump)
    if flows.has("cooling", "cooling_electricity"):
        complete += ["cooling", "cooling_electricity"]
        yield Formula(["cooling", "cooling_electricity"], cooling)
    # A demand without its electricity, or the reverse, would distort the global factor.
    if complete and len(complete) == len(flows.among(*HEAT, "cooling", *SYSTEM_ELECTRICITY)):
        yield Formula(complete, overall)


def _electric(flows: Flows, criteria: Criteria) -> Iterator[Formula]:
    def of_totals(function: Callable[..., Indicator]) -> Callable[[Flows], Indicator]:
        return lambda known: function(*map(known.kwh, known.series))

    def cover(known: Flows) -> list[Indicator]:
        terms = (known.hours, known["pv"], known["load"], known.series.get("battery", 0.0))
        factors = [
            load_matching.load_cover_factor(*terms),
            load_matching.supply_cover_factor(*terms),
        ]
        caveat = "too high, as the site both imports and exports within steps"
        is_netted = _nets_out(flows)
        return [
            noted(one, caveat) if is_netted and one.is_defined else one
            for one in _of_fine_steps(factors, known)
        ]

    def interaction(known: Flows) -> list[Indicator]:
        net_kw = known["grid_export"] - known["grid_import"]
        found = load_matching.grid_interaction(known.hours, net_kw, criteria.balanced_within_kw)
        return _of_fine_steps(found, known)

    def flexibility(known: Flows) -> Indicator:
        low, high = criteria.low_price, criteria.high_price
        thresholds = None if low is None or high is None else (low, high)
        use_kw = np.sum([known[role] for role in use], axis=0)
        factor = load_matching.flexibility_factor(known.hours, use_kw, known["price"], thresholds)
        return noted(factor, f"of {' and '.join(use)}")

    use = flows.among(*SYSTEM_ELECTRICITY) or flows.among("load", "grid_import")[:1]
    formulas: list[Formula] = [
        Formula(["grid_import", "load"], of_totals(performance.grid_purchase_ratio)),
        Formula(["pv", "load"], of_totals(performance.pv_generation_ratio)),
        Formula(["pv", "load", *flows.among("battery")], cover, totals=False),
        Formula(["grid_export", "grid_import"], of_totals(performance.net_exported_energy)),
        Formula(GRID, interaction, totals=False),
    ]
    # Without a battery, a balance that was closed by deriving a flow gives 1 whatever the data.
    if not flows.derived or flows.has("battery"):
        factor = of_totals(performance.electrical_performance_factor)
        formulas.insert(0, Formula(["load", "pv", *GRID], factor))
    if use:
        formulas.append(Formula([*use, "price"], flexibility, totals=False))
    return (formula for formula in formulas if flows.has(*formula.roles))


def _nets_out(flows: Flows) -> bool:
    """Whether the grid's meters show a mismatch that the steps' means hide."""
    if not flows.has(*GRID):
        return False
    known = flows.where_known([*GRID, "load"])
    both_kw = np.minimum(known["grid_import"], known["grid_export"])
    return load_matching.energy_kwh(known.hours, both_kw) > MOST_NETTED_SHARE * known.kwh("load")


def _of_fine_steps(indicators: list[Indicator], known: Flows) -> list[Indicator]:
    step_hours = float(np.median(known.hours))
    if step_hours <= LONGEST_FINE_STEP_HOURS:
        return indicators
    caveat = f"steps of {step_hours:.3g} h hide what happens within them"
    return [noted(one, caveat) for one in indicators]
