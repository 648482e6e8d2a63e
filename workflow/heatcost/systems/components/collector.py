"""A flat-plate collector with one capacity, after the quasi-dynamic model of ISO 9806."""

from heatcost.systems.compiling import compiled
from heatcost.systems.components.flow import Response
from heatcost.systems.settings import equipment
from heatcost.systems.structs import Struct


class Collector(Struct):
    """Its coefficients hold for one step. `mean_c` is the mean of inlet and outlet."""

    capacity_j_k: float
    absorbing_m2_s: float
    linear_loss_j_k: float
    quadratic_loss_j_k2: float
    mean_c: float


def new_collector(settings: equipment.Collector, step_s: float, temperature_c: float) -> Collector:
    area_m2_s = settings.area_m2 * step_s
    return Collector(
        capacity_j_k=1e3 * settings.capacity_kj_m2_k * settings.area_m2,
        absorbing_m2_s=settings.optical_efficiency * area_m2_s,
        linear_loss_j_k=settings.linear_loss_w_m2_k * area_m2_s,
        quadratic_loss_j_k2=settings.quadratic_loss_w_m2_k2 * area_m2_s,
        mean_c=temperature_c,
    )


@compiled
def collector_response(
    collector: Collector, irradiance_w_m2: float, air_c: float, flow_j_k: float
) -> Response:
    """Express the collector's outlet in this step as a function of its inlet."""
    mean = _mean_response(collector, irradiance_w_m2, air_c, flow_j_k)
    return Response(2 * mean.offset_c, 2 * mean.gain - 1)


@compiled
def step_collector(
    collector: Collector, irradiance_w_m2: float, air_c: float, inlet_c: float, flow_j_k: float
) -> tuple[float, float]:
    """Advance by a step, with or without flow. Returns the absorbed and the lost heat [J]."""
    loss_j_k = _loss_j_k(collector, air_c)
    mean = _mean_response(collector, irradiance_w_m2, air_c, flow_j_k)
    collector.mean_c = mean.offset_c + mean.gain * inlet_c
    return collector.absorbing_m2_s * irradiance_w_m2, loss_j_k * (collector.mean_c - air_c)


@compiled
def _mean_response(
    collector: Collector, irradiance_w_m2: float, air_c: float, flow_j_k: float
) -> Response:
    """Express the mean temperature after an implicit step as a function of the inlet."""
    loss_j_k = _loss_j_k(collector, air_c)
    held_j = collector.capacity_j_k * collector.mean_c + collector.absorbing_m2_s * irradiance_w_m2
    total_j_k = collector.capacity_j_k + loss_j_k + 2 * flow_j_k
    return Response((held_j + loss_j_k * air_c) / total_j_k, 2 * flow_j_k / total_j_k)


@compiled
def _loss_j_k(collector: Collector, air_c: float) -> float:
    return collector.linear_loss_j_k + collector.quadratic_loss_j_k2 * abs(collector.mean_c - air_c)
