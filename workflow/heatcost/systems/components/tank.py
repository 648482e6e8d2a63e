"""A store that is charged from the top and drawn through a mixing valve, over its whole height."""

import math

from heatcost.systems.compiling import compiled
from heatcost.systems.components.flow import displace
from heatcost.systems.components.store import Store, new_store
from heatcost.systems.settings import equipment

SLENDERNESS = 2.5
WATER_W_M_K = 0.6


def new_tank(settings: equipment.Tank, step_s: float, temperature_c: float) -> Store:
    """Make a cylindrical store at one temperature, with losses in proportion to its surface."""
    width_m = (settings.volume_l / 1000 * 4 / math.pi / SLENDERNESS) ** (1 / 3)
    lid_w_k = settings.wall_w_m2_k * math.pi / 4 * width_m**2
    store = equipment.Store(
        volume_l=settings.volume_l,
        height_m=SLENDERNESS * width_m,
        nodes=settings.nodes,
        top_loss_w_k=lid_w_k,
        side_loss_w_k=4 * SLENDERNESS * lid_w_k,
        bottom_loss_w_k=lid_w_k,
        conductivity_w_m_k=WATER_W_M_K,
    )
    return new_store(store, step_s, temperature_c)


@compiled
def room_for_j(tank: Store, supply_c: float, nodes: int) -> float:
    """Calculate the most heat that a supply adds by pushing up to `nodes` out at the bottom."""
    total_k = most_k = 0.0
    for node in range(nodes):
        total_k += supply_c - tank.nodes_c[node]
        most_k = max(most_k, total_k)
    return most_k * tank.node_j_k


@compiled
def fill(tank: Store, supply_c: float, heat_j: float) -> None:
    """Charge the tank from the top with this heat, which must not exceed `room_for_j`."""
    if not heat_j > 0:
        return
    left_k, shift = heat_j / tank.node_j_k, 0.0
    for node in range(tank.nodes):
        rise_k = supply_c - tank.nodes_c[node]
        if rise_k >= left_k * (1 - 1e-9):
            shift += left_k / rise_k
            break
        left_k -= rise_k
        shift += 1
    displace(tank.nodes_c, tank.nodes - 1, 0, shift, supply_c)


@compiled
def draw_mixed(tank: Store, flow_j_k: float, return_c: float, set_c: float) -> float:
    """Heat a flow from `return_c` towards `set_c`, and return the heat that the tank gave [J]."""
    if set_c <= return_c:
        return 0.0
    unserved, shift = flow_j_k / tank.node_j_k, 0.0
    for node in range(tank.nodes - 1, -1, -1):
        if tank.nodes_c[node] <= return_c:
            break
        # Mixed with the return, a node that is hotter than needed goes further.
        serves = max((tank.nodes_c[node] - return_c) / (set_c - return_c), 1.0)
        shift += min(unserved / serves, 1.0)
        unserved -= serves
        if unserved <= 0:
            break
    if not shift > 0:
        return 0.0
    outlet_c = displace(tank.nodes_c, 0, tank.nodes - 1, shift, return_c)
    return shift * tank.node_j_k * (outlet_c - return_c)
