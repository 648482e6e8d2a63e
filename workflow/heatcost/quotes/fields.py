"""What each row says, where a cell, its header and the config may all have a say.

A value comes from the row's own cell, then from a unit in the cell or header, then from the
config's `values`, and last from its `assume`, which is recorded. Units and currencies that
contradict each other are a fault of the row.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from heatcost.config.files import FileMapping
from heatcost.messages import InputError, place
from heatcost.quotes.wording import PLAIN_VALUE
from heatcost.tables.distinct import constant, mapped, per_distinct
from heatcost.tables.headers import folded
from heatcost.tables.numbers import MISSING
from heatcost.tables.reader import Table
from heatcost.tables.units import MoneyUnit, money_unit, size_unit


@dataclass(frozen=True)
class Fields:
    """Reads the fields of one table's rows, by its mapping."""

    table: Table
    mapping: FileMapping

    def cells(self, role: str) -> pd.Series:
        """The column's text after `translate`, with "" for a missing value or column."""
        if role not in self.table.text:
            return constant("", self.table.text.index)
        translate = {folded(old): new for old, new in self.mapping.translate.get(role, {}).items()}

        def clean(text: str) -> str:
            text = translate.get(folded(text), text) if translate else text
            return "" if text.lower() in MISSING else text

        return mapped(self.table.text[role], clean)

    def category(self, role: str, default: str = "") -> pd.DataFrame:
        """Columns `value` (NaN where nothing gives one) and `assumed`."""
        plain = PLAIN_VALUE.get(role, str)
        stated = self.mapping.values.stated().get(role, "")

        def resolve(text: str) -> tuple[str | None, str]:
            value, assumed = self._or_assumed(role, text or stated)
            return plain(value or default) or None, assumed

        return per_distinct([self.cells(role)], resolve, {"value": str, "assumed": str})

    def size_unit(self) -> pd.DataFrame:
        """Columns `value`, `assumed` and `fault`."""
        header = self.table.units["size"]
        stated = self.mapping.values.stated().get("size_unit", "")
        if size_unit(header) is None and (stated or "size_unit" in self.table.text):
            header = ""  # Such as `Capacity (B0W35)`: no unit, and the unit stands elsewhere.

        def resolve(in_column: str, in_cell: str) -> tuple[str | None, str, str]:
            # A unit that the row names for itself overrides one that is given for all rows.
            labels = _given(in_column, in_cell) or _given(header, stated)
            symbols = [unit.symbol if (unit := size_unit(one)) else one for one in labels]
            if len(set(symbols)) > 1:
                return symbols[0], "", f"size_unit is given both as '{labels[0]}' and '{labels[1]}'"
            value, assumed = self._or_assumed("size_unit", symbols[0] if symbols else "")
            return value or None, assumed, ""

        said = [self.cells("size_unit"), self.table.amounts["size"].units]
        return per_distinct(said, resolve, {"value": str, "assumed": str, "fault": str})

    def money(self, role: str) -> pd.DataFrame:
        """Columns `currency`, `multiple`, `per`, `vat`, `assumed` and `fault` of a price column."""
        header = self._money_in_header(role)
        stated = self.mapping.values.stated()

        def resolve(in_column: str, in_cell: str, vat_cell: str) -> tuple[object, ...]:
            own = [money_unit(label) for label in (in_column, in_cell)]
            understood = [unit for unit in own if unit is not None]
            if len(understood) < len(own):
                label = in_column if own[0] is None else in_cell
                return None, 1, "", None, "", f"currency '{label}' is not known"
            units = [*understood, header]
            currency, fault = _currency(understood, header, stated.get("currency", ""))
            vats = _given(PLAIN_VALUE["vat"](vat_cell), *(unit.vat for unit in units))
            if len(vats) > 1:
                fault = fault or f"vat is given both as '{vats[0]}' and '{vats[1]}'"
            assumed_currency = ""
            if not currency and not fault:
                currency, assumed_currency = self._assumed_currency(units)
            vat, assumed_vat = self._or_assumed("vat", vats[0] if vats else stated.get("vat", ""))
            # A cell that names its own currency is written in full, whatever the header says.
            scaling = understood if understood[1].currencies else units
            multiple = max(unit.multiple for unit in scaling)
            per = next((unit.per.symbol for unit in units if unit.per), "")
            assumed = "; ".join(_given(assumed_currency, assumed_vat))
            return currency or None, multiple, per, vat or None, assumed, fault

        said = [self.cells("currency"), self.table.amounts[role].units, self.cells("vat")]
        types = {"currency": str, "multiple": float, "per": str, "vat": str}
        return per_distinct(said, resolve, types | {"assumed": str, "fault": str})

    def _or_assumed(self, role: str, value: str) -> tuple[str, str]:
        assumed = "" if value else self.mapping.assume.stated().get(role, "")
        return (assumed, f"{role} = {assumed}") if assumed else (value, "")

    def _assumed_currency(self, units: Sequence[MoneyUnit]) -> tuple[str, str]:
        currency, assumed = self._or_assumed("currency", "")
        fits_signs = all(currency in unit.currencies for unit in units if unit.currencies)
        return (currency, assumed) if fits_signs else ("", "")

    def _money_in_header(self, role: str) -> MoneyUnit:
        label = self.table.units[role]
        if unit := money_unit(label):
            return unit
        if self.mapping.columns.get(role) == self.table.headers[role]:
            return MoneyUnit()
        raise InputError(
            f"{place(self.table.file, self.table.sheet)}: '{label}' in the header "
            f"'{self.table.headers[role]}' is not a unit of money that heatcost knows. If the "
            f"cells are whole prices, confirm it with `columns: {{{role}: "
            f"'{self.table.headers[role]}'}}` for this file in the config"
        )


def _given(*labels: str) -> list[str]:
    return list(dict.fromkeys(filter(None, labels)))


def _currency(own: Sequence[MoneyUnit], header: MoneyUnit, stated: str) -> tuple[str, str]:
    """The one currency that fits all that is said (or ""), and the fault if none does."""
    said = [set(unit.currencies) for unit in own if unit.currencies]
    for_all_rows = [set(codes) for codes in (header.currencies, _given(stated)) if codes]
    if header.currencies or not said or len(set.intersection(*said)) > 1:
        said += for_all_rows
    if not said:
        return "", ""
    fitting = set.intersection(*said)
    if not fitting:
        names = _given(*("/".join(sorted(codes)) for codes in said))
        return "", f"currency is given both as {names[0]} and {names[1]}"
    return (fitting.pop() if len(fitting) == 1 else ""), ""
