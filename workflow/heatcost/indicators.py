"""The indicators of TRI-HP D1.2, for use from Python. docs/indicators.md explains them."""

from heatcost.economics.cash_flows import CashFlows, equipment, yearly
from heatcost.economics.discounting import capital_recovery_factor
from heatcost.economics.indicators.criteria import Criteria
from heatcost.economics.indicators.environment import primary_energy, renewable_energy_ratios, tewi
from heatcost.economics.indicators.factors import GasCharge, GridFactors, gas_charge, grid_factors
from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.indicators.load_matching import duration_curve
from heatcost.economics.indicators.money import (
    annuity,
    appraise,
    cost_of_energy,
    dynamic_payback,
    irr,
    net_present_cost,
    net_present_cost_per_kwh,
    npv,
    roi,
)
from heatcost.economics.indicators.performance import cop, eer
from heatcost.economics.indicators.technical import technical_indicators
from heatcost.messages import InputError
from heatcost.systems.seasonal.bin_method import IdlePower, PartLoad, scop, seer

__all__ = [
    "CashFlows",
    "Criteria",
    "Flows",
    "GasCharge",
    "GridFactors",
    "IdlePower",
    "Indicator",
    "InputError",
    "PartLoad",
    "annuity",
    "appraise",
    "capital_recovery_factor",
    "cop",
    "cost_of_energy",
    "duration_curve",
    "dynamic_payback",
    "eer",
    "equipment",
    "gas_charge",
    "grid_factors",
    "irr",
    "net_present_cost",
    "net_present_cost_per_kwh",
    "npv",
    "primary_energy",
    "renewable_energy_ratios",
    "roi",
    "scop",
    "seer",
    "technical_indicators",
    "tewi",
    "yearly",
]
