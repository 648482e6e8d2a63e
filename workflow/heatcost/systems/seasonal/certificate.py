"""One row of a table of certificates, in the units of the bin method."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, Self

import pandas as pd

from heatcost.io.numbers import MISSING
from heatcost.io.reader import Table
from heatcost.io.units import size_unit
from heatcost.messages import InputError
from heatcost.systems.seasonal.bin_method import DEFAULT_DEGRADATION, IdlePower, PartLoad

# A header may add its unit to a name, as in `poff_w` or `Poff [W]`.
IDLE = ("poff", "pto", "psb", "pck")
# At these tests a unit runs without a pause, so it needs no degradation coefficient.
FULL_LOAD_TESTS = ("tbiv", "tol", "35")
_unit = lru_cache(maxsize=64)(size_unit)

# What stands in for a missing degradation coefficient: this number, or an estimate from PTO.
Degradation = float | Literal["estimate"]


@dataclass
class Certificate:
    """One row. A faulty cell raises an `InputError` only when it is asked for."""

    table: Table
    row: int
    cells: Mapping[str, str]
    numbers: Mapping[str, float]
    units: Mapping[str, str]
    missing_degradation: Degradation
    assumed: set[str] = field(default_factory=set)
    lacks_degradation: bool = False

    @classmethod
    def each_in(cls, table: Table, missing_degradation: Degradation) -> Iterator[Self]:
        numbers = pd.DataFrame({role: one.values for role, one in table.amounts.items()})
        units = pd.DataFrame(
            {
                role: one.units.astype("str").replace("", table.units[role])
                for role, one in table.amounts.items()
            }
        )
        records = (frame.to_dict("records") for frame in (table.text, numbers, units))
        for row, cells, values, labels in zip(table.text.index, *records, strict=True):
            yield cls(table, row, cells, values, labels, missing_degradation)

    def number(self, role: str) -> float:
        if role not in self.numbers:
            raise InputError(f"there is no column {role}")
        if math.isnan(self.numbers[role]):
            fault = self.table.amounts[role].faults[self.row]
            raise InputError(f"{self.table.headers[role]} {fault}")
        return self.numbers[role]

    def plain(self, role: str, *units: str) -> float:
        value = self.number(role)
        if self.units[role].casefold() not in ("", "-", *units):
            raise InputError(f"{self.table.headers[role]} cannot be in '{self.units[role]}'")
        return value

    def power(self, role: str, symbol: str) -> float:
        """Read a power in the unit `symbol`, which is also that of a number without one."""
        value = self.number(role)
        own, wanted = _unit(self.units[role] or symbol), _unit(symbol)
        if not (own and wanted and own.kind.endswith("power")):
            raise InputError(f"{self.table.headers[role]} cannot be in '{self.units[role]}'")
        return value * own.in_base_units / wanted.in_base_units

    def has(self, role: str) -> bool:
        return self.cells.get(role, "").lower() not in MISSING

    def test(self, prefixes: tuple[str, str, str], suffix: str, outdoor_c: float) -> PartLoad:
        capacity, efficiency, degradation = (f"{prefix}_{suffix}" for prefix in prefixes)
        capacity_kw, ratio = self.power(capacity, "kW"), self.plain(efficiency, "kw/kw", "w/w")
        if self.has(degradation):
            return PartLoad(outdoor_c, capacity_kw, ratio, self.plain(degradation))
        if suffix in FULL_LOAD_TESTS:
            return PartLoad(outdoor_c, capacity_kw, ratio, 1)
        self.lacks_degradation = True
        if self.missing_degradation != "estimate":
            return PartLoad(outdoor_c, capacity_kw, ratio, self.missing_degradation)
        resting_share = self.power("pto", "W") / 1000 * ratio / capacity_kw if capacity_kw else 1
        return PartLoad(outdoor_c, capacity_kw, ratio, max(DEFAULT_DEGRADATION, 1 - resting_share))

    def idle(self) -> IdlePower:
        return IdlePower(*(self.power(role, "W") for role in IDLE))
