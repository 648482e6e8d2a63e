"""Refusing a monitored site whose flows physics rules out, as after a wrong unit."""

import numpy as np

from heatcost.economics.indicators.flows import Flows
from heatcost.economics.indicators.technical import HEAT
from heatcost.economics.monitoring.periods import flows_of
from heatcost.io.series.roles import HEAT_PUMP
from heatcost.io.series.settings import how_to_state
from heatcost.io.series.time_series import TimeSeries
from heatcost.messages import InputError, place, readable

# An assumption. Free cooling needs only a pump.
FREE_COOLING_FACTOR = 10


def refuse_impossible(series: TimeSeries, lowest_spf: float, highest_spf: float) -> None:
    """Refuse a series whose SPF is outside the limits, or whose derived load is negative."""
    flows = flows_of(series).balanced()
    pairs = [
        (flows.among(*HEAT), "heating_electricity", highest_spf),
        (flows.among(HEAT_PUMP[0]), HEAT_PUMP[1], highest_spf),
        (flows.among("cooling"), "cooling_electricity", FREE_COOLING_FACTOR * highest_spf),
    ]
    for outputs, electricity, highest in pairs:
        if not (outputs and flows.has(electricity)):
            continue
        known = flows.where_summable([*outputs, electricity])
        if not known.kwh(electricity) > 0:
            continue
        spf = known.kwh(*outputs) / known.kwh(electricity)
        cause = f"no heat pump has an SPF of {readable(spf)}"
        if spf > highest:
            option = how_to_state("--highest-spf", "highest_spf")
            advice = f". If solar heat or free cooling explains it, raise the limit: {option}"
            raise _refusal(series, [*outputs, electricity], cause, advice)
        if _is_below(lowest_spf, known, outputs, electricity):
            option = how_to_state("--lowest-spf 0", "lowest_spf")
            advice = f". If stand-by explains it, as in a summer, lift the limit: {option}"
            raise _refusal(series, [*outputs, electricity], cause, advice)
    if "load" in flows.derived and (kwh := flows.where_summable(["load"]).kwh("load")) < 0:
        cause = f"the balance leaves a load of {readable(kwh)} kWh, which is below zero"
        raise _refusal(series, flows.among("pv", "grid_import", "grid_export", "battery"), cause)


def _is_below(spf: float, known: Flows, outputs: list[str], electricity: str) -> bool:
    """Judge only the steps with output, as stand-by can lower an SPF without limit."""
    output_kw = np.sum([known[role] for role in outputs], axis=0)
    running_hours = known.hours * (output_kw > 0)
    return bool(running_hours @ (output_kw - spf * known[electricity]) < 0)


def _refusal(series: TimeSeries, roles: list[str], cause: str, advice: str = "") -> InputError:
    read = "; ".join(f"{role} is {series.columns[role]}" for role in roles)
    return InputError(
        f"{place(series.file, series.sheet)}: {cause}, so a unit is probably wrong ({read}). "
        f"State the right one: {how_to_state('--unit ROLE=UNIT', 'units')}{advice}"
    )
