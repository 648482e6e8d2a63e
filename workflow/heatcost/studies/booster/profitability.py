"""The yearly costs and savings of designs that replace heat from a gas boiler (Eq. 19 to 23)."""

from typing import NamedTuple

import numpy as np

from heatcost.arrays import Floats
from heatcost.economics.discounting import capital_recovery_factor
from heatcost.studies.booster.investment import Costs
from heatcost.studies.booster.plant import Operation, Plant
from heatcost.studies.booster.settings import Case


class Profitability(NamedTuple):
    """Amounts in euros of the case's year, with its taxes. What is never reached is NaN.

    Attributes
    ----------
    annual_cost_eur : The annuity of the investment.
    annual_saving_eur : The gas that is saved, less electricity and the extra maintenance.
    benefit_eur_per_kw : Saving less cost, over the heat in the waste water above 0 °C.
    payback_years : Without interest.
    break_even_hours : The yearly hours at which the benefit is zero.
    """

    investment_eur: Floats
    annual_cost_eur: Floats
    annual_saving_eur: Floats
    annual_benefit_eur: Floats
    benefit_eur_per_kw: Floats
    payback_years: Floats
    break_even_hours: Floats


def annuity_factor(case: Case) -> float:
    return float(capital_recovery_factor(case.interest_pct / 100, case.lifetime_years))


def hourly_saving_eur(case: Case, heat_kw: Floats, electricity_kw: Floats) -> Floats:
    """Calculate the cost of the gas that an hour of running saves, less that of its electricity."""
    prices = case.prices
    gas_eur = heat_kw / case.boiler_efficiency * prices.gas_eur_per_kwh
    electricity_eur = electricity_kw * prices.electricity_eur_per_kwh
    return (gas_eur - electricity_eur * (1 + prices.electricity_tax_pct / 100)) * prices.vat_factor


def annual_saving_eur(case: Case, hourly_eur: Floats) -> Floats:
    return hourly_eur * case.hours_per_year - case.prices.extra_maintenance_eur


def profitability_of(case: Case, plant: Plant, costs: Costs, operation: Operation) -> Profitability:
    """Calculate what each design costs and saves, from `costs` in euros of the case's year."""
    investment = costs.total(operation) * case.investment_factor * case.prices.vat_factor
    cost, maintenance = investment * annuity_factor(case), case.prices.extra_maintenance_eur
    hourly = hourly_saving_eur(case, operation.heat_kw, operation.electricity_kw)
    saving = annual_saving_eur(case, hourly)
    return Profitability(
        investment_eur=investment,
        annual_cost_eur=cost,
        annual_saving_eur=saving,
        annual_benefit_eur=saving - cost,
        benefit_eur_per_kw=(saving - cost) / plant.available_kw,
        payback_years=investment / _where_positive(saving),
        break_even_hours=np.maximum(cost + maintenance, 0) / _where_positive(hourly),
    )


def _where_positive(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)
