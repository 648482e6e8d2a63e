"""A priced and simulated scenario, its one table of cash flows, and its D1.2 indicators."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import isclose
from typing import NamedTuple, Self

from heatcost.economics.cash_flows import CashFlows, equipment, yearly
from heatcost.economics.indicators import environment, money
from heatcost.economics.indicators.factors import gas_charge, grid_factors
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.pricing.bill import Bill, bill_of
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import PricedScenario

# These need an income, which a heating system has only as the cost of the one that it replaces.
OF_A_CHOICE = ("npv", "irr", "dynamic_payback", "roi")
# The category of cash flows of each flow across the meter.
METERED = {"import": "energy", "export": "export"}
LOAD_TOLERANCE = 0.02


class YearlyEnergy(NamedTuple):
    """In kWh.

    Attributes
    ----------
    billed : what costs or earns the mean price, so the import is weighted by the tariff's shape.
    delivered : all that the money pays for: heat, cold and household electricity.
    """

    imported: float
    exported: float
    billed: dict[str, float]
    pv: float
    ambient_heat: float
    delivered: float

    @classmethod
    def of(cls, run: Mapping[str, float]) -> Self:
        """From a run's indicators. A system with no meter of its own imports what it uses."""
        heat = run["space_heating_kwh"] + run["dhw_kwh"]
        imported = run.get("grid_import_kwh", run["electricity_kwh"])
        exported = run.get("grid_export_kwh", 0)
        captured = run.get("ambient_heat_kwh", max(0, heat - run["electricity_kwh"]))
        return cls(
            imported=imported,
            exported=exported,
            billed={"import": run.get("price_weighted_import_kwh", imported), "export": exported},
            pv=run.get("pv_kwh", 0),
            ambient_heat=captured + run.get("solar_heat_kwh", 0),
            delivered=heat + run.get("cooling_kwh", 0) + run.get("household_kwh", 0),
        )


@dataclass(frozen=True)
class Appraisal:
    bill: Bill
    energy: YearlyEnergy
    market: Market

    @classmethod
    def of(cls, scenario: PricedScenario, run: Mapping[str, float], market: Market) -> Self:
        return cls(bill_of(scenario, market), YearlyEnergy.of(run), market)

    @property
    def name(self) -> str:
        return self.bill.scenario.name

    @property
    def country(self) -> str:
        return self.bill.scenario.pricing.country

    @property
    def rate(self) -> float:
        return self.market.economics.rate("discount_rate").value

    @property
    def billed_kwh(self) -> dict[str, float]:
        """Only the flows that there are, so that no price is asked for the others."""
        return {flow: kwh for flow, kwh in self.energy.billed.items() if kwh}

    @cached_property
    def flows(self) -> CashFlows:
        economics, years = self.market.economics, self.market.settings.years
        escalation = economics.rate("energy_escalation").value
        table = yearly("energy", 0, years=years)
        for flow, kwh in self.billed_kwh.items():
            amount = kwh * economics.price_per_kwh(self.country, flow).value
            table += yearly(METERED[flow], amount, years=years, escalation=escalation)
        for one in self.bill.purchases:
            if one.is_yearly:
                table += yearly("maintenance", one.cost, years=years)
                continue
            life, upkeep = (part.value for part in economics.life(one.item.component))
            table += equipment(one.cost, lifetime_years=life, years=years, maintenance_share=upkeep)
        return table

    def money_indicators(self) -> list[Indicator]:
        currency, delivered_kwh = self.market.currency, self.energy.delivered
        found = money.appraise(self.flows, self.rate, yearly_kwh=delivered_kwh, currency=currency)
        # Disposal has no data, and the present investment is the investment.
        left_out = (*OF_A_CHOICE, "present_cost_disposal", "present_cost_investment")
        investment = Indicator(f"investment_{currency.lower()}", self.bill.investment, currency)
        return [investment, *(one for one in found if one.kpi not in left_out)]

    def indicators_against(self, reference: Self) -> list[Indicator]:
        """Those of choosing this system in the place of another."""
        about = [f"against {reference.name}", self.unlike_loads(reference)]
        flows = self.flows - reference.flows
        return [
            replace(one, note="; ".join(filter(None, [*about, one.note])))
            for one in money.appraise(flows, self.rate, currency=self.market.currency)
            if one.kpi in OF_A_CHOICE
        ]

    def environmental_indicators(self) -> list[Indicator]:
        scenario, folder, energy = self.bill.scenario, self.market.reference, self.energy
        grid, filling = grid_factors(self.country, folder), scenario.pricing.refrigerant
        imported, exported = energy.imported, energy.exported
        whole, direct, indirect = environment.tewi(
            [gas_charge(scenario.gas, scenario.charge_kg, filling.use, folder)] if filling else [],
            years=self.market.settings.years,
            yearly_import_kwh=imported,
            yearly_export_kwh=exported,
            grid=grid,
        )
        if not filling:
            reason = "pricing.refrigerant is not stated"
            whole, direct = (Indicator.undefined(x.kpi, x.unit, reason) for x in (whole, direct))
        return [
            *(whole, direct, indirect),
            *environment.primary_energy(import_kwh=imported, export_kwh=exported, grid=grid),
            *environment.renewable_energy_ratios(
                import_kwh=imported,
                export_kwh=exported,
                pv_kwh=energy.pv,
                ambient_heat_kwh=energy.ambient_heat,
                grid=grid,
            ),
        ]

    def unlike_loads(self, other: Self) -> str:
        """A caveat, if the two do not deliver the same."""
        own, others = self.energy.delivered, other.energy.delivered
        if isclose(own, others, rel_tol=LOAD_TOLERANCE):
            return ""
        return f"the two deliver {own:,.0f} and {others:,.0f} kWh a year, so they are not alike"


class PointValues(NamedTuple):
    """In the study's money, and in kg CO2e. TEWI is NaN without a `pricing.refrigerant`."""

    investment: float
    net_present_cost: float
    tewi_kg: float


def point_values(scenario: PricedScenario, run: Mapping[str, float], market: Market) -> PointValues:
    """Those of `scenarios.csv`, from the values of a run's indicators by their names."""
    one = Appraisal.of(scenario, run, market)
    present_cost = float(money.net_present_cost(one.flows, one.rate))
    return PointValues(one.bill.investment, present_cost, one.environmental_indicators()[0].value)
