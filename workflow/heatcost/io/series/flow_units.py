"""The units of a flow: a power, the energy of each step, or the readings of an energy meter."""

import re
from dataclasses import dataclass
from typing import Literal

from heatcost.io.units import size_unit

Form = Literal["power", "step", "meter", "energy"]

EXAMPLES = "W, kW, kWh/step or kWh_meter"
_FORMS: dict[Form, str] = {
    "power": r"(?<=Wh)/h",
    "step": r"(?:per[ _])?(?:step|interval)|(?<=/)\d+ ?min",
    "meter": r"meter(?:[ _]readings?)?|readings?|cumulative|counter|z(?:ä|ae)hlerstand",
}
_NO_FLOW = re.compile(r"%|°[CF]|[kM]?(?:VA|var)h?|[VAK]|W/m[2²]", re.IGNORECASE)


@dataclass(frozen=True)
class FlowUnit:
    """`factor` leads to kW or kWh. The form `energy` is one of `step` and `meter`, not yet told."""

    symbol: str
    factor: float
    form: Form

    def __str__(self) -> str:
        suffix = {"step": "/step", "meter": "_meter"}.get(self.form, "")
        sign = "-" if self.factor < 0 else ""
        return f"{sign}{self.symbol}{suffix}"


def flow_unit(label: str) -> FlowUnit | None:
    """`kW`, `Wh`, `kWh/step`, `MWh_meter`. A minus in front turns the sign of the values."""
    sign, label = -1 if label.startswith("-") else 1, label.removeprefix("-")
    stated: Form = "energy"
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
    """The units in what a header and a row of units say, such as `AC; kW`."""
    if whole := flow_unit(label):
        return [whole]
    return list(dict.fromkeys(filter(None, map(flow_unit, re.split(r"[;,] *", label)))))


def is_other_quantity(label: str) -> bool:
    """Whether a header's label is the unit of something that no flow is, such as `%` or `m³`."""
    is_known = size_unit(label) is not None and label.casefold() not in ("meter", "meters")
    return is_known or bool(_NO_FLOW.fullmatch(label))
