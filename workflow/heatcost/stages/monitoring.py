"""Read the monitored sites, and work out their indicators."""

import numpy as np

from heatcost.economics.indicators.factors import gas_charge, grid_factors
from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.indicators.load_matching import duration_curve
from heatcost.economics.monitoring import footprint
from heatcost.economics.monitoring.periods import WHOLE_PERIOD, flows_of, monitored_indicators
from heatcost.economics.monitoring.plausibility import refuse_impossible
from heatcost.economics.monitoring.settings import Monitoring, Site
from heatcost.economics.monitoring.site_files import SiteFile, find_sites
from heatcost.economics.result_tables import MONITORED_SITES, MONITORING
from heatcost.io.result_table import ResultTable, Rows, Tables
from heatcost.io.series.roles import GRID
from heatcost.io.series.time_series import TimeSeries, read_series
from heatcost.quotes.result_tables import FILES, SET_ASIDE
from heatcost.stages.intake import accounted
from heatcost.workspace import layout

CURVE_POINTS = 400
# The account of a file lists these keys, if the config states them.
STATED_KEYS = ("unit", "timezone", "stamp", "step_minutes", "date_order")


def assess_sites(*, monitoring: Monitoring) -> Tables:
    """Give each site's indicators for its whole record and for each month."""
    sources, notices = find_sites(layout.MONITORING, monitoring)
    rows: dict[ResultTable, Rows] = {MONITORING: [], MONITORED_SITES: [], FILES: [], SET_ASIDE: []}
    for source in sources:
        of_site, own_notices = _assess(source)
        notices += own_notices
        for table in rows:
            rows[table] += of_site[table]
    return Tables(rows | accounted("Monitored sites", rows[FILES], rows[SET_ASIDE], notices))


def _assess(source: SiteFile) -> tuple[dict[ResultTable, Rows], list[str]]:
    """Give one site's rows of each table, and the notices on its file."""
    site = source.site
    series = read_series(source.path, site, source.file)
    refuse_impossible(series, site.lowest_spf, site.highest_spf)
    periods = {
        period: monitored_indicators(flows_of(series, period), site)
        for period in [WHOLE_PERIOD, *series.months]
    }
    notices, factor_sources = list(series.notices), []
    if site.grid_factors and footprint.exchange_roles(flows_of(series)):
        factor_sources = _add_footprint(periods, series, site, site.grid_factors)
    elif site.grid_factors:
        notices.append(
            f"{source.file}: there are no environmental indicators, as the columns do not give "
            "the whole exchange with the grid"
        )

    labels = {"site": source.name, "row_basis": site.row_basis}
    place, aside = {"file": series.file, "sheet": series.sheet}, series.set_aside
    read = series.rows_read
    counts = {"read": read, "used": read - len(aside), "set_aside": len(aside)}
    about = {"caveat": site.caveat, "public": site.public}
    details = {
        "extent": series.extent,
        "columns": series.columns,
        "is_named": bool(site.name),
        "factor_sources": factor_sources,
        "duration_curve": _sampled_curve(flows_of(series).balanced()),
    }
    stated = {key: value for key, value in site.stated().items() if key in STATED_KEYS}
    rows: dict[ResultTable, Rows] = {
        MONITORING: [
            labels | {"period": period} | vars(one) for period in periods for one in periods[period]
        ],
        MONITORED_SITES: [labels | place | about | details],
        FILES: [place | counts | about | {"stated": stated}],
        SET_ASIDE: [
            place | {"row": row, "quote_id": "", "reason": why} for row, why in aside.items()
        ],
    }
    return rows, notices


def _add_footprint(
    periods: dict[str, list[Indicator]], series: TimeSeries, site: Site, region: str
) -> list[str]:
    """Add primary energy and TEWI to the periods, and name the factors with their sources."""
    grid = grid_factors(region, layout.REFERENCE)
    charges = [gas_charge(one.gas, one.mass_kg, one.use, layout.REFERENCE) for one in site.gases]
    for period, indicators in periods.items():
        indicators += footprint.primary_energy_indicators(flows_of(series, period), grid)
    if site.service_years:
        periods[WHOLE_PERIOD] += footprint.tewi_indicators(
            series, grid, charges, site.service_years
        )
    return [
        f"Grid {grid.name}: for each kWh, {grid.nonrenewable:g} kWh of non-renewable and "
        f"{grid.total:g} kWh of total primary energy, and {grid.co2_kg_per_kwh:g} kg CO2e. "
        f"{grid.source}",
        *(
            f"{one.mass_kg:g} kg of {one.name}: GWP {one.gwp:g}, {100 * one.yearly_leak_share:g} % "
            f"leaks each year, {100 * one.recovered_share:g} % is recovered. {one.source}"
            for one in charges
        ),
    ]


def _sampled_curve(flows: Flows) -> dict[str, list[float]]:
    """Sample the duration curve of net export, more closely at its steep ends."""
    if not flows.has(*GRID) or not len((known := flows.where_known(GRID)).hours):
        return {}
    hours, power_kw = duration_curve(known.hours, known["grid_export"] - known["grid_import"])
    at_hours = hours[-1] * (1 - np.cos(np.linspace(0, np.pi, CURVE_POINTS))) / 2
    steps = np.searchsorted(hours, at_hours).clip(max=len(hours) - 1)
    return {"hours": at_hours.tolist(), "kw": power_kw[steps].tolist()}
