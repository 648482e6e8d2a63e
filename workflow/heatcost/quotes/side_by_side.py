"""Prices that stand side by side, with a column for each supplier or for each year."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from heatcost.messages import InputError, listing, place
from heatcost.quotes.naming import PRICE_COLUMN
from heatcost.quotes.price_header import CHOSEN, Label, PriceHeader, read_label
from heatcost.quotes.price_table import SUPPLIER, PriceTable
from heatcost.tables.countries import country_code
from heatcost.tables.distinct import constant
from heatcost.tables.numbers import is_missing
from heatcost.tables.reader import Request, table_under
from heatcost.tables.sheet import Sheet, cell_name, column_letter
from heatcost.tables.totals import PLAIN_LABEL
from heatcost.tables.units import ratings_in

NAME_THEM = (
    "Name the price column, or each one if they belong to different suppliers or years: "
    "`--price-column HEADER` for `fit`, or `price_columns: [HEADER]` for this file in the config"
)
# Labels of the parts and versions of one price, which are no quotes of their own.
_KIND_OF_PRICE = re.compile(
    r"(?i)^(?:(?:price|costs?|preis|prix|precio|prezzo|with|without|mit|ohne|avec|sans|con|sin)\W+)*"
    r"(?:air|brine|ground|water|luft|sole|wasser|eau|aire|agua|aria|acqua|variante?|option"
    r"|net|nett?o|gross|brut|brutt?o|list[ae]?|listino|catalog(?:ue|o)?|rrp|uvp|pvp|ek|vk"
    r"|old|new|alt|neu|ancien|nouveau|anterior|nuevo|vecchio|nuovo|before|after|from|to|von|bis"
    r"|low|high|lower|upper|typical|bas|haut|bajo|alto|basso|m[ií]n(?:im\w+)?|m[aá]x(?:im\w+)?"
    r"|mittel|moyen|medi[oa]|budget|planned|actual|estimated?|final|soll|ist|specific|spezifisch"
    r"|equipment|devices?|units?|heat pump|hardware|materi\w+|matéri\w+|labou?r|installation"
    r"|installed|delivery|transport\w*|accessories|other|gerät\w*|wärmepumpe|montage|arbeit|lohn"
    r"|lieferung|zubehör|investment|investition|operation|betrieb|maintenance|wartung|capex|opex"
    r"|fourniture|pose|main.d.(?:œ|oe)uvre|equipo|instalación|mano de obra|montaje|fornitura|posa"
    r"|manodopera|installazione|discount\w*|rabatt\w*|remise|descuento|sconto|vat|mwst|tva|iva"
    r"|subsidy|förderung|quantity|qty|menge|anzahl|year|jahr|date|datum)\b"
    r"|^(?:total|gesamt)\w*$|(?:preis|kosten|price|costs?)$"
)


def tables_side_by_side(
    sheet: Sheet, header: PriceHeader, request: Request, file: str
) -> list[tuple[PriceTable, PriceHeader]]:
    """Read a table for each price column, and return each with its own header."""
    if not header.side_by_side:
        return [(_read(sheet, header, request, file), header)]
    (role, labels), *_ = header.side_by_side.items()
    headers = [_for_column(header, role, at) for at in labels]
    tables = [_read(sheet, one, request, file) for one in headers]
    if len(labels) == 1:
        return [(tables[0], headers[0])]

    columns = listing([f"{column_letter(at)} '{label}'" for at, label in labels.items()])
    meanings = [read_label(label) for label in labels.values()]
    are_chosen = any(role.startswith(CHOSEN) for role in header.matches)
    if len(tables[0].prices) > 1 or not (are_chosen or _are_quotes(tables, role, meanings)):
        raise InputError(
            f"{place(file, sheet.name, header.row)}: the columns {columns} may be parts or "
            f"versions of a price, and not the prices of several suppliers. {NAME_THEM}"
        )
    tables = list(map(_labelled, _without_blanks(tables, role), labels, meanings))
    tables = [
        _unless_withdrawn(table, sheet, header, at)
        for table, at in zip(tables, labels, strict=True)
    ]
    kind = "supplier" if any(label.supplier for label in meanings) else "year"
    tables[0] = tables[0].with_notice(f"the columns {columns} were read as one {kind} each")
    return list(zip(tables, headers, strict=True))


def _read(sheet: Sheet, header: PriceHeader, request: Request, file: str) -> PriceTable:
    return PriceTable(**vars(table_under(sheet, header, request, file)))


def _for_column(header: PriceHeader, role: str, position: int) -> PriceHeader:
    """The other suppliers' prices are not carried along with each quote."""
    others = header.side_by_side[role].keys() - {position}
    matches = {one: at for one, at in header.matches.items() if not one.startswith(CHOSEN)}
    return replace(
        header,
        cells=["" if at in others else cell for at, cell in enumerate(header.cells)],
        matches=matches | {role: [position]},
        stacked_rows=[header.cells, *header.stacked_rows],
    )


def _are_quotes(tables: list[PriceTable], role: str, labels: list[Label]) -> bool:
    """Whether the labels tell the columns apart, and no column is the sum of the others."""
    if len(set(labels)) < len(labels) or not all(map(any, labels)):
        return False
    names = [label.supplier for label in labels]
    if any(_KIND_OF_PRICE.search(name) or re.match(PLAIN_LABEL, name) for name in names):
        return False
    if all(country_code(name) or ratings_in(name) for name in names):
        return False
    prices = pd.concat([table.amounts[role].values for table in tables], axis="columns")
    prices = prices.dropna().to_numpy()
    is_sum = np.isclose(2 * prices, prices.sum(axis=1, keepdims=True)).all(axis=0)
    return not (len(prices) and len(labels) > 2 and is_sum.any())


def _without_blanks(tables: list[PriceTable], role: str) -> Iterator[PriceTable]:
    """Not every supplier quotes every size. A row with no price at all is still accounted for."""
    blank = [table.text[role].astype("str").isin(["", "-", "–", "—"]) for table in tables]
    is_priced = ~pd.concat(blank, axis="columns").fillna(True).all(axis="columns")
    for table, is_blank in zip(tables, blank, strict=True):
        is_idle = is_blank & (is_priced[is_blank.index] | (table is not tables[0]))
        yield table.only(table.text.index[~is_idle])


def _unless_withdrawn(table: PriceTable, sheet: Sheet, header: PriceHeader, at: int) -> PriceTable:
    """A supplier whose name is struck through is so with all its prices."""
    for row in range(header.first_row, header.row + 1):
        if (row, at) in sheet.struck:
            reason = f"cell {cell_name(row, at)} is struck through"
            return table.with_faults(pd.Series(reason, table.text.index, dtype="str"))
    return table


def _labelled(table: PriceTable, position: int, label: Label) -> PriceTable:
    index, text, headers = table.text.index, table.text.copy(), table.headers
    # The id of a row would else stand for several different prices.
    for role in text.columns.intersection(["quote_id", "project_id"]):
        ids = text[role].astype("str")
        text[role] = ids.where(is_missing(ids), ids + " / " + " ".join(filter(None, label)))
    others = table.others.assign(**{PRICE_COLUMN: constant(column_letter(position), index)})
    if label.year:
        text["price_year"] = constant(label.year, index)
        headers = {"price_year": "price_year"} | headers
    if label.supplier:
        others = others.rename(columns={SUPPLIER: f"{SUPPLIER} of the row"})
        others[SUPPLIER] = constant(label.supplier, index)
    return replace(table, text=text, others=others, headers=headers)
