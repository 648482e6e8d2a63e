"""The map projection in which DWD states a site: ETRS89 Lambert conformal conic (EPSG:3034)."""

import math

SEMI_MAJOR_AXIS_M = 6_378_137  # Of the ellipsoid GRS 1980.
FLATTENING = 1 / 298.257222101
ECCENTRICITY = math.sqrt(FLATTENING * (2 - FLATTENING))
STANDARD_PARALLELS_DEG = (35, 65)
ORIGIN_LATITUDE_DEG, ORIGIN_LONGITUDE_DEG = 52, 10
ORIGIN_EASTING_M, ORIGIN_NORTHING_M = 4_000_000, 2_800_000
ITERATIONS = 5  # Each one gains more than two digits.


def latitude_and_longitude_deg(easting_m: float, northing_m: float) -> tuple[float, float]:
    """Convert a point of the map to degrees north and east."""
    south, north = map(math.radians, STANDARD_PARALLELS_DEG)
    cone = math.log(_parallel_radius_m(south) / _parallel_radius_m(north)) / (
        _isometric(north) - _isometric(south)
    )
    # On the map, parallels are circles around the cone's apex, and meridians are rays from it.
    equator_radius_m = _parallel_radius_m(south) / cone * math.exp(cone * _isometric(south))
    origin = _isometric(math.radians(ORIGIN_LATITUDE_DEG))
    east_m = easting_m - ORIGIN_EASTING_M
    below_apex_m = equator_radius_m * math.exp(-cone * origin) - (northing_m - ORIGIN_NORTHING_M)

    isometric = math.log(equator_radius_m / math.hypot(east_m, below_apex_m)) / cone
    latitude = 0.0
    for _ in range(ITERATIONS):
        latitude = math.atan(math.sinh(isometric + _flattening_term(latitude)))
    east_of_origin_deg = math.degrees(math.atan2(east_m, below_apex_m)) / cone
    return math.degrees(latitude), ORIGIN_LONGITUDE_DEG + east_of_origin_deg


def _parallel_radius_m(latitude: float) -> float:
    squeeze = math.sqrt(1 - (ECCENTRICITY * math.sin(latitude)) ** 2)
    return SEMI_MAJOR_AXIS_M * math.cos(latitude) / squeeze


def _isometric(latitude: float) -> float:
    """Calculate the isometric latitude on the ellipsoid from a latitude in radians."""
    return math.asinh(math.tan(latitude)) - _flattening_term(latitude)


def _flattening_term(latitude: float) -> float:
    return ECCENTRICITY * math.atanh(ECCENTRICITY * math.sin(latitude))
