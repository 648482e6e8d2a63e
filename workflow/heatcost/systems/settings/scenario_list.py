"""The scenarios as a config states them, before they are extended and validated."""

from typing import Any

from heatcost.io.setting_types import ScenarioName, Section


class ScenarioList(Section):
    """The two sections of a config that hold scenarios. A part is only there to be extended."""

    scenario_parts: dict[ScenarioName, dict[str, Any]] = {}
    scenarios: dict[ScenarioName, dict[str, Any]] = {}
