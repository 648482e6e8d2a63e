"""Floor heating or radiators, with their thermostats and heating curve."""

from typing import Annotated

import numpy as np

from heatcost.arrays import Floats
from heatcost.systems.compiling import compiled
from heatcost.systems.components.flow import displace, leaving_c
from heatcost.systems.components.settings import Heating
from heatcost.systems.structs import Struct

NODES = 4
# Below this excess over the room, the power law's conductance would vanish.
LEAST_EXCESS_K = 0.1


class Emitter(Struct):
    """Nodes along the water's way, which hold the screed or the steel too.

    `emitted` is the share of a node's excess over the room that it loses in a step, at the design
    point, where the nodes' mean excess is `design_excess_k`.
    """

    node_j_k: float
    full_flow_j_k: float
    emitted: float
    design_excess_k: float
    exponent: float
    shut_at_c: float
    thermostat_band_k: float
    nodes_c: Annotated[Floats, NODES]


def new_emitter(settings: Heating, step_s: float) -> Emitter:
    """Size the emitter so that its few nodes give the design load at the design temperatures."""
    node_j_k = 1e6 * settings.capacity_mj_k / NODES
    spread_k = settings.design_supply_c - settings.design_return_c
    full_flow_j_k = 1e3 * settings.design_load_kw * step_s / spread_k
    supply_excess_k = settings.design_supply_c - settings.room_c
    kept_by_a_node = (1 - spread_k / supply_excess_k) ** (1 / NODES)
    emitted_j_k = full_flow_j_k * (1 / kept_by_a_node - 1)
    excess_k = supply_excess_k * kept_by_a_node ** np.arange(1, NODES + 1)
    return Emitter.of(
        settings,
        node_j_k=node_j_k,
        full_flow_j_k=full_flow_j_k,
        emitted=emitted_j_k / node_j_k,
        design_excess_k=excess_k.mean(),
        shut_at_c=settings.room_c + settings.thermostat_band_k / 2,
        nodes_c=np.full(NODES, settings.room_c),
    )


def heating_curve_c(settings: Heating, air_c: Floats) -> Floats:
    """Calculate the supply temperature at which the full flow meets a load linear in `air_c`."""
    load = np.clip((settings.room_c - air_c) / (settings.room_c - settings.design_air_c), 0, 1)
    half_spread_k = (settings.design_supply_c - settings.design_return_c) / 2
    mean_excess_k = settings.design_supply_c - half_spread_k - settings.room_c
    return np.asarray(
        settings.room_c + mean_excess_k * load ** (1 / settings.exponent) + half_spread_k * load
    )


@compiled
def thermostat_flow_j_k(emitter: Emitter, room_c: float) -> float:
    """Calculate the step's flow, which the thermostats throttle linearly across their band."""
    opening = (emitter.shut_at_c - room_c) / emitter.thermostat_band_k
    return emitter.full_flow_j_k * min(max(opening, 0.0), 1.0)


@compiled
def emitter_return_c(emitter: Emitter, flow_j_k: float) -> float:
    return leaving_c(emitter.nodes_c, 0, NODES - 1, flow_j_k / emitter.node_j_k)


@compiled
def pass_emitter(emitter: Emitter, supply_c: float, flow_j_k: float) -> float:
    """Pass a step's flow through the emitter, and return the mean return temperature."""
    return displace(emitter.nodes_c, 0, NODES - 1, flow_j_k / emitter.node_j_k, supply_c)


@compiled
def emit(emitter: Emitter, room_c: float) -> float:
    """Heat the room for a step, by a power law of the excess temperature. Returns the heat [J]."""
    excess_k = max(emitter_heat_j(emitter) / (NODES * emitter.node_j_k) - room_c, LEAST_EXCESS_K)
    rate = emitter.emitted * (excess_k / emitter.design_excess_k) ** (emitter.exponent - 1)
    share = rate / (1 + rate)
    total_k = 0.0
    for node in range(NODES):
        drop_k = share * (emitter.nodes_c[node] - room_c)
        emitter.nodes_c[node] -= drop_k
        total_k += drop_k
    return total_k * emitter.node_j_k


@compiled
def emitter_heat_j(emitter: Emitter) -> float:
    """Measure the heat that the emitter holds above 0 °C."""
    total_c = 0.0
    for node in range(NODES):
        total_c += emitter.nodes_c[node]
    return total_c * emitter.node_j_k
