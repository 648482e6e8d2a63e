"""Environmental indicators of an all-electric system: D1.2, Equations 21 to 25."""

from collections.abc import Sequence

from heatcost.economics.indicators.factors import GasCharge, GridFactors
from heatcost.economics.indicators.indicator import Indicator
from heatcost.messages import InputError

CO2 = "kg CO2e"


def tewi(
    charges: Sequence[GasCharge],
    *,
    years: float,
    yearly_import_kwh: float,
    yearly_export_kwh: float = 0,
    grid: GridFactors,
) -> list[Indicator]:
    """Calculate the total equivalent warming impact, TEWI (D1.2, Equations 21 and 22).

    Parameters
    ----------
    charges : The refrigerant, and any gases in the insulation. Leaks are topped up, so the whole
        charge is there at the end.
    years : Years of service.
    yearly_import_kwh, yearly_export_kwh : Electricity bought and fed in each year [kWh].
    grid : The grid's emission factor.

    Returns
    -------
    The total, its direct and its indirect part [kg CO2e]. The last is negative for a net exporter.
    """
    _refuse_negative(
        years=years, yearly_import_kwh=yearly_import_kwh, yearly_export_kwh=yearly_export_kwh
    )
    direct = sum(
        gas.gwp * gas.mass_kg * (gas.yearly_leak_share * years + 1 - gas.recovered_share)
        for gas in charges
    )
    indirect = years * (yearly_import_kwh - yearly_export_kwh) * grid.co2_kg_per_kwh
    return [
        Indicator("tewi_kg", float(direct + indirect), CO2),
        Indicator("tewi_direct_kg", float(direct), CO2),
        Indicator("tewi_indirect_kg", float(indirect), CO2),
    ]


def primary_energy(
    *,
    import_kwh: float,
    export_kwh: float = 0,
    grid: GridFactors,
    exported: GridFactors | None = None,
) -> list[Indicator]:
    """Calculate the primary energy of the exchange with the grid (D1.2, Equations 23 and 24).

    Parameters
    ----------
    import_kwh, export_kwh : Electricity bought from the grid and fed into it [kWh].
    grid : The grid's primary energy factors.
    exported : The factors with which export is credited, if they differ from the grid's.

    Returns
    -------
    The non-renewable and the total primary energy [kWh].
    """
    _refuse_negative(import_kwh=import_kwh, export_kwh=export_kwh)
    credit = exported or grid
    nonrenewable = import_kwh * grid.nonrenewable - export_kwh * credit.nonrenewable
    total = import_kwh * grid.total - export_kwh * credit.total
    return [
        Indicator("primary_energy_nonrenewable_kwh", float(nonrenewable), "kWh"),
        Indicator("primary_energy_total_kwh", float(total), "kWh"),
    ]


def renewable_energy_ratios(
    *,
    import_kwh: float,
    export_kwh: float = 0,
    pv_kwh: float = 0,
    ambient_heat_kwh: float = 0,
    grid: GridFactors,
    exported: GridFactors | None = None,
) -> list[Indicator]:
    """Calculate the renewable share of the primary energy (D1.2, Equation 25).

    Parameters
    ----------
    import_kwh, export_kwh : Electricity bought from the grid and fed into it [kWh].
    pv_kwh : Electricity generated on site [kWh], with a primary energy factor of one.
    ambient_heat_kwh : Heat captured by heat pumps and collectors [kWh], also with a factor of one.
    grid : The grid's primary energy factors.
    exported : The factors with which export is credited, if they differ from the grid's.

    Returns
    -------
    The on-site and the distant ratio [-], which are steps A and B of ISO 52000-1. The first counts
    only the energy used in the building. The second credits export, and may exceed one.
    """
    _refuse_negative(
        import_kwh=import_kwh,
        export_kwh=export_kwh,
        pv_kwh=pv_kwh,
        ambient_heat_kwh=ambient_heat_kwh,
    )
    credit, captured = exported or grid, pv_kwh + ambient_heat_kwh
    renewable = captured + import_kwh * grid.renewable
    total = captured + import_kwh * grid.total
    onsite, distant = "renewable_energy_ratio_onsite", "renewable_energy_ratio_distant"
    if export_kwh > pv_kwh:
        reason = "more was exported than PV generated, so the export's origin is unknown"
        return [Indicator.undefined(name, "-", reason) for name in (onsite, distant)]
    return [
        Indicator.ratio(onsite, renewable - export_kwh, total - export_kwh, "no energy was used"),
        Indicator.ratio(
            distant,
            renewable - export_kwh * credit.renewable,
            total - export_kwh * credit.total,
            "export offsets all primary energy used" if export_kwh else "no energy was used",
        ),
    ]


def _refuse_negative(**amounts: float) -> None:
    for name, amount in amounts.items():
        if not 0 <= amount < float("inf"):
            raise InputError(f"{name} must be a number of zero or more, not {amount:g}")
