"""The combisystem's own inputs of each hour, and its own outputs of each row."""

from heatcost.systems.plants.variables import CommonHour, CommonRow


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
