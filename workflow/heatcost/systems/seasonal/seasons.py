"""The reference seasons of EN 14825, for units that heat or cool water.

The bins are those of Regulation (EU) 2016/2281, Annex III, Tables 26 and 27, and the hours in each
mode those of its Table 29. Heating's full-load hours are instead those of EN 14825:2018 for
water, which are the sum of the bins' hours weighted by their load.
"""

from dataclasses import dataclass

import numpy as np

from heatcost.arrays import Floats

# The outdoor temperature at which a building needs neither heating nor cooling.
BALANCE_C = 16


@dataclass(frozen=True)
class Season:
    """Hours in bins of 1 K from `coldest_c` up, and in each mode with the compressor at rest.

    Only a unit that does not cool has `off_hours`. Its crankcase heater runs in those too.
    """

    design_c: int
    coldest_c: int
    bin_hours: tuple[int, ...]
    full_load_hours: int
    thermostat_off_hours: int
    standby_hours: int = 0
    off_hours: int = 0

    @property
    def bins_c(self) -> Floats:
        return self.coldest_c + np.arange(len(self.bin_hours), dtype=float)

    def part_load(self, outdoor_c: Floats) -> Floats:
        """Calculate the building's load as a share of its design load."""
        return (outdoor_c - BALANCE_C) / (self.design_c - BALANCE_C)


HEATING = {
    "average": Season(
        design_c=-10,
        coldest_c=-10,
        bin_hours=(
            *(1, 25, 23, 24, 27, 68, 91, 89, 165, 173, 240, 280, 320, 357, 356, 303, 330, 326),
            *(348, 335, 315, 215, 169, 151, 105, 74),
        ),
        full_load_hours=2066,
        thermostat_off_hours=179,
        off_hours=3672,
    ),
    "warmer": Season(
        design_c=2,
        coldest_c=2,
        bin_hours=(3, 22, 63, 63, 175, 162, 259, 360, 428, 430, 503, 444, 384, 294),
        full_load_hours=1336,
        thermostat_off_hours=755,
        off_hours=4345,
    ),
    "colder": Season(
        design_c=-22,
        coldest_c=-22,
        bin_hours=(
            *(1, 6, 13, 17, 19, 26, 39, 41, 35, 52, 37, 41, 43, 54, 90, 125, 169, 195, 278, 306),
            *(454, 385, 490, 533, 380, 228, 261, 279, 229, 269, 233, 230, 243, 191, 146, 150),
            *(97, 61),
        ),
        full_load_hours=2465,
        thermostat_off_hours=131,
        off_hours=2189,
    ),
}

COOLING = Season(
    design_c=35,
    coldest_c=17,
    bin_hours=(
        *(205, 227, 225, 225, 216, 215, 218, 197, 178, 158, 137, 109, 88, 63, 39, 31, 24, 17),
        *(13, 9, 4, 3, 1, 0),
    ),
    full_load_hours=600,
    thermostat_off_hours=659,
    standby_hours=1377,
)
