"""What each hour brings to the block, and what is written down of each row and step of time."""

from heatcost.systems.components.absorber import Exposure
from heatcost.systems.structs import Struct


class Hour(Struct):
    """`curve_c` is the heating curve's supply temperature.

    The last three are the energy manager's: by how much more it heats or cools the rooms, whether
    it fills the hot water tank early, and with what heat.
    """

    air_c: float
    humidity_kg_kg: float
    window_gains_w: float
    curve_c: float
    is_heating_season: bool
    collector: Exposure
    boost_k: float
    tops_up: bool
    top_up_w: float


class Meter(Struct):
    """The system's electricity in a step."""

    heating_j: float
    cooling_j: float


class Row(Struct):
    """Energies are sums over the row, each counted where it flows. States are at its end."""

    space_heating_j: float
    dhw_j: float
    cooling_j: float
    passive_cooling_j: float
    unmet_load_j: float

    compressor_j: float
    fan_j: float
    backup_heater_j: float
    pumps_j: float
    controller_j: float
    space_heating_penalty_j: float
    dhw_penalty_j: float

    solar_heat_j: float
    ambient_heat_j: float
    rejected_heat_j: float
    heat_pump_heat_j: float
    heat_pump_electricity_j: float
    store_loss_j: float
    compressor_loss_j: float
    defrost_loss_j: float
    start_loss_j: float

    ground_extracted_j: float
    ground_injected_j: float
    collector_absorbed_j: float
    collector_loss_j: float
    collector_to_source_j: float
    ice_store_gain_j: float
    window_gain_j: float
    internal_gain_j: float
    building_loss_j: float

    heat_pump_starts: float
    heat_pump_hours: float
    heating_compressor_kwh: float
    ice_fraction: float

    air_c: float
    room_c: float
    heating_return_c: float
    buffer_top_c: float
    hot_water_top_c: float
    hot_water_bottom_c: float
    brine_c: float
    collector_c: float
    ice_store_c: float
