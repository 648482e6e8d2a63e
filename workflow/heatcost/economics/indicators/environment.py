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
    """Total equivalent warming impact over `years` of service, with its two parts (21, 22).

    `charges` are the refrigerant and any gases in the insulation. Leaks are topped up, so the
    whole charge is there at the end. A net exporter has a negative indirect part.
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
    """Non-renewable (23) and total (24) primary energy of the exchange with the grid.

    Export is credited with the grid's own factors, unless `exported` gives others.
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
    """Renewable over total primary energy (25). PV and ambient heat have a factor of one.

    `ambient_heat_kwh` is what heat pumps and collectors capture. The on-site ratio counts only
    energy used in the building, so export just leaves it. The distant ratio credits export with
    what it spares the grid, and may exceed one. These are steps A and B of ISO 52000-1.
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
