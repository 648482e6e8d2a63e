"""A step of the solar loop."""

from heatcost.systems.compiling import compiled
from heatcost.systems.components.coil import coil_response, pass_coil
from heatcost.systems.components.collector import collector_response, step_collector
from heatcost.systems.components.controls import switched
from heatcost.systems.components.flow import in_a_loop, in_series, outlet_of
from heatcost.systems.components.pipe import pass_pipe, pipe_response
from heatcost.systems.components.store import Store
from heatcost.systems.plants.combisystem.plant import SolarLoop
from heatcost.systems.plants.combisystem.variables import Hour, Row


@compiled
def step_solar(loop: SolarLoop, store: Store, hour: Hour, step_s: float, row: Row) -> None:
    lead_k = loop.outlet_c - store.nodes_c[loop.sensor]
    too_hot = store.nodes_c[loop.coil.inlet] > loop.max_store_c or (
        loop.collector.mean_c > loop.max_collector_c
    )
    loop.is_on = switched(loop.is_on, lead_k > loop.on_k, lead_k < loop.off_k or too_hot)

    inlet_c, flow_j_k = 0.0, 0.0
    if loop.is_on:
        flow_j_k = loop.flow_kg_s * loop.coil.fluid_j_kg_k * step_s
        inlet_c = _circulate(loop, store, hour, flow_j_k)
        row.solar_heat_j += flow_j_k * (loop.outlet_c - inlet_c)
        row.pumps_j += loop.pump_w * step_s
    absorbed_j, lost_j = step_collector(
        loop.collector, hour.collector_w_m2, hour.air_c, inlet_c, flow_j_k
    )
    if not loop.is_on:
        loop.outlet_c = loop.collector.mean_c
    row.collector_absorbed_j += absorbed_j
    row.collector_loss_j += lost_j


@compiled
def _circulate(loop: SolarLoop, store: Store, hour: Hour, flow_j_k: float) -> float:
    """Close the loop of collector, pipes and coil. Returns the collector's inlet temperature."""
    collector = collector_response(loop.collector, hour.collector_w_m2, hour.air_c, flow_j_k)
    down = in_series(collector, pipe_response(loop.hot_pipe, flow_j_k))
    coil = coil_response(loop.coil, store, loop.outlet_c, loop.flow_kg_s, flow_j_k)
    inlet_c = in_a_loop(in_series(in_series(down, coil), pipe_response(loop.cold_pipe, flow_j_k)))

    loop.outlet_c = outlet_of(collector, inlet_c)
    fluid_c = pass_pipe(loop.hot_pipe, loop.outlet_c, flow_j_k)
    fluid_c = pass_coil(loop.coil, store, fluid_c, flow_j_k)
    return pass_pipe(loop.cold_pipe, fluid_c, flow_j_k)
