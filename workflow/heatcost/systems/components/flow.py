"""Water on its way through components.

A step's flow is given as `flow_j_k`: the heat capacity of the fluid that passes in that step.
"""

from typing import NamedTuple

from heatcost.arrays import Floats
from heatcost.systems.compiling import compiled

# A litre counts as a kilogram.
WATER_J_KG_K = 4190.0


class Response(NamedTuple):
    """A component's outlet in this step, as `offset_c + gain · inlet`."""

    offset_c: float
    gain: float


@compiled
def outlet_of(response: Response, inlet_c: float) -> float:
    return response.offset_c + response.gain * inlet_c


@compiled
def in_series(first: Response, second: Response) -> Response:
    return Response(outlet_of(second, first.offset_c), first.gain * second.gain)


@compiled
def in_a_loop(response: Response) -> float:
    """The temperature at which the outlet equals the inlet. It spares a circuit any iteration."""
    return response.offset_c / (1 - response.gain)


@compiled
def leaving_c(nodes_c: Floats, inlet: int, outlet: int, shift: float) -> float:
    """The mean temperature of the next `shift` nodes' worth that will leave, up to all there is."""
    # An undefined shift, from a run that has diverged, must not become an index.
    if not shift > 0:
        return float(nodes_c[outlet])
    upstream = 1 if inlet > outlet else -1
    count = abs(inlet - outlet) + 1
    shift = min(shift, count)
    whole = min(int(shift), count - 1)
    total = (shift - whole) * nodes_c[outlet + upstream * whole]
    for place in range(whole):
        total += nodes_c[outlet + upstream * place]
    return float(total / shift)


@compiled
def displace(nodes_c: Floats, inlet: int, outlet: int, shift: float, inlet_c: float) -> float:
    """Plug flow of `shift` nodes' worth from one node to another. Returns the outlet's mean.

    The contents move whole and are then averaged over the nodes, which conserves heat and makes
    no new extreme, however large the shift.
    """
    upstream = 1 if inlet > outlet else -1
    count = abs(inlet - outlet) + 1
    outlet_c = leaving_c(nodes_c, inlet, outlet, shift)
    if not shift > 0:
        return outlet_c
    if shift > count:
        outlet_c += (inlet_c - outlet_c) * (shift - count) / shift
    whole = int(min(shift, count))
    part = shift - whole
    for place in range(count):
        source = place + whole
        near_c = nodes_c[outlet + upstream * source] if source < count else inlet_c
        far_c = nodes_c[outlet + upstream * (source + 1)] if source + 1 < count else inlet_c
        nodes_c[outlet + upstream * place] = near_c + part * (far_c - near_c)
    return outlet_c
