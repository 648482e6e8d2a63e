"""From the rows' times to an unbroken line of steps, in which a gap is a step without a row."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.series.flow_units import FlowForm
from heatcost.io.series.settings import SeriesSettings, how_to_state
from heatcost.io.series.time_zones import DAY_S, HOUR_S
from heatcost.io.series.timed_rows import TimedRows, may_be_clock_change
from heatcost.messages import InputError, counted, listing, readable

Positions = NDArray[np.intp]

# An interval within this factor of the step is one: loggers jitter, and months and days differ.
TOLERANCE = 1.25
# So many like intervals in a row are a step of their own, not gaps.
FEWEST_IN_A_RUN = 12


@dataclass(frozen=True)
class Steps:
    """An unbroken line of steps.

    Attributes
    ----------
    edges_s, clock_s : The bounds of the steps, in UTC and on the local clock.
    usual_step_s : The step of most rows.
    month_starts_s : The start of each month in UTC, by names such as `2024-06`.
    """

    edges_s: Floats
    clock_s: Floats
    usual_step_s: float
    month_starts_s: dict[str, float]

    @staticmethod
    def shared_by(lines: Sequence["Steps"]) -> "Steps":
        """Join the edges of several lines, for sensors that each keep their own times."""
        if len(lines) == 1:
            return lines[0]
        edges_s, first = np.unique(np.hstack([line.edges_s for line in lines]), return_index=True)
        clock_s = np.hstack([line.clock_s for line in lines])[first]
        starts_s = dict(sorted(pair for line in lines for pair in line.month_starts_s.items()))
        return Steps(edges_s, clock_s, min(line.usual_step_s for line in lines), starts_s)

    @cached_property
    def hours(self) -> Floats:
        return np.diff(self.edges_s) / HOUR_S

    @property
    def months(self) -> dict[str, slice]:
        """The steps of each month. A step belongs to the month of its middle."""
        middles_s = (self.edges_s[1:] + self.edges_s[:-1]) / 2
        bounds = np.searchsorted(middles_s, [*self.month_starts_s.values(), np.inf]).tolist()
        months = zip(self.month_starts_s, bounds, bounds[1:], strict=False)
        return {name: slice(start, end) for name, start, end in months if end > start}

    @property
    def extent(self) -> str:
        step = _duration(self.usual_step_s)
        return f"{self.start_of(0)} to {self.start_of(-1)}, in steps of {step}"

    def start_of(self, step: int) -> str:
        return _shown(self.clock_s[step])


@dataclass(frozen=True)
class Timeline(Steps):
    """Steps from the start of the first row's to the end of the last row's.

    Attributes
    ----------
    edge_of_row : Where among the edges each row's stamp lies.
    step_of_row : The step that each row's values belong to. It may lie beyond the line, where that
        ends at a stamp.
    is_gap : Whether rows are missing after each row but the last.
    """

    edge_of_row: Positions
    step_of_row: Positions
    is_gap: NDArray[np.bool_]
    notices: list[str]

    def per_step(self, values: Floats) -> Floats:
        """Put each row's value at its step, and NaN at the other steps."""
        spread = np.full(len(self.edges_s) + 1, np.nan)
        spread[self.step_of_row + 1] = values
        return spread[1:-1]


def timeline(
    rows: TimedRows, settings: SeriesSettings, where: str, forms: set[FlowForm]
) -> Timeline:
    """Lay out the steps of the rows. Flows whose `forms` are all meters need no regular step."""
    readings = forms == {"meter"}
    times, intervals = rows.utc_s, np.diff(rows.utc_s)
    if len(times) < (1 if settings.step_minutes and not readings else 2):
        raise InputError(f"{where}: {counted(len(times), 'row')} with a time is too few for a step")
    steps, notices = _step_lengths(intervals, settings.step_minutes, where, readings=readings)
    at_end, notice = (False, "") if readings else _stamped_at_end(rows, steps[0], settings)
    is_gap = intervals > TOLERANCE * steps[: len(intervals)]
    gap_steps = steps[: len(intervals)][is_gap]
    first_s, last_s = steps[[0, -1]]
    if settings.step_minutes and len(intervals):
        first_s = last_s = _outer_step_s(intervals, steps[0], holds_energy="step" in forms)
    # A row beside a gap holds for one step. A meter's reading holds for none.
    if readings:
        edges, holding = times, np.append(~is_gap, False)
    elif at_end:
        inner, outer = times[1:][is_gap] - gap_steps, _outer_edge(rows, 0, first_s)
        edges, holding = np.union1d(times, [outer, *inner]), np.full(len(times), True)
    else:
        inner, outer = times[:-1][is_gap] + gap_steps, _outer_edge(rows, -1, last_s)
        edges, holding = np.union1d(times, [*inner, outer]), np.full(len(times), True)

    # Each month takes its own part of a gap.
    first, last = pd.to_datetime([edges[0] - DAY_S, edges[-1] + DAY_S], unit="s")
    months = pd.period_range(first, last, freq="M")
    starts = rows.in_utc(months.to_timestamp())
    cuts = starts[(starts > edges[0]) & (starts < edges[-1])]
    held_steps = np.searchsorted(edges, times[holding]) - at_end
    edges = np.union1d(edges, cuts[~np.isin(np.searchsorted(edges, cuts) - 1, held_steps)])
    edge_of_row = np.searchsorted(edges, times)
    return Timeline(
        edges_s=edges,
        clock_s=edges + np.interp(edges, times, rows.clock_s - times),
        edge_of_row=edge_of_row,
        step_of_row=edge_of_row - at_end,
        usual_step_s=float(np.median(steps)),
        month_starts_s=dict(zip(months.astype(str), starts.tolist(), strict=True)),
        is_gap=is_gap,
        notices=[*notices, *filter(None, [notice]), *_gap_notice(rows, is_gap, gap_steps)],
    )


def _shown(clock_s: float) -> str:
    return str(pd.Timestamp(int(clock_s), unit="s")).removesuffix(":00")


def _duration(seconds: float) -> str:
    units = {"d": DAY_S, "h": HOUR_S, "min": 60, "s": 1}
    name = next((name for name, length in units.items() if seconds >= length), "s")
    return f"{readable(seconds / units[name], 3)} {name}"


def _alike(one: Floats, other: Floats | float) -> NDArray[np.bool_]:
    return np.asarray((one <= TOLERANCE * other) & (other <= TOLERANCE * one))


def _step_lengths(
    intervals: Floats, stated_minutes: float | None, where: str, *, readings: bool
) -> tuple[Floats, list[str]]:
    """Find the step that the logger kept during each interval [s], with notices about it."""
    if stated_minutes:
        return np.full(max(len(intervals), 1), 60 * stated_minutes), []
    runs = pd.Series(intervals).groupby(
        np.append(0, ~_alike(intervals[1:], intervals[:-1])).cumsum()
    )
    steady = runs.transform("median").where(runs.transform("size") >= FEWEST_IN_A_RUN)
    # In a short file most intervals may be gaps, of whole steps.
    least = intervals.min()
    on_a_grid = not (readings or (intervals % least).any()) and (intervals == least).mean() >= 0.2
    usual = least if on_a_grid else np.quantile(intervals, 0.5, method="lower")
    steps = steady.ffill().bfill().fillna(usual).to_numpy()
    if not on_a_grid and _alike(intervals, steps).mean() < 0.5:
        if readings:
            return intervals, ["the readings come at no regular step, so each interval is one"]
        option = how_to_state("--step-minutes", "step_minutes")
        raise InputError(
            f"{where}: the times keep no regular step, so a gap cannot be told from a long step. "
            f"State for how long a row holds at most: {option}"
        )
    changes = np.flatnonzero(~_alike(steps[1:], steps[:-1])) + 1
    lengths = list(dict.fromkeys(map(_duration, steps[[0, *changes]])))
    if len(lengths) > 1:
        return steps, [f"the step changes: it is {listing(lengths)} in turn"]
    return steps, []


def _outer_step_s(intervals: Floats, longest_s: float, *, holds_energy: bool) -> float:
    """Find for how long the last row holds, where only the longest step is stated.

    A power that is logged when it changes is known up to the last stamp, and no further.
    """
    usual_s = float(np.median(intervals))
    is_regular = _alike(intervals, usual_s).mean() > 0.75
    if is_regular or holds_energy or not (intervals % longest_s).any():
        return min(usual_s, longest_s)
    return 0


def _outer_edge(rows: TimedRows, row: int, step_s: float) -> float:
    """Go a step before the first row (0) or after the last (-1), by the calendar if need be."""
    way = 1 if row else -1
    for name, days in (("days", 1), ("months", 30)):
        if abs(step_s / DAY_S / days - 1) < 0.07:
            clock = pd.Timestamp(rows.clock_s[row], unit="s") + pd.DateOffset(**{name: way})
            return float(rows.in_utc(pd.DatetimeIndex([clock]))[0])
    return float(rows.utc_s[row] + way * step_s)


def _stamped_at_end(rows: TimedRows, step_s: float, settings: SeriesSettings) -> tuple[bool, str]:
    sign = rows.sign_of_end
    if step_s < DAY_S and (rows.clock_s[[0, -1]] % DAY_S == [step_s, 0]).all():
        sign = sign or "they run from one step after midnight to midnight"
    if settings.stamp:
        doubt = f"`stamp` says start, but the stamps seem to end their steps: {sign}"
        return settings.stamp == "end", doubt if sign and settings.stamp == "start" else ""
    if sign:
        return True, f"the stamps end their steps: {sign}"
    otherwise = how_to_state("--stamp end", "stamp")
    return False, f"assumed that the stamps start their steps; else {otherwise}"


def _gap_notice(rows: TimedRows, is_gap: NDArray[np.bool_], steps: Floats) -> list[str]:
    if not is_gap.any():
        return []
    missing_s, before = np.diff(rows.utc_s)[is_gap] - steps, np.flatnonzero(is_gap)
    longest = before[missing_s.argmax()]
    notice = (
        f"rows are missing for {_duration(missing_s.sum())} in {counted(len(before), 'gap')}, "
        f"the longest after {_shown(rows.clock_s[longest])}. No gap is filled"
    )
    after_an_hour = pd.Series(rows.clock_s[before + 1][missing_s == HOUR_S], dtype="datetime64[s]")
    has_no_zone = not rows.zone and (rows.clock_s == rows.utc_s).all()
    if has_no_zone and may_be_clock_change(after_an_hour).any():
        notice += f". One may be a clock change: {how_to_state('--timezone', 'timezone')}"
    return [notice]
