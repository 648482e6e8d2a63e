"""The warning for a collector or PV field that faces the pole, which is nearly always a mistake."""

import math
from collections.abc import Iterator

from heatcost.io.weather.year import WeatherYear
from heatcost.systems.settings.scenario import Scenario
from heatcost.systems.weather.planes import irradiation_kwh_m2

# A nearly flat field, or one in the tropics, gains less than this by facing the equator.
LEAST_WARNED_GAIN = 0.1


def orientation_warnings(scenario: Scenario, weather: WeatherYear) -> Iterator[str]:
    """Compare each field that faces away from the equator with its mirror image."""
    equator, equator_deg = ("south", 180) if weather.latitude_deg >= 0 else ("north", 0)
    for key, (tilt_deg, azimuth_deg) in scenario.solar_fields().items():
        if math.cos(math.radians(azimuth_deg - equator_deg)) >= 0:
            continue
        mirrored_deg = (180 - azimuth_deg) % 360
        stated_kwh_m2 = irradiation_kwh_m2(weather, tilt_deg, azimuth_deg)
        mirrored_kwh_m2 = irradiation_kwh_m2(weather, tilt_deg, mirrored_deg)
        if mirrored_kwh_m2 >= (1 + LEAST_WARNED_GAIN) * stated_kwh_m2:
            yield (
                f"{key}.azimuth_deg is {azimuth_deg:g}, so it faces the pole and not the equator. "
                f"It receives {stated_kwh_m2:,.0f} kWh/m² a year, and would receive "
                f"{mirrored_kwh_m2:,.0f} at {mirrored_deg:g}. The azimuth counts clockwise from "
                f"north, and at this site the equator is to the {equator}, at {equator_deg}"
            )
