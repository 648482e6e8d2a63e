"""A step of the collectors and the ice store."""

from heatcost.systems.compiling import compiled
from heatcost.systems.components.coil import coil_response, pass_coil
from heatcost.systems.components.collector import (
    Exposure,
    absorber_supply,
    stagnant_c,
    step_absorber,
)
from heatcost.systems.components.ice_store import (
    cooling_w_k,
    most_given_w,
    step_ice_store,
    warming_w_k,
    water_c,
)
from heatcost.systems.components.store import Store
from heatcost.systems.plants.block_of_flats.plant import BRINE_J_KG_K, Meter, Row, SolarIce

HOTTEST_TANK_C = 80.0


@compiled
def route_collectors(loop: SolarIce, tank: Store, hour: Exposure) -> None:
    """Decide whether the collectors preheat hot water. Melting the ice comes first."""
    loop.heats_tank = (
        loop.has_coil
        and loop.store.heat_j > 0
        and stagnant_c(hour) > tank.nodes_c[loop.coil.inlet] + loop.on_k
        and tank.nodes_c[tank.nodes - 1] < HOTTEST_TANK_C
    )


@compiled
def balance_loop(loop: SolarIce, hour: Exposure, taken_w: float) -> tuple[float, float]:
    """Find the brine's temperature and the collectors' heat [W] while `taken_w` is drawn.

    The store takes what the collectors have to spare, and gives what they lack until it is full
    of ice. Then they alone are left, as absorbers of the air's heat.
    """
    idle_c, field_w_k = absorber_supply(loop.absorber, hour)
    store_c, from_store_w_k = water_c(loop.store), cooling_w_k(loop.store)
    brine_c, field_w = store_c - taken_w / from_store_w_k, 0.0
    is_wanted = not loop.heats_tank and (taken_w > 0 or warming_w_k(loop.store) > 0)
    if is_wanted and idle_c > brine_c and stagnant_c(hour) > brine_c + loop.on_k:
        spare_w = field_w_k * (idle_c - store_c) - taken_w
        store_w_k = warming_w_k(loop.store) if spare_w > 0 else from_store_w_k
        brine_c = store_c + spare_w / (field_w_k + store_w_k)
        field_w = taken_w + store_w_k * (brine_c - store_c)
    lacking_w = taken_w - most_given_w(loop.store)
    if lacking_w > field_w:
        return min(brine_c, idle_c - lacking_w / field_w_k), lacking_w
    return brine_c, field_w


@compiled
def step_solar_ice(
    loop: SolarIce, tank: Store, hour: Exposure, step_s: float, row: Row, meter: Meter
) -> None:
    _, to_source_w = balance_loop(loop, hour, loop.taken_j / step_s)
    to_tank_w = _preheat_w(loop, tank, hour, step_s) if loop.heats_tank and not to_source_w else 0.0
    row.collector_loss_j += step_absorber(loop.absorber, hour, to_source_w + to_tank_w) * step_s
    row.ice_store_gain_j += step_ice_store(loop.store, to_source_w * step_s - loop.taken_j)
    loop.taken_j = 0.0

    row.collector_absorbed_j += hour.absorbed_w * step_s
    row.collector_to_source_j += to_source_w * step_s
    row.solar_heat_j += to_tank_w * step_s
    if to_source_w + to_tank_w > 0:
        row.pumps_j += loop.pump_w * step_s
        meter.heating_j += loop.pump_w * step_s


@compiled
def _preheat_w(loop: SolarIce, tank: Store, hour: Exposure, step_s: float) -> float:
    """The coil's inlet is such that the loop's mean temperature is the collectors'."""
    idle_c, field_w_k = absorber_supply(loop.absorber, hour)
    flow_w_k = loop.flow_kg_s * BRINE_J_KG_K
    coil = coil_response(loop.coil, tank, idle_c, loop.flow_kg_s, flow_w_k * step_s)
    ratio = flow_w_k / field_w_k
    inlet_c = (idle_c + (ratio - 0.5) * coil.offset_c) / (
        (1 + coil.gain) / 2 + ratio * (1 - coil.gain)
    )
    if inlet_c * (1 - coil.gain) <= coil.offset_c:
        return 0.0
    return flow_w_k * (inlet_c - pass_coil(loop.coil, tank, inlet_c, flow_w_k * step_s))
