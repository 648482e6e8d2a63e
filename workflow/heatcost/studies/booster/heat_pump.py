"""The reference propane heat pump at 60 °C, by the correlations of Hervás-Blasco et al. 2017.

Temperatures are in °C; the equations themselves take kelvin.
"""

from typing import TypeVar

from heatcost.arrays import Floats

Values = TypeVar("Values", float, Floats)

KELVIN = 273.15
NOMINAL_KW = 42.631


def evaporating_c(inlet_c: Values, outlet_c: Values) -> Values:
    """Calculate the refrigerant's temperature from the water's in the evaporator (Eq. 8)."""
    inlet, outlet = inlet_c + KELVIN, outlet_c + KELVIN
    linear = -201.603822 - 17.3859437 * inlet + 19.9534897 * outlet
    quadratic = -0.13609611 * inlet**2 - 0.20473267 * outlet**2 + 0.33769076 * inlet * outlet
    return linear + quadratic - KELVIN


def cop(condenser_inlet_c: Values, evaporating_c: Values) -> Values:
    """Calculate the heat output over the compressor's power [-] (Eq. 7)."""
    sink, source = condenser_inlet_c + KELVIN, evaporating_c + KELVIN
    return -94.5966685 + 0.22736625 * sink + 0.39666425 * source - 0.00095157 * sink * source


def output_kw(condenser_inlet_c: Values, evaporating_c: Values) -> Values:
    """Calculate the heat output of the reference unit (Eq. 9)."""
    sink, source = condenser_inlet_c + KELVIN, evaporating_c + KELVIN
    return -837.342696 + 1.79739626 * sink + 3.38242539 * source - 0.00725288 * sink * source


def evaporator_drop_mbar(flow_kg_per_h: Values) -> Values:
    """Calculate the water's pressure drop in the reference unit's evaporator (Eq. 14)."""
    return 2e-6 * flow_kg_per_h**2 + 4.1e-3 * flow_kg_per_h + 19.962


def condenser_drop_mbar(flow_kg_per_h: Values) -> Values:
    """Calculate the water's pressure drop in the reference unit's condenser (Eq. 15)."""
    return 1e-5 * flow_kg_per_h**2 + 2.9e-3 * flow_kg_per_h + 32.149
