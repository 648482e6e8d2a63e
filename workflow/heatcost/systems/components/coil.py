"""A coil immersed in the store. It is steady: the fluid inside it holds no heat."""

import math
from typing import Annotated

import numpy as np

from heatcost.arrays import Floats
from heatcost.systems.compiling import compiled
from heatcost.systems.components.flow import Response
from heatcost.systems.components.settings import MOST_NODES
from heatcost.systems.components.settings import Coil as CoilSettings
from heatcost.systems.components.store import Store
from heatcost.systems.structs import Struct

# Equation 9 takes °C, and so would give no transfer at freezing point.
LOWEST_MEAN_C = 1.0


class Coil(Struct):
    """`effectiveness` is that of each node from the inlet on, as `coil_response` last found it."""

    inlet: int
    direction: int
    nodes: int
    node_ua_w_k: float
    flow_exponent: float
    temperature_exponent: float
    fluid_j_kg_k: float
    effectiveness: Annotated[Floats, MOST_NODES]


def new_coil(settings: CoilSettings, store_nodes: int, fluid_j_kg_k: float) -> Coil:
    inlet, outlet = settings.end_nodes(store_nodes)
    nodes = abs(outlet - inlet) + 1
    return Coil.of(
        settings,
        inlet=inlet,
        direction=1 if outlet > inlet else -1,
        nodes=nodes,
        node_ua_w_k=settings.ua_w_k / nodes,
        fluid_j_kg_k=fluid_j_kg_k,
        effectiveness=np.zeros(MOST_NODES),
    )


@compiled
def coil_response(
    coil: Coil, store: Store, about_inlet_c: float, flow_kg_s: float, flow_j_k: float
) -> Response:
    """Find each node's effectiveness, with UA from Equation 9 of Poppi et al. 2016.

    The temperature in it is the mean of the inlet's and the node's, for which an estimate of the
    inlet will do. `flow_kg_s` is the rate while the fluid flows, which may be part of the step.
    """
    ntu_at_1_c = coil.node_ua_w_k * flow_kg_s ** (coil.flow_exponent - 1) / coil.fluid_j_kg_k
    flow_in_nodes = flow_j_k / store.node_j_k
    offset_c, gain = 0.0, 1.0
    for place in range(coil.nodes):
        node_c = store.nodes_c[coil.inlet + coil.direction * place]
        mean_c = max((about_inlet_c + node_c) / 2, LOWEST_MEAN_C)
        steady = 1 - math.exp(-ntu_at_1_c * mean_c**coil.temperature_exponent)
        # The node nears the fluid's temperature during the step, and never passes it.
        effectiveness = min(steady / (1 + steady * flow_in_nodes / 2), 1 / flow_in_nodes)
        coil.effectiveness[place] = effectiveness
        offset_c += effectiveness * (node_c - offset_c)
        gain *= 1 - effectiveness
    return Response(offset_c, gain)


@compiled
def pass_coil(coil: Coil, store: Store, inlet_c: float, flow_j_k: float) -> float:
    """Exchange heat as `coil_response` prepared it, and return the outlet's temperature."""
    flow_in_nodes = flow_j_k / store.node_j_k
    fluid_c = inlet_c
    for place in range(coil.nodes):
        node = coil.inlet + coil.direction * place
        drop_k = coil.effectiveness[place] * (fluid_c - store.nodes_c[node])
        store.nodes_c[node] += drop_k * flow_in_nodes
        fluid_c -= drop_k
    return fluid_c
