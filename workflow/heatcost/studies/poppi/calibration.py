"""Which settings are calibrated and to what, and whether a scenario is still the paper's."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field

from heatcost.files import value_hash
from heatcost.io.setting_types import Positive, Section, Text

# By part, and then by key.
PartValues = dict[str, dict[str, float]]


class Parameter(Section):
    """A key in one of the `scenario_parts`."""

    part: Text
    key: Text
    range: Annotated[list[float], Field(min_length=2, max_length=2)]
    meaning: Text


class Group(Section):
    """`targets` holds the published value of each indicator, by scenario."""

    name: Text
    source: Text
    targets: dict[str, dict[str, Positive]]
    parameters: list[Parameter]


class Calibration(Section):
    groups: list[Group]


class Fingerprints(Section):
    fingerprints: dict[str, Text]


class CalibratedFile(Section):
    scenario_parts: PartValues


def fingerprint(settings: Mapping[str, Any], calibrated: PartValues) -> str:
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
