"""A weather file's clock: whether its irradiance keeps time with the sun."""

import calendar

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.sun import SunPath
from heatcost.io.weather.year import HOURS, MONTH_OF_DAY, by_day
from heatcost.messages import InputError

CORRECTED_LATENESS_H = 0.1  # Twice the usual error of its measurement.
REFUSED_LATENESS_H = 3
SLIPPED_MONTH_H = (0.75, 1.25)
DAYLIGHT_W_M2 = 50  # Diffuse light alone reaches this soon after sunrise.
TWILIGHT_CLEARNESS = 0.35  # An assumption: the share of light that a low sun sends to the ground.
LEAST_WEIGHT = 0.3  # Of the strongest month's. Polar days and nights do not show the time.
HOURS_PER_RADIAN = 24 / (2 * np.pi)


def lateness_h(global_w_m2: Floats, sun: SunPath) -> float:
    """Measure how long after the sun's noon the file's hours of daylight are centred."""
    return float(np.angle(_daily_turns(global_w_m2, sun).sum()) * HOURS_PER_RADIAN)


def hours_on_one_clock(global_w_m2: Floats, sun: SunPath, notices: list[str]) -> NDArray[np.int64]:
    """Find the hour from which each takes its irradiance, so that all months keep the same time.

    A typical year joins months of different years, and some may be an hour off the others.
    """
    turns = _daily_turns(global_w_m2, sun)
    monthly = np.array([turns[month == MONTH_OF_DAY].sum() for month in range(12)])
    shows_time = np.abs(monthly) >= LEAST_WEIGHT * np.abs(monthly).max()
    late_h = np.angle(monthly) * HOURS_PER_RADIAN
    late_h -= np.quantile(late_h[shows_time], 0.5, method="lower")
    least_h, most_h = SLIPPED_MONTH_H
    slipped = shows_time & (np.abs(late_h) > least_h) & (np.abs(late_h) < most_h)
    if slipped.any():
        months = ", ".join(np.array(calendar.month_name[1:])[slipped])
        notices.append(f"the irradiance of {months} is moved by an hour, to match the other months")
    slip_h = np.where(slipped, np.sign(late_h), 0).astype(int)
    return np.asarray((np.arange(HOURS) + np.repeat(slip_h[MONTH_OF_DAY], 24)) % HOURS)


def report_lateness(late_h: float, file: str, notices: list[str]) -> None:
    finding = (
        f"its irradiance runs about {abs(late_h):.1f} h {'behind' if late_h > 0 else 'ahead of'} "
        "the sun at its longitude and time zone"
    )
    if abs(late_h) > REFUSED_LATENESS_H:
        raise InputError(f"{file}: {finding}. Both count east as positive")
    if abs(late_h) > CORRECTED_LATENESS_H:
        notices.append(f"{finding}. The sun's position is corrected by that time")


def _daily_turns(global_w_m2: Floats, sun: SunPath) -> NDArray[np.complex128]:
    """Calculate a complex number for each day, whose angle is the lateness of its daylight.

    Light above `DAYLIGHT_W_M2` does not count, so that dawn and dusk decide. Otherwise a mountain
    to the east, or clouds that gather each afternoon, would look like a wrong clock.
    """
    expected_w_m2 = TWILIGHT_CLEARNESS * sun.extraterrestrial_horizontal_w_m2
    dial = np.exp(1j * np.arange(24) / HOURS_PER_RADIAN)
    measured, expected = (
        by_day(w_m2.clip(0, DAYLIGHT_W_M2)) @ dial
        for w_m2 in (np.nan_to_num(global_w_m2), expected_w_m2)
    )
    return np.asarray(measured * expected.conj())
