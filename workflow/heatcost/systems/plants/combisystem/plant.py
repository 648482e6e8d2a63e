"""The combisystem's inputs and outputs, and its components and state as one struct."""

from heatcost.systems.components.building import building_heat_j
from heatcost.systems.components.coil import Coil, new_coil
from heatcost.systems.components.collector import Collector, new_collector
from heatcost.systems.components.controls import Backup, new_backup
from heatcost.systems.components.emitter import emitter_heat_j
from heatcost.systems.components.heat_pump import HeatPump, new_heat_pump
from heatcost.systems.components.pipe import Pipe, new_pipe
from heatcost.systems.components.settings import node_at
from heatcost.systems.components.store import Ports, Store, new_ports, new_store, store_heat_j
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.plants.combisystem.settings import Combisystem
from heatcost.systems.plants.common import CommonHour, CommonPlant, CommonRow
from heatcost.systems.structs import Struct


class Hour(CommonHour):
    collector_w_m2: float


class Row(CommonRow):
    hot_water_charges: float
    collector_c: float
    heating_return_c: float
    heat_pump_supply_c: float
    store_top_c: float
    store_hot_water_sensor_c: float
    store_heating_sensor_c: float
    store_solar_sensor_c: float
    store_bottom_c: float


class SolarLoop(Struct):
    collector: Collector
    hot_pipe: Pipe
    cold_pipe: Pipe
    coil: Coil
    flow_kg_s: float
    pump_w: float
    sensor: int
    on_k: float
    off_k: float
    max_store_c: float
    max_collector_c: float
    is_on: bool = False
    outlet_c: float = 0.0


class HeatingLoop(Struct):
    """From the store or the heat pump, through a mixing valve, to the emitters.

    It `shares_outlet` if the heat pump draws from the same port while it makes hot water.
    """

    pipe: Pipe
    ports: Ports
    shares_outlet: bool
    has_lower_ports: bool
    lower_ports: Ports
    pump_w: float


class Tap(Struct):
    """From the cold water, through a coil and a tempering valve."""

    coil: Coil
    pipe: Pipe
    cold_c: float
    tap_c: float
    penalty_factor: float


class ChargingLoop(Struct):
    """The heat pump and its back-up heater, which serve one zone of the store at a time.

    `flow_j_k` passes in each step it runs. `supply_c` and `return_c` are those of the last one.
    """

    step_s: float
    flow_j_k: float
    heat_pump: HeatPump
    backup: Backup
    supply_pipe: Pipe
    return_pipe: Pipe
    heating_ports: Ports
    hot_water_ports: Ports
    is_immersed: bool
    condenser_coil: Coil
    heating_sensor: int
    heating_hysteresis_k: float
    hot_water_sensor: int
    hot_water_on_c: float
    hot_water_off_c: float
    supply_c: float
    return_c: float
    wants_heating: bool = False
    wants_hot_water: bool = False
    served_heating: bool = False
    compressor_ran: bool = False


class Plant(CommonPlant):
    store: Store
    has_collector: bool
    solar: SolarLoop
    heating: HeatingLoop
    tap: Tap
    charging: ChargingLoop


def new_plant(settings: Combisystem) -> Plant:
    """Make the plant with a warm store, and the house at its set point."""
    step_s = settings.step_s
    return Plant.serving(
        settings,
        store=new_store(settings.store, step_s, settings.heating.design_return_c),
        has_collector=settings.collector.area_m2 > 0,
        solar=_solar_loop(settings),
        heating=_heating_loop(settings),
        tap=Tap.of(
            settings.hot_water,
            coil=new_coil(settings.hot_water_zone.coil, settings.store.nodes, WATER_J_KG_K),
            pipe=new_pipe(settings.hot_water_zone.pipe, step_s, settings.plant_room_c),
            penalty_factor=settings.comfort.hot_water_factor,
        ),
        charging=_charging_loop(settings),
    )


def heat_held_j(plant: Plant) -> dict[str, float]:
    """Measure the heat in each part that has an energy balance."""
    solar, charging = plant.solar, plant.charging
    pipes = [solar.hot_pipe, solar.cold_pipe, charging.supply_pipe, charging.return_pipe]
    pipes += [plant.heating.pipe, plant.tap.pipe]
    in_pipes_j = sum(pipe.capacity_j_k * pipe.temperature_c for pipe in pipes)
    return {
        "system": store_heat_j(plant.store) + in_pipes_j,
        "collector": solar.collector.capacity_j_k * solar.collector.mean_c,
        "building": building_heat_j(plant.building) + emitter_heat_j(plant.emitter),
    }


def _solar_loop(settings: Combisystem) -> SolarLoop:
    loop, nodes = settings.solar_loop, settings.store.nodes
    pipe = new_pipe(loop.pipe, settings.step_s, settings.plant_room_c)
    return SolarLoop.of(
        loop,
        collector=new_collector(settings.collector, settings.step_s, settings.plant_room_c),
        hot_pipe=pipe,
        cold_pipe=pipe,
        coil=new_coil(loop.coil, nodes, loop.fluid_j_kg_k),
        sensor=node_at(loop.sensor_height, nodes),
    )


def _heating_loop(settings: Combisystem) -> HeatingLoop:
    zone, nodes = settings.heating_zone, settings.store.nodes
    lower = zone.discharge.model_copy(update={"outlet_height": zone.lower_outlet_height or 0})
    return HeatingLoop(
        pipe=new_pipe(zone.pipe, settings.step_s, settings.plant_room_c),
        ports=new_ports(zone.discharge, nodes),
        shares_outlet=zone.discharge.outlet_height == settings.hot_water_zone.charge.outlet_height
        and not settings.charging.condenser_coil,
        has_lower_ports=zone.lower_outlet_height is not None,
        lower_ports=new_ports(lower, nodes),
        pump_w=settings.heating.pump_w,
    )


def _charging_loop(settings: Combisystem) -> ChargingLoop:
    step_s, nodes, coil = settings.step_s, settings.store.nodes, settings.charging.condenser_coil
    heating, hot_water = settings.heating_zone, settings.hot_water_zone
    heat_pump = new_heat_pump(settings.heat_pump, step_s)
    return ChargingLoop(
        step_s=step_s,
        flow_j_k=heat_pump.water_kg_s * WATER_J_KG_K * step_s,
        heat_pump=heat_pump,
        backup=new_backup(settings.backup, step_s),
        supply_pipe=new_pipe(settings.charging.supply_pipe, step_s, settings.plant_room_c),
        return_pipe=new_pipe(settings.charging.return_pipe, step_s, settings.plant_room_c),
        heating_ports=new_ports(heating.charge, nodes),
        hot_water_ports=new_ports(hot_water.charge, nodes),
        is_immersed=coil is not None,
        condenser_coil=new_coil(coil, nodes, WATER_J_KG_K) if coil else Coil.blank(),
        heating_sensor=node_at(heating.sensor_height, nodes),
        heating_hysteresis_k=heating.hysteresis_k,
        hot_water_sensor=node_at(hot_water.sensor_height, nodes),
        hot_water_on_c=hot_water.on_c,
        hot_water_off_c=hot_water.off_c,
        supply_c=settings.plant_room_c,
        return_c=settings.plant_room_c,
    )
