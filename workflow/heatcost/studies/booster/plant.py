"""The steady state of plate exchanger and heat pump together, for whole arrays of designs.

The paper took the exchanger's effectiveness and pressure drop from a maker's program and prints
neither. Here each has its physical shape, and one factor that is calibrated.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from heatcost.arrays import Floats
from heatcost.studies.booster import heat_pump
from heatcost.studies.booster.heat_pump import Values
from heatcost.studies.booster.settings import HOT_WATER_C, Case

WATER_KWH_PER_KG_K = 4.18 / 3600
WATER_KG_PER_M3 = 1000
PUMP_EFFICIENCY = 0.3
# Assumptions: turbulent flow, with the film coefficient and the pressure drop as these powers of
# the flow in a channel.
FILM_EXPONENT = 0.7
DROP_EXPONENT = 1.8

MOST_ITERATIONS = 60
FLOW_TOLERANCE = 1e-9


def pump_kw(flow_kg_per_h: Values, drop_mbar: Values) -> Values:
    """Calculate the electric power that drives water against a pressure drop (Eq. 16)."""
    flow_m3_per_s, drop_kpa = flow_kg_per_h / 3600 / WATER_KG_PER_M3, drop_mbar / 10
    return flow_m3_per_s * drop_kpa / PUMP_EFFICIENCY


def counterflow_effectiveness(transfer_units: Floats, capacity_ratio: Floats) -> Floats:
    """Apply the effectiveness-NTU relation, in a form that also holds for equal flows."""
    gain = transfer_units * exprel(-transfer_units * (1 - capacity_ratio))
    return np.asarray(gain / (1 + capacity_ratio * gain))


@dataclass(frozen=True)
class Exchanger:
    """The exchanger that first warms the tap water. Flows are in kg/h; zero plates means none.

    Attributes
    ----------
    film_factor : One side's conductance [kW/K] is this × plates × (flow / plates) ** 0.7.
    drop_factor : One side's pressure drop [mbar] is this × (flow / plates) ** 1.8.
    """

    film_factor: float
    drop_factor: float

    def tap_effectiveness(self, plates: Floats, tap_flow: Floats, waste_flow: Floats) -> Floats:
        """Calculate the tap water's rise over the difference between the two inlets (Eq. 1)."""
        films_in_series = 1 / (tap_flow**-FILM_EXPONENT + waste_flow**-FILM_EXPONENT)
        conductance_kw_per_k = self.film_factor * plates ** (1 - FILM_EXPONENT) * films_in_series
        smaller, larger = np.minimum(tap_flow, waste_flow), np.maximum(tap_flow, waste_flow)
        transfer_units = conductance_kw_per_k / (smaller * WATER_KWH_PER_KG_K)
        return counterflow_effectiveness(transfer_units, smaller / larger) * smaller / tap_flow

    def pumps_kw(self, plates: Floats, tap_flow: Floats, waste_flow: Floats) -> Floats:
        """Calculate the electric power that drives the water through both sides."""
        channels = np.where(plates > 0, plates, np.inf)
        tap_kw, waste_kw = (
            pump_kw(flow, self.drop_factor * (flow / channels) ** DROP_EXPONENT)
            for flow in (tap_flow, waste_flow)
        )
        return tap_kw + waste_kw


class Operation(NamedTuple):
    """Arrays of one shape. Where the correlations give no possible state, results are NaN.

    Attributes
    ----------
    recovered_pct : the heat taken from the waste water, of what it holds above 0 °C.
    heat_pump_kw : the condenser's output.
    nominal_kw : the same unit's output at the paper's nominal point, by which it is priced.
    heat_kw, electricity_kw : of the whole plant, with its pumps.
    """

    plates: Floats
    recovered_pct: Floats
    heat_pump_kw: Floats
    nominal_kw: Floats
    exchanger_kw: Floats
    hot_water_kg_per_h: Floats
    condenser_inlet_c: Floats
    evaporator_inlet_c: Floats
    evaporator_outlet_c: Floats
    heat_kw: Floats
    electricity_kw: Floats
    cop_heat_pump: Floats
    cop_total: Floats


@dataclass(frozen=True)
class Plant:
    exchanger: Exchanger
    waste_water_kg_per_h: float
    waste_water_c: float
    tap_water_c: float

    @classmethod
    def of(cls, case: Case, exchanger: Exchanger) -> Self:
        return cls(exchanger, case.waste_water_kg_per_h, case.waste_water_c, case.tap_water_c)

    @property
    def available_kw(self) -> float:
        """The heat that the waste water gives if it is cooled to 0 °C (Eq. 24)."""
        return self.waste_water_kg_per_h * WATER_KWH_PER_KG_K * self.waste_water_c

    def operate(self, plates: ArrayLike, recovered_pct: ArrayLike) -> Operation:
        """Size the heat pump for each number of plates and share of heat recovered, and solve both.

        The hot water flow sets the heat pump's inlets, and they set the flow. Each depends only
        weakly on the other, so substitution converges in a few steps.
        """
        plates, recovered_pct = np.broadcast_arrays(plates, recovered_pct)
        recovered_kw = self.available_kw * recovered_pct / 100
        flow = recovered_kw / (WATER_KWH_PER_KG_K * (HOT_WATER_C - self.tap_water_c))
        for _ in range(MOST_ITERATIONS):
            state = self._state(plates, recovered_pct, flow)
            evaporator_kw = state.heat_pump_kw * (1 - 1 / state.cop_heat_pump)  # Eq. 11
            correction = recovered_kw / (state.exchanger_kw + evaporator_kw)
            if not (abs(correction - 1) > FLOW_TOLERANCE).any():
                break
            flow = flow * correction
        settled = abs(correction - 1) <= FLOW_TOLERANCE
        results = (np.where(settled, values, np.nan) for values in state[2:])
        return Operation(plates, recovered_pct, *results)

    def _state(self, plates: Floats, recovered_pct: Floats, flow: Floats) -> Operation:
        """Calculate the state at a hot water flow [kg/h] that may not yet balance the heat."""
        waste_flow = np.asarray(self.waste_water_kg_per_h)
        effectiveness = self.exchanger.tap_effectiveness(plates, flow, waste_flow)
        preheating_k = effectiveness * (self.waste_water_c - self.tap_water_c)
        condenser_inlet_c = self.tap_water_c + preheating_k  # Eq. 4
        inlet_c = self.waste_water_c - preheating_k * flow / waste_flow  # Eq. 3
        outlet_c = self.waste_water_c * (1 - recovered_pct / 100)

        evaporating_c = heat_pump.evaporating_c(inlet_c, outlet_c)
        cop = heat_pump.cop(condenser_inlet_c, evaporating_c)
        unit_kw = heat_pump.output_kw(condenser_inlet_c, evaporating_c)
        possible = (cop > 1) & (unit_kw > 0) & (evaporating_c < outlet_c)
        cop, unit_kw = np.where(possible, cop, np.nan), np.where(possible, unit_kw, np.nan)

        exchanger_kw = flow * WATER_KWH_PER_KG_K * (condenser_inlet_c - self.tap_water_c)
        heat_pump_kw = flow * WATER_KWH_PER_KG_K * (HOT_WATER_C - condenser_inlet_c)  # Eq. 10
        # A larger heat pump is so many reference units side by side, which share both flows.
        units = heat_pump_kw / unit_kw
        condenser_pump_kw = pump_kw(flow, heat_pump.condenser_drop_mbar(flow / units))
        pumps_kw = (
            condenser_pump_kw
            + pump_kw(waste_flow, heat_pump.evaporator_drop_mbar(waste_flow / units))
            + self.exchanger.pumps_kw(plates, flow, waste_flow)
        )
        heat_kw = exchanger_kw + heat_pump_kw + condenser_pump_kw  # Eq. 18
        electricity_kw = heat_pump_kw / cop + pumps_kw
        return Operation(
            plates=plates,
            recovered_pct=recovered_pct,
            heat_pump_kw=heat_pump_kw,
            nominal_kw=units * heat_pump.NOMINAL_KW,
            exchanger_kw=exchanger_kw,
            hot_water_kg_per_h=flow,
            condenser_inlet_c=condenser_inlet_c,
            evaporator_inlet_c=inlet_c,
            evaporator_outlet_c=outlet_c,
            heat_kw=heat_kw,
            electricity_kw=electricity_kw,
            cop_heat_pump=cop,
            cop_total=heat_kw / electricity_kw,  # Eq. 17
        )
