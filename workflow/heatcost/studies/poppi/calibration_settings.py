"""Which settings of the scenarios are calibrated, within what range, and to what."""

from typing import Annotated

from pydantic import Field

from heatcost.io.setting_types import Positive, Section, Text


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
