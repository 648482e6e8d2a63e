"""A pipe: it holds a plug of water, which cools."""

import math

from heatcost.systems.compiling import compiled
from heatcost.systems.components.flow import Response, outlet_of
from heatcost.systems.components.settings import Pipe as PipeSettings
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.structs import Struct


class Pipe(Struct):
    capacity_j_k: float
    lost_in_a_step: float
    temperature_c: float


def new_pipe(settings: PipeSettings, step_s: float, temperature_c: float) -> Pipe:
    litres = math.pi / 4 * settings.bore_mm**2 * settings.length_m / 1000
    capacity_j_k = litres * WATER_J_KG_K
    return Pipe(
        capacity_j_k=capacity_j_k,
        lost_in_a_step=-math.expm1(-settings.loss_w_k * step_s / capacity_j_k),
        temperature_c=temperature_c,
    )


@compiled
def pipe_response(pipe: Pipe, flow_j_k: float) -> Response:
    """Express the outlet as a function of the inlet. The water in the pipe leaves first."""
    standing = min(pipe.capacity_j_k / flow_j_k, 1.0)
    return Response(standing * pipe.temperature_c, 1 - standing)


@compiled
def pass_pipe(pipe: Pipe, inlet_c: float, flow_j_k: float) -> float:
    """Pass a step's flow through the pipe, and return the outlet's mean temperature."""
    outlet_c = outlet_of(pipe_response(pipe, flow_j_k), inlet_c)
    pipe.temperature_c += (inlet_c - outlet_c) * flow_j_k / pipe.capacity_j_k
    return outlet_c


@compiled
def cool_pipe(pipe: Pipe, room_c: float) -> float:
    """Let the pipe cool for a step, and return its loss [J]."""
    drop_k = pipe.lost_in_a_step * (pipe.temperature_c - room_c)
    pipe.temperature_c -= drop_k
    return drop_k * pipe.capacity_j_k
