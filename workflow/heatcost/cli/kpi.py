"""What `heatcost kpi` prints."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from heatcost.cli.printing import notify, print_csv, print_indicators, print_table
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.monitoring.periods import WHOLE_PERIOD, flows_of, monitored_indicators
from heatcost.economics.monitoring.plausibility import refuse_impossible
from heatcost.economics.monitoring.settings import SeriesFile
from heatcost.io.series.time_series import TimeSeries, read_series
from heatcost.messages import InputError, counted, listing, place, readable, row_account

MOST_REASONS_SHOWN = 10


def print_kpis(file: Path, options: Mapping[str, Any], *, by_month: bool, as_csv: bool) -> None:
    """Print the indicators of a time series, and to standard error how it was read."""
    settings = _settings(options)
    series = read_series(file, settings)
    notify(*_account(series), *series.notices)
    refuse_impossible(series, settings.lowest_spf, settings.highest_spf)
    if not by_month:
        print_indicators(monitored_indicators(flows_of(series), settings), as_csv=as_csv)
        return

    periods = {
        period: monitored_indicators(flows_of(series, period), settings)
        for period in [WHOLE_PERIOD, *series.months]
    }
    notify(*_remarks(periods))
    if as_csv:
        rows = [vars(one) | {"period": period} for period in periods for one in periods[period]]
        print_csv(rows, ["period", "kpi", "value", "unit"])
    else:
        lines = [
            [same[0].kpi, same[0].unit, *(readable(one.value) for one in same)]
            for same in zip(*periods.values(), strict=True)
        ]
        print_table([["kpi", "unit", *periods], *lines])


def _settings(options: Mapping[str, Any]) -> SeriesFile:
    stated = [key for key in options if key in SeriesFile.model_fields]
    try:
        return SeriesFile(**{key: options[key] for key in stated})
    except ValidationError as error:
        fault = error.errors()[0]
        option = "".join(f"--{str(key).replace('_', '-')}: " for key in fault["loc"][:1])
        option = {"--columns: ": "--column: ", "--units: ": "--unit: "}.get(option, option)
        raise InputError(option + fault["msg"].removeprefix("Value error, ")) from None


def _account(series: TimeSeries) -> Iterator[str]:
    aside = series.set_aside
    counts = row_account(series.rows_read, series.rows_read - len(aside), len(aside))
    yield f"{place(series.file, series.sheet)}: {counts}; {series.extent}"
    yield from (f"  {role} is {column}" for role, column in series.columns.items())
    by_reason = aside.groupby(aside, sort=False)
    for reason, rows in list(by_reason.groups.items())[:MOST_REASONS_SHOWN]:
        yield f"  set aside, row {listing(list(rows))}: {reason}"
    if (more := by_reason.ngroups - MOST_REASONS_SHOWN) > 0:
        yield f"  and rows for {counted(more, 'more reason')}"


def _remarks(periods: Mapping[str, list[Indicator]]) -> Iterator[str]:
    """Yield the notes of the whole period, and why an indicator is undefined in some months."""
    months: dict[tuple[str, str], list[str]] = {}
    for period, indicators in periods.items():
        kpis: dict[str, list[str]] = {}
        for one in indicators:
            if not one.is_defined:
                kpis.setdefault(f"undefined, as {one.note}", []).append(one.kpi)
            elif one.note and period == WHOLE_PERIOD:
                kpis.setdefault(one.note, []).append(one.kpi)
        for note, names in kpis.items():
            months.setdefault((", ".join(names), note), []).append(period)
    for (named, note), when in months.items():
        yield f"{named} ({listing(when, most=12)}): {note}"
