"""The units of a flow: a power, the energy of each step, or the readings of an energy meter."""

import re
from dataclasses import dataclass
from typing import Literal

from heatcost.io.units import size_unit

FlowForm = Literal["power", "step", "meter", "energy"]

EXAMPLES = "W, kW, kWh/step or kWh_meter"
_FORMS: dict[FlowForm, str] = {
    "power": r"(?<=Wh)/h",
    "step": r"(?:per[ _])?(?:step|interval)|(?<=/)\d+ ?min",
    "meter": r"meter(?:[ _]readings?)?|readings?|cumulative|counter|z(?:ä|ae)hlerstand",
}
_NO_FLOW = re.compile(r"%|°[CF]|[kM]?(?:VA|var)h?|[VAK]|W/m[2²]", re.IGNORECASE)


@dataclass(frozen=True)
class FlowUnit:
    """A unit whose `factor` leads to kW or kWh. The form `energy` may be `step` or `meter`."""

    symbol: str
    factor: float
    form: FlowForm

    def __str__(self) -> str:
        suffix = {"step": "/step", "meter": "_meter"}.get(self.form, "")
        sign = "-" if self.factor < 0 else ""
        return f"{sign}{self.symbol}{suffix}"

    @property
    def is_power(self) -> bool:
        return self.form == "power"


def flow_unit(label: str) -> FlowUnit | None:
    """Read a unit such as `kW`, `kWh/step` or `MWh_meter`. A minus in front turns the sign."""
    sign, label = -1 if label.startswith("-") else 1, label.removeprefix("-")
    stated: FlowForm = "energy"
    for form, words in _FORMS.items():
        if re.search(words, label, re.IGNORECASE):
            stated, label = form, re.sub(words, "", label, flags=re.IGNORECASE).strip(" /_-,;")
    unit = size_unit(label)
    if unit and unit.kind == "energy":
        symbol = f"{unit.symbol}/h" if stated == "power" else unit.symbol
        return FlowUnit(symbol, sign * unit.in_base_units, stated)
    if unit and unit.kind in ("thermal power", "electric power") and stated == "energy":
        return FlowUnit(unit.symbol, sign * unit.in_base_units, "power")
    return None


def units_in(label: str) -> list[FlowUnit]:
    """Find the units in the label from a header and a row of units, such as `AC; kW`."""
    if whole := flow_unit(label):
        return [whole]
    return list(dict.fromkeys(filter(None, map(flow_unit, re.split(r"[;,] *", label)))))


def is_other_quantity(label: str) -> bool:
    """Tell whether a label is the unit of something that is no flow, such as `%` or `m³`."""
    is_known = size_unit(label) is not None and label.casefold() not in ("meter", "meters")
    return is_known or bool(_NO_FLOW.fullmatch(label))
