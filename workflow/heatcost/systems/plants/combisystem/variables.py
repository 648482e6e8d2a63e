"""What each hour brings to the combisystem, and what is written down of each row of time."""

from heatcost.systems.structs import Struct


class Hour(Struct):
    """`curve_c` is the heating curve's supply temperature."""

    air_c: float
    humidity_kg_kg: float
    collector_w_m2: float
    window_gains_w: float
    curve_c: float
    is_heating_season: bool


class Row(Struct):
    """Energies are sums over the row, each counted where it flows. Temperatures are at its end."""

    space_heating_j: float
    dhw_j: float

    compressor_j: float
    fan_j: float
    backup_heater_j: float
    pumps_j: float
    controller_j: float
    space_heating_penalty_j: float
    dhw_penalty_j: float

    solar_heat_j: float
    ambient_heat_j: float
    heat_pump_heat_j: float
    heat_pump_electricity_j: float
    store_loss_j: float
    pipe_loss_j: float
    compressor_loss_j: float
    defrost_loss_j: float
    start_loss_j: float

    collector_absorbed_j: float
    collector_loss_j: float
    window_gain_j: float
    internal_gain_j: float
    building_loss_j: float

    heat_pump_starts: float
    heat_pump_hours: float
    hot_water_charges: float

    air_c: float
    room_c: float
    collector_c: float
    heating_return_c: float
    heat_pump_supply_c: float
    store_top_c: float
    store_hot_water_sensor_c: float
    store_heating_sensor_c: float
    store_solar_sensor_c: float
    store_bottom_c: float
