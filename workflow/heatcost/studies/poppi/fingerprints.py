"""Whether a scenario that bears the name of one of the paper's is still that system."""

from collections.abc import Iterator, Mapping
from typing import Any

from heatcost.files import value_hash
from heatcost.io.setting_types import Section, Text

# By part, and then by key.
Calibrated = Mapping[str, Mapping[str, float]]


class Fingerprints(Section):
    fingerprints: dict[str, Text]


class CalibratedFile(Section):
    scenario_parts: dict[str, dict[str, float]]


def fingerprint(settings: Mapping[str, Any], calibrated: Calibrated) -> str:
    """Hash the settings that a scenario states. A new calibration does not change the hash."""
    fitted = [pair for values in calibrated.values() for pair in values.items()]
    stated = {
        key: "calibrated" if (key, value) in fitted else value for key, value in _flat(settings)
    }
    return value_hash(stated)[:12]


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
