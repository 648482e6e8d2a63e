"""From a year's ledger to its flows, balances and figures."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.components.borefield import ground_heat_j
from heatcost.systems.components.building import building_heat_j
from heatcost.systems.components.emitter import emitter_heat_j
from heatcost.systems.components.store import store_heat_j
from heatcost.systems.plants.block_of_flats.electricity import Schedule, SiteProfiles, meter_site
from heatcost.systems.plants.block_of_flats.plant import Plant
from heatcost.systems.plants.block_of_flats.rating import rated_cops
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.run import J_PER_KWH, Balance, Run
from heatcost.systems.structs import columns_ending

ELECTRICITY = ("compressor", "fan", "controller", "pumps", "backup_heater")
PENALTIES = ("space_heating_penalty", "dhw_penalty")
LOSSES = ("store_loss", "compressor_loss", "defrost_loss", "start_loss")
# What enters and what leaves each part.
BALANCES = {
    "system": (
        ("solar_heat", "ambient_heat", "cooling", "compressor", "backup_heater"),
        ("space_heating", "dhw", "rejected_heat", *LOSSES),
    ),
    "building": (("space_heating", "window_gain", "internal_gain"), ("building_loss", "cooling")),
    "electricity": (
        ("pv", "grid_import"),
        ("household", *ELECTRICITY, "grid_export", "battery_loss"),
    ),
    "ground": (("ground_injected",), ("ground_extracted",)),
    "collector": (
        ("collector_absorbed",),
        ("solar_heat", "collector_to_source", "collector_loss"),
    ),
    "ice store": (("collector_to_source", "ice_store_gain"), ("ambient_heat",)),
}
# The flows and temperatures that a system lacks without these, by how their names begin.
OF_BOREHOLES = ("ground_",)
OF_SOLAR_ICE = ("collector", "ice_store")


@dataclass(frozen=True)
class Books:
    """A year's `Row` and `Meter` records, and the rise of the heat in each part."""

    row_s: int
    rows: NDArray[Any]
    meters: NDArray[Any]
    stored_j: dict[str, float]


def heat_held_j(plant: Plant) -> dict[str, float]:
    unit, loop = plant.unit, plant.unit.solar_ice
    held_j = {
        "system": store_heat_j(plant.hot_water.tank) + store_heat_j(plant.heating.buffer),
        "building": building_heat_j(plant.building) + emitter_heat_j(plant.heating.emitter),
    }
    if unit.has_ground:
        held_j["ground"] = ground_heat_j(unit.ground)
    if unit.has_ice:
        held_j["collector"] = loop.absorber.capacity_w_k * plant.step_s * loop.absorber.mean_c
        held_j["ice store"] = loop.store.heat_j
    return held_j


def close_books(
    settings: BlockOfFlats,
    weather: WeatherYear,
    site: SiteProfiles,
    plan: Schedule,
    books: Books,
    lowest_brine_c: Floats | None,
) -> Run:
    """`lowest_brine_c` has a value for each year of the boreholes' life."""
    rows, step_h = books.rows, settings.step_s / 3600
    site_kw, battery_j = meter_site(settings, site, plan, books.meters)
    price = np.repeat(site.price, len(books.meters) // HOURS)
    absent = OF_BOREHOLES * (not settings.boreholes) + OF_SOLAR_ICE * (not settings.ice_store)
    absent += ("brine",) * (not (settings.boreholes or settings.ice_store))

    def present(unit: str) -> dict[str, Floats]:
        columns = columns_ending(rows, unit)
        return {name: values for name, values in columns.items() if not name.startswith(absent)}

    energy_kwh = {name: flow_j / J_PER_KWH for name, flow_j in present("_j").items()}
    for name, kw in (site_kw | {"price_weighted_import": price * site_kw["grid_import"]}).items():
        if name != "battery":
            energy_kwh[name] = step_h * kw.reshape(len(rows), -1).sum(axis=1)
    balances = [
        Balance.of(part, energy_kwh, *BALANCES[part], stored_j)
        for part, stored_j in (books.stored_j | {"electricity": battery_j}).items()
    ]
    del site_kw["household"], site_kw["battery_loss"]
    return Run(
        weather,
        books.row_s,
        energy_kwh,
        present("_c"),
        ELECTRICITY,
        PENALTIES,
        _figures(settings, rows, lowest_brine_c) | rated_cops(settings),
        balances,
        meters=site_kw | {"price": price},
        fractions={"ice": rows["ice_fraction"]} if settings.ice_store else {},
        life_c={} if lowest_brine_c is None else {"lowest_brine": lowest_brine_c},
    )


def _figures(
    settings: BlockOfFlats, rows: NDArray[Any], lowest_brine_c: Floats | None
) -> dict[str, tuple[float, str]]:
    def total(*columns: str) -> float:
        return float(sum(rows[column].sum() for column in columns))

    def ratio(part: float, whole: float) -> tuple[float, str]:
        return part / whole if whole > 0 else 0.0, "-"

    demand_j = total("space_heating_j", "dhw_j", "cooling_j", "unmet_load_j")
    made_j = total("heat_pump_heat_j", "solar_heat_j", "backup_heater_j")
    figures = {
        "unmet_load_share": ratio(total("unmet_load_j"), demand_j),
        "backup_share": ratio(total("backup_heater_j"), made_j),
        "heat_pump_hours": (total("heat_pump_hours"), "h"),
        "heat_pump_starts": (total("heat_pump_starts"), "-"),
        "cop_seasonal": ratio(
            total("heat_pump_heat_j") / J_PER_KWH, total("heating_compressor_kwh")
        ),
        "highest_room_c": (float(rows["room_c"].max()), "°C"),
    }
    if settings.ice_store:
        figures["highest_ice_fraction"] = (float(rows["ice_fraction"].max()), "-")
    if settings.boreholes and lowest_brine_c is not None:
        lowest_c = float(lowest_brine_c.min())
        figures |= {
            "ground_share": ratio(total("ground_extracted_j"), total("ambient_heat_j")),
            "lowest_brine_c": (lowest_c, "°C"),
            "brine_margin_k": (lowest_c - settings.boreholes.lowest_brine_c, "K"),
        }
    return figures
