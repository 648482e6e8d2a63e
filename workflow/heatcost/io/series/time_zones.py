"""Time zones and offsets from UTC, by the names that people give them."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from heatcost.messages import suggestion

HOUR_S = 3600
DAY_S = 24 * HOUR_S
# Only abbreviations with one meaning among those who write them.
_HOURS_AHEAD = {
    **dict.fromkeys(["z", "ut", "utc", "gmt", "wet"], 0),
    **dict.fromkeys(["cet", "mez", "west", "bst"], 1),
    **dict.fromkeys(["cest", "mesz", "eet"], 2),
    "eest": 3,
}
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+])(\d\d?)(?::?([0-5]\d))?")
_IN_A_HEADER = re.compile(r"(?<![a-z])(?:utc|gmt)(?: ?[-+]\d\d?(?::?\d\d)?)?(?![a-z])")


def offset_seconds(label: str) -> int | None:
    """Read how far a clock marked `Z`, `+01:00`, `UTC+1` or `CEST` is ahead of UTC."""
    label = label.strip().casefold().replace("−", "-")
    if label in _HOURS_AHEAD:
        return HOUR_S * _HOURS_AHEAD[label]
    parts = _OFFSET.fullmatch(label)
    if not parts or int(parts[2]) > 14:
        return None
    return int(f"{parts[1]}1") * (HOUR_S * int(parts[2]) + 60 * int(parts[3] or 0))


def offset_in_header(header: str) -> int | None:
    """Read the offset in a header such as `utc_timestamp` or `Time (UTC+1)` [s]."""
    found = _IN_A_HEADER.search(header.casefold())
    return offset_seconds(found[0]) if found else None


@lru_cache
def time_zone(name: str) -> tzinfo:
    """Find a zone of the IANA database in any letter case, or a fixed offset such as `UTC+1`."""
    known = {zone.casefold(): zone for zone in available_timezones()}
    if name.casefold() in known:
        return ZoneInfo(known[name.casefold()])
    if (offset := offset_seconds(name)) is not None:
        return timezone(timedelta(seconds=offset))
    in_a_city = [zone for key, zone in sorted(known.items()) if key.endswith(f"/{name.casefold()}")]
    nearest = suggestion(next(iter(in_a_city), name), sorted(known.values()))
    raise ValueError(f"'{name}' is no time zone like Europe/Zurich or UTC+1{nearest}")
