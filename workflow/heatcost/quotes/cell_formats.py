"""The currency, unit and scale that number formats give the cells of a price table.

A cell means what it shows. So 12000 shown as `12 k€` is 12,000 euros, and 12 shown so is too.
"""

import unicodedata
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from heatcost.io.number_formats import NumberFormat
from heatcost.io.sheet import Sheet, column_letter
from heatcost.io.units import MoneyUnit, money_in, sign_for, size_unit, size_unit_among
from heatcost.quotes.distinct_rows import map_rows, map_rows_to_table
from heatcost.quotes.file_settings import FileMapping
from heatcost.quotes.price_table import PriceTable, how_to_state

IGNORE_THEM = "If the formats are wrong, pass them over: " + how_to_state(
    "number_formats", "ignore"
)


def formats_of(table: PriceTable, sheet: Sheet, position: int) -> pd.DataFrame:
    """Return the `label` and `divisor` of each cell in a column. A text has no number format."""
    formats: Mapping[int, NumberFormat] = sheet.formats.get(position, {})
    if not formats or sheet.stored_numbers is None:
        return pd.DataFrame(columns=list(NumberFormat._fields))
    found = pd.DataFrame(list(formats.values()), index=list(formats))
    is_number = sheet.stored_numbers[position].notna()
    return found[found.index.isin(is_number.index[is_number].intersection(table.text.index))]


def _for_all_rows(formats: pd.DataFrame, table: PriceTable) -> list[pd.Series]:
    index = table.text.index
    return [
        formats["label"].astype("str").reindex(index, fill_value=""),
        formats["divisor"].astype(float).clip(lower=1).reindex(index, fill_value=1.0),
    ]


def with_size_formats(
    table: PriceTable, formats: pd.DataFrame, position: int, mapping: FileMapping
) -> PriceTable:
    """Give each size the unit that its number format shows, and scale it as the format does."""
    if formats.empty:
        return table
    in_header = size_unit_among(table.units["size"])

    def resolve(label: str, divisor: float, in_column: str) -> tuple[str, float, str]:
        shown = size_unit_among(label)
        stated = size_unit(in_column) or in_header or size_unit(mapping.values.size_unit or "")
        unit = shown or stated
        # Watts can be shown as kW. A format that divides them and still says W only saves room.
        is_scaled_unit = unit and (unit.symbol[0] in "kMG" or unit.symbol == "m3")
        divisor = divisor if is_scaled_unit else 1
        if not (shown and stated):
            return shown.symbol if shown else "", divisor, ""
        # The format `kW` is also common on electric and peak power.
        is_same = shown == stated or stated.symbol in (f"{shown.symbol}p", f"{shown.symbol}_el")
        contradiction = "" if is_same else f"shows {shown.symbol}, but its unit is {stated.symbol}"
        return "", divisor, contradiction

    cases = [*_for_all_rows(formats, table), table.column("size_unit", mapping)]
    found = map_rows_to_table(cases, resolve, {"unit": str, "divisor": float, "contradiction": str})
    sizes = table.amounts["size"]
    units = sizes.units.mask(found["unit"] != "", found["unit"].astype("str"))
    sizes = replace(sizes, values=sizes.values / found["divisor"], units=units)
    table = replace(table, amounts=table.amounts | {"size": sizes})
    return _with_contradictions(table, found["contradiction"], position)


def with_price_formats(
    table: PriceTable, role: str, formats: pd.DataFrame, position: int, mapping: FileMapping
) -> PriceTable:
    """Enter each cell's currency, and a `per` or VAT status, as if they had been typed."""
    if formats.empty:
        return table
    in_header = money_in(table.units[role]).currencies
    in_config = (mapping.values.currency,) if mapping.values.currency else ()

    def resolve(label: str, in_column: str) -> tuple[str, str, str]:
        shown = _money_shown(label)
        stated = money_in(in_column).currencies or in_header or in_config
        per = f"/{shown.per.symbol}" if shown.per else ""
        rest = f"{per} VAT {shown.vat}".strip() if shown.vat else per
        is_at_odds = shown.currencies and stated and not set(shown.currencies) & set(stated)
        # A sign that heatcost does not know, such as ¥, is still a currency.
        is_other_sign = not stated and any(unicodedata.category(one) == "Sc" for one in label)
        sign = sign_for(shown.currencies) or (label if is_other_sign else "")
        contradiction = f"shows {sign}, but its currency is {sign_for(stated)}"
        return sign, rest, contradiction if is_at_odds else ""

    cases = [_for_all_rows(formats, table)[0], table.column("currency", mapping)]
    types = dict.fromkeys(["currency", "rest", "contradiction"], str)
    found = map_rows_to_table(cases, resolve, types).astype("str")
    prices = table.amounts[role]
    units = prices.units.mask(found["rest"] != "", found["rest"])
    table = replace(table, amounts=table.amounts | {role: replace(prices, units=units)})
    if (found["currency"] != "").any():
        table = table.filled("currency", found["currency"])
    return _with_contradictions(table, found["contradiction"], position)


def with_scale(
    table: PriceTable, role: str, formats: pd.DataFrame, in_title: float, mapping: FileMapping
) -> PriceTable:
    """Apply the thousands of the formats and of a title, but none twice."""
    if formats.empty and in_title == 1:
        return table
    in_header = money_in(table.units[role]).multiple
    prices = table.amounts[role]
    typed_labels = prices.units[prices.values.notna()].unique()
    # A price that names its currency is written in full. If all do, a title must mean them.
    is_for_all = in_header == 1 and all(money_in(label).currencies for label in typed_labels)

    def resolve(label: str, divisor: float, typed: str, in_column: str) -> float:
        if money_in(typed).currencies and not is_for_all:
            return 1.0
        in_table = max(in_header, money_in(typed).multiple, money_in(in_column).multiple)
        multiples = (_money_shown(label).multiple, in_table, in_title)
        multiple = next((one for one in multiples if one > 1), 1.0)
        # Without a word of thousands, a format that divides only saves room.
        return multiple / in_table / (divisor if multiple > 1 else 1)

    cases = [*_for_all_rows(formats, table), prices.units, table.column("currency", mapping)]
    return table.scaled(role, map_rows(cases, resolve, float))


def _money_shown(label: str) -> MoneyUnit:
    """In a format of prices, a lone `k` or `M` is a multiple."""
    unit = money_in(label)
    return unit if unit.currencies else replace(money_in(f"{label} EUR"), currencies=())


def _with_contradictions(table: PriceTable, causes: pd.Series, position: int) -> PriceTable:
    causes = causes[causes != ""].astype("str").drop(table.faults.index, errors="ignore")
    cells = column_letter(position) + causes.index.astype("str")
    reasons = "the number format of cell " + cells + " " + causes + f". {IGNORE_THEM}"
    return replace(table, contradictions=pd.concat([table.contradictions, reasons]))
