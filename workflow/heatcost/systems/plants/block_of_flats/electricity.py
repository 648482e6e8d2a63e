"""The site's electricity: households, PV, the tariff, the energy manager and the battery."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import DAYS, HOURS, WeatherYear, by_day
from heatcost.systems.compiling import compiled
from heatcost.systems.components.battery import Battery, new_battery, step_battery
from heatcost.systems.components.collector import exposures
from heatcost.systems.components.photovoltaics import pv_power_w
from heatcost.systems.constants import J_PER_KWH
from heatcost.systems.plants.block_of_flats.plant import Hour
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats, Household, Week

MID_JANUARY = 15
# The manager's estimate of the heat that a watt of surplus makes as hot water.
HOT_WATER_COP = 3.0
# It fills the hot water tank in this many hours before the price rises.
TOP_UP_HOURS = 2


def scheduled_hours(settings: BlockOfFlats, weather: WeatherYear) -> NDArray[Any]:
    """Make each `Hour` of a year. The manager knows the day's prices and sunshine in advance."""
    hours = Hour.of_year(settings, weather)
    hours["household_w"] = _household_w(settings.household)
    hours["pv_w"] = pv_power_w(weather, settings.pv)
    hours["price"] = price = _hourly_shape(settings.tariff)
    if settings.collector:
        hours["collector"] = exposures(settings.collector, weather)

    manager, surplus_w = settings.energy_manager, hours["pv_w"] - hours["household_w"]
    least_w = 1e3 * manager.surplus_share * settings.heat_pump.capacity_kw
    is_sunny = manager.enabled & (surplus_w >= least_w)
    is_dull_day = manager.enabled & ~np.repeat(is_sunny.reshape(DAYS, 24).any(axis=1), 24)
    prices = by_day(price)
    is_top = (prices == prices.max(axis=1, keepdims=True)).ravel()
    is_bottom = (prices == prices.min(axis=1, keepdims=True)).ravel()
    is_dear, is_cheap = manager.enabled & is_top & ~is_bottom, is_bottom & ~is_top
    will_rise = np.roll(price, -TOP_UP_HOURS) > price
    hours["boost_k"] = np.where(is_sunny, manager.boost_k, -manager.setback_k * is_dear)
    hours["curve_c"] += np.maximum(hours["boost_k"], 0)
    hours["tops_up"] = is_sunny | (is_dull_day & is_cheap & will_rise)
    hours["top_up_w"] = np.where(is_sunny, HOT_WATER_COP * surplus_w, np.inf)
    hours["spares_battery"] = is_dull_day & is_cheap
    return hours


def _hourly_shape(week: Week) -> Floats:
    """Repeat a week over a year that begins on a Monday, and scale it to a mean of one."""
    is_weekend = np.arange(DAYS)[:, None] % 7 >= 5
    hourly = np.where(is_weekend, week.weekend, week.weekday).ravel()
    return np.asarray(hourly / hourly.mean())


def _household_w(settings: Household) -> Floats:
    season = np.cos(2 * np.pi * (np.arange(HOURS) / 24 - MID_JANUARY) / DAYS)
    shape = _hourly_shape(settings.shape) * (1 + settings.winter_excess * season)
    return np.asarray(1e3 * settings.yearly_kwh * shape / shape.sum())


def site_flows_kw(
    settings: BlockOfFlats, hours: NDArray[Any], meters: NDArray[Any]
) -> tuple[dict[str, Floats], float]:
    """Share each step's load among PV, the battery and the grid.

    Returns
    -------
    The flows in each step [kW], and the final charge of the battery, which starts empty [J].
    """
    step_s, steps_in_an_hour = settings.step_s, 3600 // settings.step_s
    kw = {
        "pv": np.repeat(hours["pv_w"] / 1e3, steps_in_an_hour),
        "household": np.repeat(hours["household_w"] / 1e3, steps_in_an_hour),
        "heating_electricity": meters["heating_j"] / (1e3 * step_s),
        "cooling_electricity": meters["cooling_j"] / (1e3 * step_s),
    }
    kw["load"] = kw["household"] + kw["heating_electricity"] + kw["cooling_electricity"]
    surplus_kw, battery = kw["pv"] - kw["load"], new_battery(settings.battery, step_s)
    spares = np.repeat(hours["spares_battery"], steps_in_an_hour)
    offered_kw = np.where(spares, surplus_kw.clip(min=0), surplus_kw)
    taken_kw, lost_kw = np.zeros((2, len(meters)))
    _run_battery(battery, J_PER_KWH / steps_in_an_hour, offered_kw, taken_kw, lost_kw)
    return kw | {
        "grid_import": (taken_kw - surplus_kw).clip(min=0),
        "grid_export": (surplus_kw - taken_kw).clip(min=0),
        "battery": taken_kw,
        "battery_loss": lost_kw,
    }, battery.held_j


@compiled
def _run_battery(
    battery: Battery, j_per_kw: float, surplus_kw: Floats, taken_kw: Floats, lost_kw: Floats
) -> None:
    for step in range(len(surplus_kw)):
        taken_j, lost_j = step_battery(battery, surplus_kw[step] * j_per_kw)
        taken_kw[step], lost_kw[step] = taken_j / j_per_kw, lost_j / j_per_kw
