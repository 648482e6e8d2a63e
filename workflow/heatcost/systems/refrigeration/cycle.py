"""The vapour compression cycle of a scroll compressor, with or without vapour injection."""

import math
from typing import NamedTuple

from heatcost.systems.compiling import compiled
from heatcost.systems.refrigeration.refrigerant import (
    Refrigerant,
    Vapour,
    saturated,
    superheated,
    vapour_with,
)
from heatcost.systems.settings import equipment
from heatcost.systems.structs import Struct

# Of p·v^n for these refrigerants' dense vapours. It shapes only the loss of a fixed volume ratio.
ISENTROPIC_EXPONENT = 1.1
# Far outside its limits, the compressor's efficiencies would otherwise turn negative.
LEAST_EFFICIENCY = 0.05
FLASH_TANK_HALVINGS = 14


class Circuit(Struct):
    """`injection_volume_ratio` is zero without injection."""

    swept_m3: float
    best_speed_rpm: float
    speed_loss: float
    peak_efficiency: float
    built_in_volume_ratio: float
    volumetric_efficiency: float
    leakage: float
    shell_loss_share: float
    injection_volume_ratio: float
    superheat_k: float
    subcooling_k: float


class Powers(NamedTuple):
    """Each is found from its own flow and enthalpies, so that their balance is a check."""

    evaporator_w: float
    condenser_w: float
    compressor_w: float
    shell_loss_w: float


def new_circuit(settings: equipment.HeatPump) -> Circuit:
    swept_l_s = settings.scale * settings.compressor.swept_l_s
    return circuit_of(settings.compressor, swept_l_s, settings.superheat_k, settings.subcooling_k)


def circuit_of(
    compressor: equipment.CompressorDesign,
    swept_l_s: float,
    superheat_k: float,
    subcooling_k: float,
) -> Circuit:
    return Circuit(
        swept_m3=swept_l_s / 1000 / (compressor.max_speed_rpm / 60),
        best_speed_rpm=compressor.best_speed_rpm,
        speed_loss=compressor.speed_loss,
        peak_efficiency=compressor.isentropic_efficiency * compressor.inverter_efficiency,
        built_in_volume_ratio=compressor.built_in_volume_ratio,
        volumetric_efficiency=compressor.volumetric_efficiency,
        leakage=compressor.leakage,
        shell_loss_share=compressor.shell_loss_share,
        injection_volume_ratio=compressor.injection_volume_ratio or 0.0,
        superheat_k=superheat_k,
        subcooling_k=subcooling_k,
    )


@compiled
def overall_efficiency(circuit: Circuit, pressure_ratio: float, speed_rpm: float) -> float:
    """Calculate the compressor's isentropic power over its electric power [-].

    A scroll compresses by its built-in volume ratio, and makes up the rest at constant volume. So
    it peaks at one pressure ratio, as it does at one speed.
    """
    n, ratio = ISENTROPIC_EXPONENT, circuit.built_in_volume_ratio
    ideal = n / (n - 1) * (pressure_ratio ** (1 - 1 / n) - 1)
    real = n / (n - 1) * (ratio ** (n - 1) - 1) + (pressure_ratio - ratio**n) / ratio
    at_speed = 1 - circuit.speed_loss * math.log(speed_rpm / circuit.best_speed_rpm) ** 2
    return float(max(circuit.peak_efficiency * ideal / real * at_speed, LEAST_EFFICIENCY))


@compiled
def _lost_as_heat(circuit: Circuit, efficiency: float) -> float:
    """Calculate the share of the electric power that the shell loses."""
    return circuit.shell_loss_share * (1 - efficiency)


@compiled
def run_cycle(
    fluid: Refrigerant,
    circuit: Circuit,
    evaporating_c: float,
    condensing_c: float,
    speed_rpm: float,
) -> Powers:
    """Calculate the cycle's steady powers at two saturation temperatures and a speed."""
    pressure_ratio = saturated(fluid, fluid.pressure_pa, condensing_c) / saturated(
        fluid, fluid.pressure_pa, evaporating_c
    )
    efficiency = overall_efficiency(circuit, pressure_ratio, speed_rpm)
    lost = _lost_as_heat(circuit, efficiency)
    filling = circuit.volumetric_efficiency - circuit.leakage * (pressure_ratio - 1)
    suction = superheated(fluid, evaporating_c, circuit.superheat_k)
    drawn_m3_s = circuit.swept_m3 * speed_rpm / 60 * max(filling, LEAST_EFFICIENCY)
    low_kg_s = drawn_m3_s * suction.density_kg_m3
    liquid_j_kg = saturated(fluid, fluid.liquid_j_kg, condensing_c - circuit.subcooling_k)

    stage = FirstStage(suction, 0.0, 1.0, liquid_j_kg)
    if circuit.injection_volume_ratio:
        stage = _injecting(fluid, circuit, suction, evaporating_c, condensing_c, efficiency)
    high_kg_s = low_kg_s * stage.flow_ratio
    work_j_kg = _work_j_kg(fluid, stage.vapour, condensing_c, efficiency)
    discharge_j_kg = stage.vapour.enthalpy_j_kg + (1 - lost) * work_j_kg
    compressor_w = low_kg_s * stage.work_j_kg + high_kg_s * work_j_kg
    return Powers(
        evaporator_w=low_kg_s * (suction.enthalpy_j_kg - stage.liquid_j_kg),
        condenser_w=high_kg_s * (discharge_j_kg - liquid_j_kg),
        compressor_w=compressor_w,
        shell_loss_w=lost * compressor_w,
    )


class FirstStage(NamedTuple):
    """What enters the last compression and the evaporator, and the flow of one over the other."""

    vapour: Vapour
    work_j_kg: float
    flow_ratio: float
    liquid_j_kg: float


@compiled
def _work_j_kg(fluid: Refrigerant, inlet: Vapour, saturation_c: float, efficiency: float) -> float:
    isentropic = vapour_with(fluid, saturation_c, fluid.vapour_j_kg_k, inlet.entropy_j_kg_k)
    return (isentropic.enthalpy_j_kg - inlet.enthalpy_j_kg) / efficiency


@compiled
def _injecting(
    fluid: Refrigerant,
    circuit: Circuit,
    suction: Vapour,
    evaporating_c: float,
    condensing_c: float,
    efficiency: float,
) -> FirstStage:
    """The flash tank settles where the second stage's volume just takes the flow of both.

    At small lifts that is as warm as the condenser's liquid, and nothing is injected.
    """
    low_c, high_c = evaporating_c, max(condensing_c - circuit.subcooling_k, evaporating_c)
    condensate_j_kg = saturated(fluid, fluid.liquid_j_kg, condensing_c - circuit.subcooling_k)
    for _ in range(FLASH_TANK_HALVINGS):
        tank_c = (low_c + high_c) / 2
        liquid_j_kg = saturated(fluid, fluid.liquid_j_kg, tank_c)
        flash_j_kg = superheated(fluid, tank_c, 0.0).enthalpy_j_kg
        flashed = (condensate_j_kg - liquid_j_kg) / (flash_j_kg - liquid_j_kg)
        work_j_kg = _work_j_kg(fluid, suction, tank_c, efficiency)
        compressed_j_kg = (
            suction.enthalpy_j_kg + (1 - _lost_as_heat(circuit, efficiency)) * work_j_kg
        )
        mixed_j_kg = flashed * flash_j_kg + (1 - flashed) * compressed_j_kg
        mixed = vapour_with(fluid, tank_c, fluid.vapour_j_kg, mixed_j_kg)
        taken = circuit.injection_volume_ratio * mixed.density_kg_m3 / suction.density_kg_m3
        if taken * (1 - flashed) > 1:
            high_c = tank_c
        else:
            low_c = tank_c
    return FirstStage(mixed, work_j_kg, 1 / (1 - flashed), liquid_j_kg)
