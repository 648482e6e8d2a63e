"""Water on its way through components.

A step's flow is given as `flow_j_k`: the heat capacity of the fluid that passes in that step.
"""

from typing import NamedTuple

from heatcost.arrays import Floats
from heatcost.systems.compiling import compiled


class Response(NamedTuple):
    """A component's outlet in this step, as `offset_c + gain · inlet`."""

    offset_c: float
    gain: float


@compiled
def outlet_of(response: Response, inlet_c: float) -> float:
    return response.offset_c + response.gain * inlet_c


@compiled
def in_series(first: Response, second: Response) -> Response:
    """Combine the responses of two components that the flow passes one after the other."""
    return Response(outlet_of(second, first.offset_c), first.gain * second.gain)


@compiled
def in_a_loop(response: Response) -> float:
    """Solve a closed circuit for the temperature at which its outlet equals its inlet."""
    return response.offset_c / (1 - response.gain)


@compiled
def leaving_c(nodes_c: Floats, inlet: int, outlet: int, shift: float) -> float:
    """Calculate the mean temperature of the water that a plug flow of `shift` nodes pushes out."""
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
    """Move the water on by `shift` nodes as a plug flow, and return the outlet's mean [°C].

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
