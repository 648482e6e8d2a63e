"""A step's draw of hot water."""

from heatcost.systems.compiling import compiled
from heatcost.systems.components.coil import coil_response, pass_coil
from heatcost.systems.components.flow import outlet_of
from heatcost.systems.components.store import Store
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.hot_water import Draw
from heatcost.systems.plants.combisystem.plant import Tap
from heatcost.systems.plants.combisystem.variables import Row


@compiled
def draw_hot_water(tap: Tap, store: Store, draw: Draw, row: Row) -> None:
    """The tempering valve sends through the coil just the share that makes the tap's temperature.

    Water that stood in the pipe is run off and replaced, which costs heat but no comfort.
    """
    drawn_j_k, lift_k = draw.kg * WATER_J_KG_K, tap.tap_c - tap.cold_c
    last_node = tap.coil.inlet + tap.coil.direction * (tap.coil.nodes - 1)
    # The coil's outlet hardly depends on that share, so this guess of the share will do.
    share = lift_k / max(store.nodes_c[last_node] - tap.cold_c, lift_k)
    coil = coil_response(tap.coil, store, tap.cold_c, share * draw.kg_s, share * drawn_j_k)
    rise_k = outlet_of(coil, tap.cold_c) - tap.cold_c

    flow_j_k = drawn_j_k * lift_k / max(rise_k, lift_k)
    hot_c = tap.cold_c + rise_k
    flushed = min(flow_j_k / tap.pipe.capacity_j_k, 1.0)
    to_pipe_k = flushed * max(hot_c - tap.pipe.temperature_c, 0.0) * (rise_k > 0)
    tap.pipe.temperature_c += to_pipe_k
    run_off_j_k = to_pipe_k * tap.pipe.capacity_j_k / rise_k if to_pipe_k else 0.0

    delivered_j = flow_j_k * (
        pass_coil(tap.coil, store, tap.cold_c, flow_j_k + run_off_j_k) - tap.cold_c
    )
    row.dhw_j += delivered_j
    row.dhw_penalty_j += tap.penalty_factor * drawn_j_k * max(lift_k - rise_k, 0.0)
