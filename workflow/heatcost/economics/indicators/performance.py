"""The performance factors of TRI-HP D1.2, and the renewable energy that follows from them."""

from heatcost.economics.indicators.indicator import Indicator

NO_LOAD = "no electricity was used"
# Directive (EU) 2018/2001, Annex VII: heat must exceed the primary energy spent by this factor.
LEAST_HEAT_PER_PRIMARY_ENERGY = 1.15


def spf_heating(heat_kwh: float, electricity_kwh: float) -> Indicator:
    """Divide space heating and hot water by the system's electricity for them (Equation 1)."""
    reason = "no electricity was used for heating"
    return Indicator.ratio("spf_heating", heat_kwh, electricity_kwh, reason)


def cop(heating_kw: float, electric_kw: float) -> Indicator:
    """Calculate a unit's coefficient of performance at one operating point (D1.2, Equation 11).

    Parameters
    ----------
    heating_kw : Heating capacity [kW].
    electric_kw : Effective power input [kW].

    Returns
    -------
    The COP [-], which is undefined without a power input.
    """
    return Indicator.ratio("cop", heating_kw, electric_kw, "the unit draws no power")


def eer(cooling_kw: float, electric_kw: float) -> Indicator:
    """Calculate a unit's energy efficiency ratio at one operating point (D1.2, Equation 12).

    Parameters
    ----------
    cooling_kw : Cooling capacity [kW].
    electric_kw : Effective power input [kW].

    Returns
    -------
    The EER [-], which is undefined without a power input.
    """
    return Indicator.ratio("eer", cooling_kw, electric_kw, "the unit draws no power")


def renewable_energy(heat_kwh: float, spf: Indicator, power_system_efficiency: float) -> Indicator:
    """Calculate the ambient heat that counts as renewable (Equation 15).

    The heat and the SPF are the heat pump's own, without solar heat or that of a back-up heater.
    `power_system_efficiency` is gross electricity over the primary energy spent on it [-].
    """
    kpi, least_spf = "renewable_energy_kwh", LEAST_HEAT_PER_PRIMARY_ENERGY / power_system_efficiency
    if not spf.is_defined:
        return Indicator.undefined(kpi, "kWh", spf.note)
    if spf.value <= least_spf:
        reason = f"only an SPF above {least_spf:.4g} counts as renewable, and it is {spf.value:.4g}"
        return Indicator.undefined(kpi, "kWh", reason)
    return Indicator(kpi, float(heat_kwh * (1 - 1 / spf.value)), "kWh")
