"""The environmental indicators of a monitored site."""

from collections.abc import Sequence

import numpy as np

from heatcost.economics.indicators import environment
from heatcost.economics.indicators.factors import GasCharge, GridFactors
from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.indicators.technical import HEAT, evaluate
from heatcost.economics.monitoring.periods import flows_of
from heatcost.io.series.roles import GRID
from heatcost.io.series.time_series import TimeSeries
from heatcost.io.weather.year import MONTH_DAYS

MONTH_HOURS = 24 * MONTH_DAYS
# An assumption: the share of a calendar month that must be known to stand for all of it.
LEAST_SHARE_OF_A_MONTH = 0.5


def exchange_roles(flows: Flows) -> list[str]:
    """Return the roles that give the whole exchange with the grid, or none if it is unknown."""
    flows = flows.balanced()
    if flows.has(*GRID):
        return list(GRID)
    return [] if flows.has("pv") else flows.among("grid_import")


def primary_energy_indicators(flows: Flows, grid: GridFactors) -> list[Indicator]:
    """Calculate primary energy and renewable energy ratios of flows that have `exchange_roles`."""
    flows, exchange = flows.balanced(), exchange_roles(flows)
    heat = flows.among(*HEAT) if flows.has("heating_electricity") else []
    captured = flows.among("pv") + ([*heat, "heating_electricity"] if heat else [])

    def primary(known: Flows) -> list[Indicator]:
        import_kwh, export_kwh = (_amount(known, role) for role in GRID)
        return environment.primary_energy(import_kwh=import_kwh, export_kwh=export_kwh, grid=grid)

    def ratios(known: Flows) -> list[Indicator]:
        found = environment.renewable_energy_ratios(
            import_kwh=_amount(known, "grid_import"),
            export_kwh=_amount(known, "grid_export"),
            pv_kwh=_amount(known, "pv"),
            ambient_heat_kwh=max(0, known.kwh(*HEAT) - known.kwh("heating_electricity")),
            grid=grid,
        )
        caveat = "" if heat else "without ambient heat, which is not measured"
        return [one.with_notes(caveat) for one in found]

    return evaluate(primary, flows, exchange) + evaluate(ratios, flows, exchange + captured)


def tewi_indicators(
    series: TimeSeries, grid: GridFactors, charges: Sequence[GasCharge], years: float
) -> list[Indicator]:
    """Calculate the TEWI over `years` of service.

    Its year is made of the mean power in each calendar month, so that no season outweighs another.
    """
    exchange = exchange_roles(flows_of(series))
    known_hours, kwh = np.zeros(12), np.zeros((12, 2))
    for month in series.months:
        known, at = flows_of(series, month).balanced().where_summable(exchange), int(month[-2:]) - 1
        known_hours[at] += known.hours.sum() - known.restart_hours
        kwh[at] += [_amount(known, role) for role in GRID]

    thin_months = int((known_hours < LEAST_SHARE_OF_A_MONTH * MONTH_HOURS).sum())
    yearly_kwh = (0.0, 0.0) if thin_months else (MONTH_HOURS / known_hours) @ kwh
    whole, direct, indirect = environment.tewi(
        charges,
        years=years,
        yearly_import_kwh=yearly_kwh[0],
        yearly_export_kwh=yearly_kwh[1],
        grid=grid,
    )
    if thin_months:
        reason = f"it needs a year, and {thin_months} of the 12 months are less than half known"
        whole, indirect = (
            Indicator.undefined(one.kpi, one.unit, reason) for one in (whole, indirect)
        )
    span = f"over {years:g} years"
    return [one.with_notes(span) if one.is_defined else one for one in (whole, direct, indirect)]


def _amount(known: Flows, role: str) -> float:
    """Sum a flow, but not below zero, as an inverter's stand-by can exceed a dark month's PV."""
    return max(0.0, known.kwh(role))
