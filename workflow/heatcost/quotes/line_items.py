"""Columns of quantity and discount, which decide what one unit costs."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from heatcost.io.amounts import read_column
from heatcost.io.headers import folded, split_unit
from heatcost.io.numbers import is_missing
from heatcost.io.sheet import Sheet, cell_name
from heatcost.io.units import money_in, size_unit
from heatcost.messages import InputError
from heatcost.quotes.cell_formats import formats_of
from heatcost.quotes.file_settings import FileMapping
from heatcost.quotes.price_header import PriceHeader
from heatcost.quotes.price_table import PriceTable, how_to_state

_COUNT = (
    r"(?:order_|bestell|liefer)?(?:quantity|quantities|qty|count|menge|anzahl|anz|st(?:ü|ue)ckzahl"
    r"|quantit[éeàa]|q_?t[éeàa]|cantidad|cant|mge|aantal|antall?|ilość|počet|quantidade|qtd"
    r"|määrä|nombre|nb)"
)
_PIECES = (
    r"units|pieces|pcs|stück|stueck|stk|stck|einheiten|unités|pièces|unidades|uds|unità|pezzi|pz"
    r"|st|stuks|kpl|szt"
)
_DEVICES = (
    r"items|devices|heat_pumps|geräte|wärmepumpen|wp|appareils|equipos|apparecchi|systems|anlagen"
)
_NUMBER = r"number|no|nr|num|n|nb|nombre|número|numero|n°|#"
QUANTITY = re.compile(
    rf"{_COUNT}(?:_ordered|_supplied)?|{_PIECES}"
    rf"|(?:{_COUNT}|{_NUMBER})(?:_(?:of|de|d|di))?_(?:{_PIECES}|{_DEVICES})"
)
_DISCOUNT = (
    r"discounts?|\w*rabatte?|\w*nachlass|skonto|remises?|rabais|descuentos?|dto|scont[oi]"
    r"|r[ée]ductions?|disc|rab|rabat|korting|desconto|sleva|alennus"
)
DISCOUNT = re.compile(
    rf"(?:(?:trade|volume|cash|special|dealer|customer|taux_de)_)?(?:{_DISCOUNT}|rabattsatz)"
    r"(?:_(?:in|en|%|pct|percent|prozent|rate|amount|betrag|given|\d))*"
)
_UNIT_PRICE = re.compile(
    r"(?i)unit[ _-]?(?:price|cost)|\beach\b|einzel|stückpreis|einheitspreis|unitaire|unitario"
    r"|^(?:e\.?p|p\.?u)\b|(?:/|per|pro|je|par|por)[ _]?"
    r"(?:unit|piece|item|pc|stück|stk|gerät|einheit|pièce|unidad|ud|pezzo)"
)
_DISCOUNTED = re.compile(
    r"(?i)discounted|rabattiert|remisé|scontato"
    rf"|(?:after|nach|après|con|tras|dopo|in[ck]l\w*|abzgl|less)[\W_]+(?:lo )?(?:{_DISCOUNT})"
)


class Column(NamedTuple):
    """A numeric column that no role has claimed.

    Attributes
    ----------
    values : NaN also where the decimal mark is in doubt, as it may be in `2,000`.
    smaller_readings : each number as it is, and the smaller reading of such a cell.
    labels : the unit of each cell, typed or shown by its format.
    """

    name: str
    position: int
    text: pd.Series
    values: pd.Series
    smaller_readings: pd.Series
    labels: pd.Series

    def first(self, rows: pd.Series) -> str:
        row = rows.idxmax()
        return f"cell {cell_name(row, self.position)} under '{self.name}' holds {self.text[row]}"

    def faults(self, rows: pd.Series, cause: str) -> pd.Series:
        return f"{self.name} '" + self.text[rows] + f"' {cause}"


def with_line_items(
    table: PriceTable, sheet: Sheet, header: PriceHeader, mapping: FileMapping
) -> PriceTable:
    """Return the table with the factors that give the price paid for one unit."""
    if mapping.discount != "ignore":
        discounts = list(_columns(DISCOUNT, table, sheet, header, mapping))
        table = _with_discounts(table, discounts, mapping)
    if mapping.quantity != "ignore":
        quantities = list(filter(_counts, _columns(QUANTITY, table, sheet, header, mapping)))
        table = _with_quantity(table, quantities, mapping)
    return table


def _columns(
    pattern: re.Pattern[str],
    table: PriceTable,
    sheet: Sheet,
    header: PriceHeader,
    mapping: FileMapping,
) -> Iterator[Column]:
    numeric = {header.matches[role][0] for role in table.amounts}
    for at, name in enumerate(header.cells):
        plain = folded(re.sub(r"[.'’]", " ", split_unit(name)[0]).replace("%", " % "))
        if at in numeric or not pattern.fullmatch(plain.strip("%_")):
            continue
        rows = sheet.text.loc[table.text.index]
        # `2 x` and `x2` are 2.
        counts = rows[at].str.replace(r"(?i)^[x×] ?| ?[x×]$", "", regex=True)
        readings = read_column(counts.to_frame(at), sheet.stored_numbers, at)
        if not readings.numeric.any():
            continue
        beside = [read_column(rows, sheet.stored_numbers, one) for one in numeric]
        marks = readings.marks_shown() or set().union(*(one.marks_shown() for one in beside))
        mark = mapping.decimal or (marks.pop() if len(marks) == 1 else None)
        values = pd.Series(readings.values(mark if readings.ambiguous.any() else None), rows.index)
        formats = formats_of(table, sheet, at)
        shown = formats["label"].astype("str").reindex(rows.index, fill_value="")
        # A workbook stores 10 % as 0.1.
        values = values.mask(shown.str.contains("%"), values / formats["divisor"].astype(float))
        typed = pd.Series(readings.units, rows.index)
        labels = typed.where(typed != "", shown)
        smaller = pd.Series(np.fmin(readings.with_point, readings.with_comma), rows.index)
        yield Column(name, at, rows[at], values, values.fillna(smaller), labels)


def _counts(column: Column) -> bool:
    """A quantity in litres or kilograms tells what a unit holds, and not how many were bought."""
    own = column.labels[column.smaller_readings.notna()].unique()
    labels = [label or split_unit(column.name)[1] for label in own]
    # In `Anzahl WP`, those are heat pumps and not peak watts.
    return not all(
        label == "kg" or (label != "WP" and (unit := size_unit(label)) and unit.kind != "pieces")
        for label in labels
    )


def _with_quantity(table: PriceTable, columns: list[Column], mapping: FileMapping) -> PriceTable:
    if mapping.quantity is None:
        for column in columns:
            is_several = column.smaller_readings.fillna(1) != 1
            is_several &= ~is_several.index.isin(table.faults.index)
            if is_several.any() and not all(_is_for_one(table, role) for role in table.prices):
                raise InputError(
                    f"{table.where}: {column.first(is_several)}, so the price may be that of one "
                    "unit or of the whole line. If it is that of the line, say so with "
                    f"{how_to_state('quantity', 'divide')}. If it is that of one unit, say `ignore`"
                )
        return table
    if len(columns) != 1:
        raise InputError(
            f"{table.where}: `quantity` is `divide`, which needs one column of numbers with a "
            f"header such as 'quantity' or 'qty', but there are {len(columns)}"
        )
    (column,) = columns
    is_count = column.values > 0
    for role in table.prices:
        table = table.scaled(role, 1 / column.values.where(is_count, 1))
    return table.with_faults(column.faults(~is_count, "is no clear number of units"))


def _is_for_one(table: PriceTable, role: str) -> bool:
    label = f"{table.headers[role]} {table.units[role]}"
    return bool(_UNIT_PRICE.search(label.strip()) or money_in(table.units[role]).per)


def _with_discounts(table: PriceTable, columns: list[Column], mapping: FileMapping) -> PriceTable:
    if mapping.discount is None:
        is_taken_off = all(_DISCOUNTED.search(table.headers[role]) for role in table.prices)
        if len(table.prices) > 1:  # Beside a project's costs, this is a rate of interest.
            columns = [column for column in columns if "rate" not in column.name.casefold()]
        for column in columns:
            is_given = column.smaller_readings.fillna(0) != 0
            is_given &= ~is_given.index.isin(table.faults.index)
            if is_given.any() and not is_taken_off:
                raise InputError(
                    f"{table.where}: {column.first(is_given)}, so the price may be before or after "
                    "the discount. To take it off, say what the column holds with "
                    f"{how_to_state('discount', 'percent')}; the other kinds are `fraction` (0.1 "
                    "for 10 %) and `amount`. If it has been taken off already, say `ignore`"
                )
        return table
    # The same discount often stands in one column in percent and in another as an amount.
    wants_amount = mapping.discount == "amount"
    fitting = [column for column in columns if _is_amount(column) in (None, wants_amount)]
    if not fitting or (wants_amount and len(table.prices) > 1):
        raise InputError(
            f"{table.where}: `discount` is `{mapping.discount}`, which needs a column of that kind "
            "with a header such as 'discount'" + (", and a single price" if fitting else "")
        )
    for column in fitting:
        table = _less_discount(table, column, mapping.discount)
    return table


def _is_amount(column: Column) -> bool | None:
    """Whether a column's header and cells show money, or percent. None for neither or both."""
    labels = {split_unit(column.name)[1], *column.labels.unique()}
    shows_money = any(money_in(label).currencies for label in labels)
    shows_percent = "%" in column.name or "%" in labels
    return shows_money if shows_money != shows_percent else None


def _less_discount(table: PriceTable, column: Column, kind: str) -> PriceTable:
    given = column.values.abs().mask(is_missing(column.text), 0)
    prices = table.amounts[table.prices[0]].values
    # A cell that shows a per cent sign or a currency says for itself what it holds.
    is_money = column.labels.map(lambda label: bool(money_in(label).currencies)).astype(bool)
    is_percent = column.labels.str.contains("%") | ((kind == "percent") & ~is_money)
    is_amount = ~is_percent & (is_money | (kind == "amount"))
    share = given / np.select([is_percent, is_amount], [100, prices], default=1)
    is_sound = (share < 1) & ~(is_amount & (len(table.prices) > 1))
    is_sound |= (given == 0) | (is_amount & prices.isna() & (len(table.prices) == 1))
    for role in table.prices:
        table = table.scaled(role, 1 - share.where(is_sound, 0).fillna(0))
    return table.with_faults(column.faults(~is_sound, "cannot be taken off the price"))
