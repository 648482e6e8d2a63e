"""Technical indicators of totals. Equation numbers are those of TRI-HP D1.2."""

from heatcost.economics.indicators.indicator import Indicator

NO_LOAD = "no electricity was used"
# Directive (EU) 2018/2001, Annex VII: heat must exceed the primary energy spent by this factor.
LEAST_HEAT_PER_PRIMARY_ENERGY = 1.15


def spf_heating(heat_kwh: float, electricity_kwh: float) -> Indicator:
    """Space heating and hot water over the system's electricity for them (equation 1)."""
    reason = "no electricity was used for heating"
    return Indicator.ratio("spf_heating", heat_kwh, electricity_kwh, reason)


def cop(heating_kw: float, electric_kw: float) -> Indicator:
    """A unit's heating capacity over its effective power input (equation 11)."""
    return Indicator.ratio("cop", heating_kw, electric_kw, "the unit draws no power")


def eer(cooling_kw: float, electric_kw: float) -> Indicator:
    """A unit's cooling capacity over its effective power input (equation 12)."""
    return Indicator.ratio("eer", cooling_kw, electric_kw, "the unit draws no power")


def renewable_energy(heat_kwh: float, spf: Indicator, power_system_efficiency: float) -> Indicator:
    """The ambient heat that counts as renewable (equation 15).

    Parameters
    ----------
    heat_kwh : what the heat pump delivered, without solar heat or a back-up heater's.
    spf : the heat pump's own. It must be above 1.15 / `power_system_efficiency`.
    power_system_efficiency : gross electricity over the primary energy spent on it [-].
    """
    kpi, least_spf = "renewable_energy_kwh", LEAST_HEAT_PER_PRIMARY_ENERGY / power_system_efficiency
    if not spf.is_defined:
        return Indicator.undefined(kpi, "kWh", spf.note)
    if spf.value <= least_spf:
        reason = f"only an SPF above {least_spf:.4g} counts as renewable, and it is {spf.value:.4g}"
        return Indicator.undefined(kpi, "kWh", reason)
    return Indicator(kpi, float(heat_kwh * (1 - 1 / spf.value)), "kWh")
