"""The plate exchanger in which the waste water first warms the tap water, and the pumps.

The paper took both effectiveness and pressure drop from a maker's program and prints neither.
Here each has its physical shape, and one factor that is calibrated.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from heatcost.arrays import Floats
from heatcost.studies.booster.heat_pump import Values

WATER_KWH_PER_KG_K = 4.18 / 3600
WATER_KG_PER_M3 = 1000
PUMP_EFFICIENCY = 0.3
# Assumptions: turbulent flow, with the film coefficient and the pressure drop as these powers of
# the flow in a channel.
FILM_EXPONENT = 0.7
DROP_EXPONENT = 1.8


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
    """A plate exchanger. Flows are in kg/h, and zero plates means no exchanger.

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
