"""The indicators of a time series, for the whole of it or a part, with how much is known."""

from heatcost.economics.indicators.criteria import Criteria
from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.indicators.technical import technical_indicators
from heatcost.io.series.time_series import TimeSeries

WHOLE_PERIOD = "all"


def flows_of(series: TimeSeries, period: str = WHOLE_PERIOD) -> Flows:
    """Take the flows of `all` or of a month such as `2024-06`, without gaps across its bounds."""
    steps = slice(0, len(series.hours)) if period == WHOLE_PERIOD else series.months[period]
    hours, values = series.hours[steps], {role: one[steps] for role, one in series.values.items()}
    bridged = {role: power.during(steps) for role, power in series.bridged.items()}
    return Flows(hours, values, bridged=bridged)


def monitored_indicators(flows: Flows, criteria: Criteria) -> list[Indicator]:
    """Calculate the technical indicators, the period's length and the share that is known."""
    hours = float(flows.hours.sum())

    def share(kpi: str, *roles: str) -> Indicator:
        return Indicator(kpi, float(flows.hours[flows.is_known(roles)].sum()) / hours, "-")

    return [
        *technical_indicators(flows, criteria),
        Indicator("period_hours", hours, "h"),
        share("coverage", *flows.series),
        *(share(f"{role}_coverage", role) for role in flows.series),
    ]
