"""The block's own inputs of each hour, and its own outputs of each row and step."""

from heatcost.systems.components.absorber import Exposure
from heatcost.systems.plants.variables import CommonHour, CommonRow
from heatcost.systems.structs import Struct


class Hour(CommonHour):
    """The last three fields are those of the energy manager's `Schedule`."""

    collector: Exposure
    boost_k: float
    tops_up: bool
    top_up_w: float


class Meter(Struct):
    """The system's electricity in a step."""

    heating_j: float
    cooling_j: float


class Row(CommonRow):
    heating_compressor_kwh: float
    ice_fraction: float
    heating_return_c: float
    buffer_top_c: float
    hot_water_top_c: float
    hot_water_bottom_c: float
    brine_c: float
    collector_c: float
    ice_store_c: float
