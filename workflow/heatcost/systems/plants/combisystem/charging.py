"""A step of the heat pump and its back-up heater."""

import math

from heatcost.systems.compiling import compiled
from heatcost.systems.components.coil import coil_response, pass_coil
from heatcost.systems.components.controls import backup_heat_j, switched
from heatcost.systems.components.flow import outlet_of
from heatcost.systems.components.heat_pump import cool_down, operation_for, warm_up
from heatcost.systems.components.pipe import pass_pipe
from heatcost.systems.components.store import Store, about_to_leave_c, pass_store
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.plants.combisystem.plant import ChargingLoop
from heatcost.systems.plants.combisystem.variables import Hour, Row


@compiled
def decide_charging(loop: ChargingLoop, store: Store, hour: Hour, row: Row) -> None:
    """Hot water comes first. Heating goes on until the return has reached the heating curve."""
    upper_c = store.nodes_c[loop.hot_water_sensor]
    if upper_c < loop.hot_water_on_c and not loop.wants_hot_water:
        row.hot_water_charges += 1
        loop.return_c = store.nodes_c[loop.hot_water_ports.outlet]
        loop.served_heating, loop.backup.waited_s = False, 0.0
    loop.wants_hot_water = switched(
        loop.wants_hot_water, upper_c < loop.hot_water_on_c, upper_c > loop.hot_water_off_c
    )
    too_cold = store.nodes_c[loop.heating_sensor] < hour.curve_c - loop.heating_hysteresis_k
    is_charged = loop.served_heating and loop.return_c > hour.curve_c
    loop.wants_heating = switched(
        loop.wants_heating, too_cold, is_charged or not hour.is_heating_season
    )
    serves_heating = loop.wants_heating and not loop.wants_hot_water
    if serves_heating != loop.served_heating:
        loop.backup.waited_s = 0.0
        loop.supply_c = hour.curve_c if serves_heating else loop.supply_c
    loop.served_heating = serves_heating


@compiled
def charging_flow_j_k(loop: ChargingLoop, step_s: float) -> float:
    return loop.heat_pump.water_kg_s * WATER_J_KG_K * step_s


@compiled
def supply_line_c(loop: ChargingLoop, store: Store) -> float:
    """Read the supply's thermometer. At a standstill, it shows the water in the pipe or coil."""
    if loop.wants_heating or loop.wants_hot_water:
        return loop.supply_c
    if loop.is_immersed:
        return float(store.nodes_c[loop.condenser_coil.inlet])
    return loop.supply_pipe.temperature_c


@compiled
def charge(
    loop: ChargingLoop,
    store: Store,
    hour: Hour,
    met_j_k: float,
    met_c: float,
    step_s: float,
    row: Row,
) -> None:
    """Run the heat pump for a step, in which it meets `met_j_k` of the heating loop at `met_c`.

    While it heats, that is a part of its own flow, which goes to the emitters and not through the
    store. While it makes hot water, it is a flow that leaves the store through the same port.
    """
    if not (loop.wants_heating or loop.wants_hot_water):
        cool_down(loop.heat_pump)
        loop.compressor_ran = False
        loop.backup.waited_s = 0.0
    elif loop.is_immersed:
        _charge_by_coil(loop, store, hour, step_s, row)
    else:
        _charge_by_ports(loop, store, hour, met_j_k, met_c, step_s, row)


@compiled
def _charge_by_ports(
    loop: ChargingLoop,
    store: Store,
    hour: Hour,
    met_j_k: float,
    met_c: float,
    step_s: float,
    row: Row,
) -> None:
    ports = loop.heating_ports if loop.served_heating else loop.hot_water_ports
    flow_j_k = charging_flow_j_k(loop, step_s)
    stored_j_k = flow_j_k - met_j_k if loop.served_heating else flow_j_k
    returned_j = met_j_k * met_c
    if stored_j_k > 0:
        returned_j += stored_j_k * about_to_leave_c(store, ports, stored_j_k)
    loop.return_c = returned_j / (met_j_k + stored_j_k)

    inlet_c = pass_pipe(loop.return_pipe, loop.return_c, flow_j_k)
    heat_j, backup_j = _make_heat(loop, hour, inlet_c, flow_j_k, step_s, row)
    outlet_c = inlet_c + (heat_j + backup_j) / flow_j_k
    loop.supply_c = pass_pipe(loop.supply_pipe, outlet_c, flow_j_k)
    if stored_j_k > 0:
        pass_store(store, ports, loop.supply_c, stored_j_k)
    row.pumps_j += loop.heat_pump.pump_w * step_s
    row.heat_pump_electricity_j += loop.compressor_ran * loop.heat_pump.pump_w * step_s


@compiled
def _charge_by_coil(loop: ChargingLoop, store: Store, hour: Hour, step_s: float, row: Row) -> None:
    """A loop without pipes or pump stands for the refrigerant. The heater is in the store."""
    coil, flow_j_k = loop.condenser_coil, charging_flow_j_k(loop, step_s)
    supply_c = max(loop.supply_c, store.nodes_c[coil.inlet])
    if not loop.compressor_ran:
        supply_c = store.nodes_c[coil.inlet]
    response = coil_response(coil, store, supply_c, loop.heat_pump.water_kg_s, flow_j_k)
    heat_j, backup_j = _make_heat(loop, hour, outlet_of(response, supply_c), flow_j_k, step_s, row)
    loop.supply_c = (response.offset_c + heat_j / flow_j_k) / (1 - response.gain)
    loop.return_c = pass_coil(coil, store, loop.supply_c, flow_j_k)
    for place in range(coil.nodes):
        store.nodes_c[coil.inlet + coil.direction * place] += backup_j / store.node_j_k / coil.nodes


@compiled
def _make_heat(
    loop: ChargingLoop, hour: Hour, inlet_c: float, flow_j_k: float, step_s: float, row: Row
) -> tuple[float, float]:
    """The heat of the heat pump and of the heater [J]. For hot water it runs at full speed."""
    pump = loop.heat_pump
    set_c = hour.curve_c if loop.served_heating else loop.hot_water_off_c
    wanted_w = (set_c - inlet_c) * flow_j_k / step_s if loop.served_heating else math.inf
    steady = operation_for(pump, hour.air_c, hour.humidity_kg_kg, inlet_c, wanted_w)
    runs = steady.margin_k >= 0
    start_loss_j = 0.0
    if runs:
        start_loss_j = warm_up(pump) * steady.heat_w * step_s
        row.fan_j += pump.fan_w * step_s
        row.heat_pump_hours += step_s / 3600
        row.heat_pump_starts += not loop.compressor_ran
    else:
        cool_down(pump)
    if not (runs and loop.served_heating):
        # A heater that aimed at the very temperature that ends the charge would never end it.
        set_c += loop.backup.dead_band_k
    loop.compressor_ran = runs
    heat_j = steady.heat_w * step_s - start_loss_j
    short_k = set_c - inlet_c - steady.heat_w * step_s / flow_j_k
    backup_j = backup_heat_j(loop.backup, short_k, flow_j_k, not runs)

    row.ambient_heat_j += steady.source_w * step_s
    row.compressor_j += steady.compressor_w * step_s
    row.compressor_loss_j += steady.shell_loss_w * step_s
    row.defrost_loss_j += steady.defrost_w * step_s
    row.start_loss_j += start_loss_j
    row.heat_pump_heat_j += heat_j
    row.heat_pump_electricity_j += (steady.compressor_w + runs * pump.fan_w) * step_s
    row.backup_heater_j += backup_j
    return heat_j, backup_j
