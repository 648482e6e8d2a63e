"""What a caller states about a time series, and how messages name those settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Stamp = Literal["start", "end"]
DateOrder = Literal["dmy", "mdy", "ymd"]

TIME, DATE, PRICE = "time", "date", "price"
# The columns of a long table that hold each row's sensor and its value.
SENSOR, VALUE = "sensor", "value"
GRID = ("grid_import", "grid_export")
HEAT_PUMP = ("heat_pump_heat", "heat_pump_electricity")
FLOWS = (
    *("pv", "load", *GRID, "battery"),
    *("heating_electricity", "cooling_electricity", "space_heating", "dhw", "cooling"),
    *HEAT_PUMP,
)
ROLES = (TIME, DATE, *FLOWS, PRICE, SENSOR, VALUE)
# The one flow that runs both ways.
BATTERY = "battery"


@dataclass(frozen=True)
class SeriesRequest:
    """What the file itself may leave open.

    Attributes
    ----------
    columns : by role, a header or several to add; in a long table, the names of sensors. Any other
        role takes the header of its own name, and a role with None has no column.
    unit : of the flows whose header states none.
    units : by role, whatever the header states.
    timezone : of stamps without an offset, and of the calendar's months.
    stamp : the end of its step at which a row is stamped.
    step_minutes : for how long a row holds at most.
    """

    columns: Mapping[str, str | Sequence[str] | None] = field(default_factory=dict)
    unit: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    timezone: str | None = None
    stamp: Stamp | None = None
    step_minutes: float | None = None
    date_order: DateOrder | None = None
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None

    def headers(self, role: str) -> Sequence[str]:
        named = self.columns.get(role) or ()
        return [named] if isinstance(named, str) else named

    @property
    def has_net_exchange(self) -> bool:
        """Whether import and export are named as the same column."""
        imported, exported = ({name.casefold() for name in self.headers(role)} for role in GRID)
        return bool(imported & exported)


def setting(option: str, key: str) -> str:
    """Both ways to state something, as the end of a message."""
    return f"`{option}` for a command, `{key}` for this file in the config"
