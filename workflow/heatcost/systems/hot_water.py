"""Seeded hot water draws, after the statistical method of DHWcalc (Jordan and Vajen, 2005)."""

import math
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field, model_validator
from scipy.special import ndtr, ndtri

from heatcost.arrays import Floats
from heatcost.io.setting_types import NotNegative, Positive, Section
from heatcost.io.settings import validated
from heatcost.io.weather.year import DAYS
from heatcost.io.yaml_file import read_yaml
from heatcost.messages import InputError, readable
from heatcost.systems.structs import Struct

DAY_MINUTES = 24 * 60
MINUTES = DAYS * DAY_MINUTES
ROUNDING_OF_SHARES_PCT = 0.5


class _Category(Section):
    share_pct: Positive
    flow_l_h: Annotated[float, Field(ge=1)]
    flow_sd_l_h: Positive
    minutes: Annotated[int, Field(ge=1, le=120)]


class _Period(Section):
    from_hour: Annotated[float, Field(ge=0, lt=24)]
    share_pct: NotNegative

    @property
    def from_minute(self) -> int:
        return int(self.from_hour * 60)


def _check_whole(shares_pct: list[float]) -> None:
    if abs(sum(shares_pct) - 100) > ROUNDING_OF_SHARES_PCT:
        raise ValueError(f"the shares add up to {readable(sum(shares_pct))} %, not 100 %")


def _whole_day(periods: list[_Period]) -> list[_Period]:
    _check_whole([period.share_pct for period in periods])
    starts = [period.from_minute for period in periods]
    if starts != sorted(set(starts)):
        raise ValueError("`from_hour` must rise")
    return periods


class _Habits(Section):
    categories: dict[str, _Category]
    least_flow_l_h: Positive
    greatest_flow_l_h: Positive
    weekday: Annotated[list[_Period], AfterValidator(_whole_day)]
    weekend: Annotated[list[_Period], AfterValidator(_whole_day)]
    weekend_to_weekday_pct: NotNegative
    seasonal_amplitude_pct: Annotated[float, Field(ge=0, le=100)]
    seasonal_peak_day: Annotated[int, Field(ge=1, le=DAYS)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_whole([category.share_pct for category in self.categories.values()])
        for name, category in self.categories.items():
            if not self.least_flow_l_h <= category.flow_l_h <= self.greatest_flow_l_h:
                raise ValueError(f"the flow of '{name}' is not between the least and the greatest")
        return self


class Draw(Struct):
    """A step's draws at the tap: their mass, and their rate while the water runs."""

    kg: float
    kg_s: float


def draws_by_step(minute_kg: Floats, step_s: int) -> NDArray[Any]:
    """Resample a year's profile by minutes to one `Draw` for each step of `step_s` seconds."""
    borders = np.arange(MINUTES * 60 // step_s + 1) * step_s / 60

    def by_step(by_minute: Floats) -> Floats:
        so_far: Floats = np.interp(
            borders, np.arange(MINUTES + 1), np.append(0, by_minute.cumsum())
        )
        return np.diff(so_far)

    draws = Draw.zeros(len(borders) - 1)
    draws["kg"] = by_step(minute_kg)
    np.divide(by_step(minute_kg**2) / 60, draws["kg"], draws["kg_s"], where=draws["kg"] > 0)
    return draws


def draw_profile(habits_file: Path, litres_per_day: float, dwellings: int, seed: int) -> Floats:
    """Generate the litres drawn in each minute of a year that begins on a Monday.

    Parameters
    ----------
    habits_file : the categories and probabilities, as in `reference/hot_water_draws.yaml`.
    litres_per_day : of one dwelling, at the tap's temperature. The year's total meets it exactly.
    dwellings : each draws independently, and runs one draw at a time.
    """
    habits = validated(_Habits, read_yaml(habits_file, str(habits_file)), str(habits_file))
    profile = np.zeros(MINUTES)
    probability = _cumulative_probability(habits)
    for rng in np.random.default_rng(seed).spawn(dwellings):
        flows_l_min, durations = _draws(habits, litres_per_day * DAYS, rng)
        if durations.sum() > MINUTES:
            raise InputError(f"{habits_file}: the flows are too low for {litres_per_day:g} l a day")
        wished = np.interp(np.sort(rng.random(len(durations))), *probability).astype(np.int64)
        profile[_queued_minutes(wished, durations)] += np.repeat(flows_l_min, durations)
    return profile


def _cumulative_probability(habits: _Habits) -> tuple[Floats, NDArray[np.int64]]:
    """Calculate the share of the year's draws that begin before each of the returned minutes."""
    starts = {0, *(period.from_minute for period in habits.weekday + habits.weekend)}
    edges = np.array(sorted(starts))
    weekday, weekend = (
        np.add.reduceat(_share_by_minute(periods), edges)
        for periods in (habits.weekday, habits.weekend)
    )
    day = np.arange(DAYS)[:, None]
    season = np.cos(2 * np.pi * (day + 1 - habits.seasonal_peak_day) / DAYS)
    weights = np.where(day % 7 < 5, weekday, weekend * habits.weekend_to_weekday_pct / 100)
    weights *= 1 + habits.seasonal_amplitude_pct / 100 * season
    cumulative = np.append(0, weights.cumsum())
    return cumulative / cumulative[-1], np.append(day * DAY_MINUTES + edges, MINUTES)


def _share_by_minute(periods: list[_Period]) -> Floats:
    starts = [period.from_minute for period in periods]
    lengths = np.diff(starts, append=starts[0] + DAY_MINUTES)
    shares = np.array([period.share_pct for period in periods])
    return np.roll(np.repeat(shares / shares.sum() / lengths, lengths), starts[0])


def _draws(
    habits: _Habits, litres: float, rng: np.random.Generator
) -> tuple[Floats, NDArray[np.int64]]:
    """Sample the flow [l/min] and duration [min] of each draw of one dwelling's year."""
    categories = habits.categories.values()
    whole_pct = sum(category.share_pct for category in categories)
    flows = [
        _flows_l_min(category, habits, litres * category.share_pct / whole_pct, rng)
        for category in categories
    ]
    durations = np.repeat([category.minutes for category in categories], list(map(len, flows)))
    order = rng.permutation(len(durations))
    return np.concatenate(flows)[order], durations[order]


def _flows_l_min(
    category: _Category, habits: _Habits, litres: float, rng: np.random.Generator
) -> Floats:
    """Sample flows until the volume is passed, then scale all down a little to meet it."""
    limits_l_h = np.array([habits.least_flow_l_h, habits.greatest_flow_l_h])
    low, high = ndtr((limits_l_h - category.flow_l_h) / category.flow_sd_l_h)
    needed_l_h = litres * 60 / category.minutes
    flows_l_h = np.empty(0)
    while (lacking_l_h := needed_l_h - flows_l_h.sum()) > 0:
        scores = ndtri(rng.uniform(low, high, math.ceil(lacking_l_h / category.flow_l_h)))
        flows_l_h = np.append(flows_l_h, category.flow_l_h + category.flow_sd_l_h * scores)
    flows_l_h = flows_l_h[: np.searchsorted(flows_l_h.cumsum(), needed_l_h) + 1]
    return flows_l_h * float(needed_l_h / flows_l_h.sum() / 60)


def _queued_minutes(wished: NDArray[np.int64], durations: NDArray[np.int64]) -> NDArray[np.int64]:
    """List every minute with a draw. Each waits for the one before, and all end in the year."""
    busy = durations.sum()
    busy_before = durations.cumsum() - durations
    idle_before = np.maximum.accumulate(wished - busy_before).clip(0, MINUTES - busy)
    return np.asarray(np.arange(busy) + np.repeat(idle_before, durations))
