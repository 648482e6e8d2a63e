"""The flows, balances and indicators of the block's simulated year."""

from typing import Any

from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS, WeatherYear
from heatcost.systems.constants import J_PER_KWH
from heatcost.systems.plants.block_of_flats.electricity import Schedule, site_flows_kw
from heatcost.systems.plants.block_of_flats.rating import rated_indicators
from heatcost.systems.plants.block_of_flats.settings import BlockOfFlats
from heatcost.systems.plants.driver import PlantYear, energy_balances
from heatcost.systems.plants.variables import ELECTRICITY, PENALTIES
from heatcost.systems.run import (
    Carrier,
    EnergyPurchase,
    EnergyTotals,
    Run,
    SiteElectricity,
    total_kwh,
)
from heatcost.systems.structs import columns_ending

LOSSES = ("store_loss", "compressor_loss", "defrost_loss", "start_loss")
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


def run_of(
    settings: BlockOfFlats,
    weather: WeatherYear,
    schedule: Schedule,
    year: PlantYear,
    meters: NDArray[Any],
    lowest_brine_c: Floats | None,
) -> Run:
    """Add the site's electricity to the plant's year, and close the balances of both.

    `meters` has a `Meter` for each step, and `lowest_brine_c` each year of the boreholes' life.
    """
    rows, step_h = year.rows, settings.step_s / 3600
    site_kw, battery_j = site_flows_kw(settings, schedule, meters)
    price = schedule.price.repeat(len(meters) // HOURS)
    energy_kwh = year.energy_kwh(BALANCES, "passive_cooling", "unmet_load")
    for name, kw in (site_kw | {"price_weighted_import": price * site_kw["grid_import"]}).items():
        if name != "battery":
            energy_kwh[name] = step_h * kw.reshape(len(rows), -1).sum(axis=1)
    del site_kw["household"], site_kw["battery_loss"]

    temperatures_c = columns_ending(rows, "_c")
    if not settings.ice_store:
        del temperatures_c["collector"], temperatures_c["ice_store"]
        if not settings.boreholes:
            del temperatures_c["brine"]
    from_grid = EnergyPurchase(
        energy_kwh["grid_import"], energy_kwh["grid_export"], energy_kwh["price_weighted_import"]
    )
    return Run(
        weather=weather,
        row_s=HOURS * 3600 // len(rows),
        purchases={Carrier.ELECTRICITY: from_grid},
        totals=EnergyTotals(
            heat_kwh=total_kwh(energy_kwh, "space_heating", "dhw"),
            cooling_kwh=total_kwh(energy_kwh, "cooling"),
            cooling_electricity_kwh=total_kwh(energy_kwh, "cooling_electricity"),
            household_kwh=total_kwh(energy_kwh, "household"),
            ambient_heat_kwh=total_kwh(energy_kwh, "ambient_heat", "solar_heat"),
            pv_kwh=total_kwh(energy_kwh, "pv"),
        ),
        energy_kwh=energy_kwh,
        electricity_flows=ELECTRICITY,
        penalty_flows=PENALTIES,
        balances=energy_balances(BALANCES, energy_kwh, year.stored_j | {"electricity": battery_j}),
        temperatures_c=temperatures_c,
        fractions={"ice": rows["ice_fraction"]} if settings.ice_store else {},
        further_indicators=_indicators(settings, rows, lowest_brine_c),
        site=SiteElectricity(**site_kw, price=price),
        life_c={} if lowest_brine_c is None else {"lowest_brine": lowest_brine_c},
    )


def _indicators(
    settings: BlockOfFlats, rows: NDArray[Any], lowest_brine_c: Floats | None
) -> dict[str, tuple[float, str]]:
    def total(*columns: str) -> float:
        return float(sum(rows[column].sum() for column in columns))

    def ratio(part: float, whole: float) -> tuple[float, str]:
        return part / whole if whole > 0 else 0.0, "-"

    demand_j = total("space_heating_j", "dhw_j", "cooling_j", "unmet_load_j")
    made_j = total("heat_pump_heat_j", "solar_heat_j", "backup_heater_j")
    indicators = {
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
        indicators["highest_ice_fraction"] = (float(rows["ice_fraction"].max()), "-")
    if settings.boreholes and lowest_brine_c is not None:
        lowest_c = float(lowest_brine_c.min())
        indicators |= {
            "ground_share": ratio(total("ground_extracted_j"), total("ambient_heat_j")),
            "lowest_brine_c": (lowest_c, "°C"),
            "brine_margin_k": (lowest_c - settings.boreholes.lowest_brine_c, "K"),
        }
    indicators |= rated_indicators(settings)
    return indicators | {"lowest_room_c": (float(rows["room_c"].min()), "°C")}
