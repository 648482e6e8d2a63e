"""The coefficients that the paper leaves out, each by least squares on its tables."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from statsmodels.regression.linear_model import OLS

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel
from heatcost.studies.booster import BASE_CASE, heat_pump
from heatcost.studies.booster.paper import Paper
from heatcost.studies.booster.plant import WATER_KWH_PER_KG_K, Exchanger
from heatcost.studies.booster.profitability import Costs, Designs, PartCost, annuity_factor

LINE_NAME = "the paper's line"


def printed_design(paper: Paper, name: str) -> dict[str, float]:
    """Work out what follows from a row of the paper's tables by the paper's own equations."""
    row, case = paper.results[name], paper.inputs_of(name)
    condenser_c, flow = row["condenser_inlet_c"], row["hot_water_kg_per_h"]
    evaporating_c = heat_pump.evaporating_c(row["evaporator_inlet_c"], row["evaporator_outlet_c"])
    heat_kw = flow * WATER_KWH_PER_KG_K * (case.hot_water_c - case.tap_water_c)
    heat_pump_kw = flow * WATER_KWH_PER_KG_K * (case.hot_water_c - condenser_c)
    units = heat_pump_kw / heat_pump.output_kw(condenser_c, evaporating_c)
    compressor_kw = heat_pump_kw / heat_pump.cop(condenser_c, evaporating_c)
    return {
        "plates": row["plates"],
        "tap_flow": flow,
        "waste_flow": case.waste_water_kg_per_h,
        "effectiveness": (condenser_c - case.tap_water_c) / (case.waste_water_c - case.tap_water_c),
        "nominal_kw": units * heat_pump.NOMINAL_KW,
        "heat_kw": heat_kw,
        "pumps_kw": heat_kw / row["cop_total"] - compressor_kw,
        "investment_eur": row["annual_cost_eur"] / annuity_factor(case) / case.investment_factor,
    }


@dataclass(frozen=True)
class Calibration:
    """The fitted exchanger, and the fitted `costs` in euros of `price_year` without VAT."""

    exchanger: Exchanger
    costs: Costs
    price_year: int


def calibrate(paper: Paper) -> Calibration:
    """Fit the exchanger's two factors and the two prices to the rows in `calibrate_on`."""
    designs = [printed_design(paper, name) for name in paper.about.calibrate_on]
    points = {key: np.array([one[key] for one in designs]) for key in designs[0]}
    prices = paper.inputs_of(BASE_CASE).prices
    costs = Costs(*(part.scaled(1 / prices.vat_factor) for part in _fit_investment(points)))
    return Calibration(Exchanger(_fit_film(points), _fit_drop(points)), costs, prices.year)


def _fit_film(points: Designs) -> float:
    plates_and_flows = points["plates"], points["tap_flow"], points["waste_flow"]

    def misses(factor: Floats) -> Floats:
        exchanger = Exchanger(film_factor=factor[0], drop_factor=0)
        return exchanger.tap_effectiveness(*plates_and_flows) - points["effectiveness"]

    return float(least_squares(misses, x0=0.01, bounds=(0, np.inf), x_scale=0.01).x[0])


def _fit_drop(points: Designs) -> float:
    """Fit the part of the pumps' power that falls with the plates, which is the exchanger's.

    The constant stands for the heat pump's own pumps, which the model takes from Eq. 14 to 16.
    """
    unit = Exchanger(film_factor=0, drop_factor=1)
    shape = unit.pumps_kw(points["plates"], points["tap_flow"], points["waste_flow"])
    drop_factor, _ = np.polyfit(shape, points["pumps_kw"], 1)
    return float(drop_factor)


def _fit_investment(points: Designs) -> list[PartCost]:
    """Fit a price per nominal kW and one per plate, for the missing Equations 26 and 27."""
    sizes = {("heat_pump", "kW"): points["nominal_kw"], ("exchanger", "plates"): points["plates"]}
    fit = OLS(points["investment_eur"], np.column_stack(list(sizes.values()))).fit()
    parts = []
    for ((part, unit), size), price, error in zip(sizes.items(), fit.params, fit.bse, strict=True):
        line = CostModel(
            form="per_unit",
            coefficients=np.array([price]),
            covariance=np.array([[error**2]]),
            size_min=float(size[size > 0].min()),
            size_max=float(size.max()),
            degrees_of_freedom=float(fit.df_resid),
        )
        parts.append(PartCost(part, LINE_NAME, unit, (line,)))
    return parts
