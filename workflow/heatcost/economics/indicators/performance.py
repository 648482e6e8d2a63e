"""Technical indicators of totals. Equation numbers are those of TRI-HP D1.2."""

from heatcost.economics.indicators.indicator import Indicator

NO_LOAD = "no electricity was used"
# Directive (EU) 2018/2001, Annex VII: heat must exceed the primary energy spent by this factor.
LEAST_HEAT_PER_PRIMARY_ENERGY = 1.15


def spf_heating(heat_kwh: float, electricity_kwh: float) -> Indicator:
    """Space heating and hot water over the system's electricity for them (equation 1)."""
    reason = "no electricity was used for heating"
    return Indicator.ratio("spf_heating", heat_kwh, electricity_kwh, reason)


def spf_cooling(cooling_kwh: float, electricity_kwh: float) -> Indicator:
    """Space cooling over the system's electricity for it (equation 2)."""
    reason = "no electricity was used for cooling"
    return Indicator.ratio("spf_cooling", cooling_kwh, electricity_kwh, reason)


def spf_global(heat_and_cooling_kwh: float, electricity_kwh: float) -> Indicator:
    """All three demands over the system's electricity, without the household's (equation 3)."""
    reason = "no electricity was used for heating or cooling"
    return Indicator.ratio("spf_global", heat_and_cooling_kwh, electricity_kwh, reason)


def spf_heat_pump(heat_kwh: float, electricity_kwh: float) -> Indicator:
    """The heat pump's own heat over its own electricity for heating: the SPF of equation 15."""
    reason = "the heat pump used no electricity for heating"
    return Indicator.ratio("spf_heat_pump", heat_kwh, electricity_kwh, reason)


def electrical_performance_factor(
    load_kwh: float, pv_kwh: float, import_kwh: float, export_kwh: float
) -> Indicator:
    """Electricity used by system and household over that which stayed on site (equation 4)."""
    supplied_kwh = pv_kwh + import_kwh - export_kwh
    reason = "PV and the grid left no electricity on site"
    return Indicator.ratio("electrical_performance_factor", load_kwh, supplied_kwh, reason)


def grid_purchase_ratio(import_kwh: float, load_kwh: float) -> Indicator:
    """Electricity bought over that used by system and household (equation 5)."""
    return Indicator.ratio("grid_purchase_ratio", import_kwh, load_kwh, NO_LOAD)


def pv_generation_ratio(pv_kwh: float, load_kwh: float) -> Indicator:
    """PV electricity over that used by system and household (equation 6)."""
    return Indicator.ratio("pv_generation_ratio", pv_kwh, load_kwh, NO_LOAD)


def net_exported_energy(export_kwh: float, import_kwh: float) -> Indicator:
    """Negative for a site that buys more than it sells (equation 9)."""
    return Indicator("net_exported_kwh", float(export_kwh - import_kwh), "kWh")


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
