"""The settings of a solar and air-source combisystem, after Poppi et al. 2016."""

import math
from operator import attrgetter
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from heatcost.io.setting_types import NotNegative, Positive, Section
from heatcost.systems.components.settings import (
    Backup,
    Coil,
    Collector,
    Height,
    Pipe,
    Ports,
    Store,
    WaterTemperature,
    must_rise,
    node_at,
    rising,
)
from heatcost.systems.constants import WATER_J_KG_K
from heatcost.systems.refrigeration.settings import HeatPump
from heatcost.systems.settings import BuildingScenario

if TYPE_CHECKING:
    from heatcost.systems.simulation import InputFiles, System

# A pipe loses heat between steps, which misses a tenth of the loss if it cools in so few.
LEAST_STEPS_TO_COOL = 5
LEAST_DEAD_BAND_K = 1
PIPES = (
    *("heating_zone.pipe", "hot_water_zone.pipe", "solar_loop.pipe"),
    *("charging.supply_pipe", "charging.return_pipe"),
)


class SolarLoop(Section):
    flow_kg_s: Positive
    fluid_j_kg_k: Positive
    pump_w: NotNegative
    coil: Coil
    pipe: Pipe
    sensor_height: Height
    on_k: Positive
    off_k: NotNegative
    max_store_c: WaterTemperature
    max_collector_c: Positive

    _hysteresis = rising("off_k", "on_k")


class HeatingZone(Section):
    """The store's zone for space heating. A `lower_outlet_height` adds a four-way valve."""

    charge: Ports
    discharge: Ports
    lower_outlet_height: Height | None = None
    pipe: Pipe
    sensor_height: Height
    hysteresis_k: Positive

    @model_validator(mode="after")
    def _heights(self) -> Self:
        lower = [] if self.lower_outlet_height is None else ["lower_outlet_height"]
        must_rise(self, "charge.outlet_height", "charge.inlet_height")
        return must_rise(self, "discharge.inlet_height", *lower, "discharge.outlet_height")


class HotWaterZone(Section):
    charge: Ports
    coil: Coil
    pipe: Pipe
    sensor_height: Height
    on_c: WaterTemperature
    off_c: WaterTemperature

    _temperatures = rising("on_c", "off_c")
    _heights = rising("charge.outlet_height", "charge.inlet_height")


class Charging(Section):
    """The heat pump's pipes. A `condenser_coil` in the store replaces them and the ports."""

    supply_pipe: Pipe
    return_pipe: Pipe
    condenser_coil: Coil | None = None


class Combisystem(BuildingScenario):
    system: Literal["combisystem"]
    step_s: Annotated[int, Field(ge=10, le=900)]
    store: Store
    heating_zone: HeatingZone
    hot_water_zone: HotWaterZone
    collector: Collector
    solar_loop: SolarLoop
    heat_pump: HeatPump
    charging: Charging
    backup: Backup

    def build(self, inputs: "InputFiles") -> "System":
        from heatcost.systems.plants.combisystem.system import CombisystemModel

        return CombisystemModel(self, inputs.hot_water_draws(self.hot_water, self.step_s))

    def solar_fields(self) -> dict[str, tuple[float, float]]:
        field = self.collector
        return {"collector": (field.tilt_deg, field.azimuth_deg)} if field.area_m2 else {}

    @model_validator(mode="after")
    def _no_water_passes_twice_in_a_step(self) -> Self:
        """A circuit's return is read before its supply is known, which holds only then."""
        heating, pump = self.heating, self.heat_pump
        spread_k = heating.design_supply_c - heating.design_return_c
        seconds = {
            "the emitters (heating.capacity_mj_k)": (
                1e6 * heating.capacity_mj_k / (1e3 * heating.design_load_kw / spread_k)
            )
        }
        charged_by_ports = (
            () if self.charging.condenser_coil else ("heating_zone", "hot_water_zone")
        )
        for name in charged_by_ports:
            inlet, outlet = getattr(self, name).charge.end_nodes(self.store.nodes)
            litres = (abs(inlet - outlet) + 1) * self.store.volume_l / self.store.nodes
            seconds[f"the {litres:.0f} l of store.volume_l between the ports of {name}.charge"] = (
                litres / (pump.scale * pump.water_flow_kg_s)
            )
        for what, passage_s in seconds.items():
            if passage_s < self.step_s:
                raise ValueError(
                    f"the water passes {what} in {passage_s:.0f} s, less than step_s "
                    f"({self.step_s}). Enlarge that, or shorten the step"
                )
        return self

    @model_validator(mode="after")
    def _controls_can_finish(self) -> Self:
        """A sensor that no charge warms, or no discharge cools, would stick its control."""
        coil, nodes = self.charging.condenser_coil, self.store.nodes
        drains = {
            "heating_zone": self.heating_zone.discharge,
            "hot_water_zone": self.hot_water_zone.coil,
        }
        for name, drain in drains.items():
            zone = getattr(self, name)
            lowest = min((coil or zone.charge).end_nodes(nodes))
            highest = max(drain.end_nodes(nodes))
            if not lowest <= node_at(zone.sensor_height, nodes) <= highest:
                raise ValueError(
                    f"{name}.sensor_height ({zone.sensor_height:g}) must lie where the store is "
                    f"both charged and discharged: above {lowest / nodes:.3g} and up to "
                    f"{(highest + 1) / nodes:.3g}, with store.nodes of {nodes}"
                )
        if self.backup.dead_band_k < LEAST_DEAD_BAND_K:
            raise ValueError(
                f"backup.dead_band_k must be at least {LEAST_DEAD_BAND_K}: the heater alone lifts "
                "the water only that far past its set point, and could never finish a charge"
            )
        shut_at_c = self.heating.room_c + self.heating.thermostat_band_k / 2
        if self.building.too_warm_c < shut_at_c:
            raise ValueError(
                f"building.too_warm_c ({self.building.too_warm_c:g}) would open the windows while "
                f"the heating is on: with this heating.room_c it heats up to {shut_at_c:g} °C"
            )
        return self

    @model_validator(mode="after")
    def _models_hold(self) -> Self:
        """Beyond these limits a run would end well, with wrong numbers."""
        collector, loop, heating = self.collector, self.solar_loop, self.heating
        least_kg_s = collector.area_m2 * collector.linear_loss_w_m2_k / loop.fluid_j_kg_k
        if loop.flow_kg_s < least_kg_s:
            raise ValueError(
                f"solar_loop.flow_kg_s must be at least {least_kg_s:.3g} for a collector.area_m2 "
                f"of {collector.area_m2:g}, or its mean temperature cannot stand for the collector"
            )
        for key in PIPES:
            pipe = attrgetter(key)(self)
            litres = math.pi / 4 * pipe.bore_mm * pipe.bore_mm * pipe.length_m / 1000
            if not LEAST_STEPS_TO_COOL * self.step_s * pipe.loss_w_k < litres * WATER_J_KG_K:
                raise ValueError(
                    f"{key} holds too little water for its loss_w_k at a step_s of {self.step_s}. "
                    "Enlarge the pipe, or shorten the step"
                )
        excess_k = (heating.design_supply_c + heating.design_return_c) / 2 - heating.room_c
        least_mj_k = heating.design_load_kw / excess_k * self.step_s / 1000
        if self.building.room_capacity_mj_k < least_mj_k:
            raise ValueError(
                f"building.room_capacity_mj_k must be at least {least_mj_k:.3g} at a step_s of "
                f"{self.step_s}, or the rooms would swing past the emitters' temperature"
            )
        return self
