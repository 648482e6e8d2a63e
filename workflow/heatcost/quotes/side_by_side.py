"""Prices that stand side by side, with a column for each supplier or for each year."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from heatcost.io.countries import country_code
from heatcost.io.numbers import is_missing
from heatcost.io.reader import Request, table_under
from heatcost.io.sheet import Sheet, cell_name, column_letter
from heatcost.io.units import ratings_in
from heatcost.messages import InputError, listing, place
from heatcost.quotes.price_header import (
    CHOSEN,
    SAMPLE_ROWS,
    SUPPLIER_WORDS,
    Label,
    PriceHeader,
    read_label,
)
from heatcost.quotes.price_table import SUPPLIER, PriceTable
from heatcost.quotes.row_names import PRICE_COLUMN

# Any other label may be that of a part or a version of one price, such as `drilling` or `net`.
_SURELY_A_SUPPLIER = re.compile(
    rf"(?:{SUPPLIER_WORDS})\w*[\W_]*(?:(?:no|nr|n°)\W*)?(?:(?<=[\W_])(?:[a-z]|[ivx]+)|\d+)"
    r"|.+ (?:ag|gmbh|kg|ltd|plc|inc|llc|s\.?a|s\.?a\.?s|s\.?[aà]\.?r\.?l|s\.?r\.?l|s\.?p\.?a"
    r"|s\.?l|b\.?v|a/s|aps|oy)\.?",
    re.IGNORECASE,
)
# The parts of a price differ widely, but rival offers for one size lie within this ratio.
LARGEST_RATIO_OF_RIVALS = 1.5
FEWEST_RIVALS = 3
# The versions of one price lie as close together as rival offers do.
_VERSION_OF_A_PRICE = re.compile(
    r"(?i)\b(?:net|nett?o|gross|brut|brutt?o|in[ck]l|ex[ck]l|list\w*|catalog\w*|rrp|uvp|ek|vk"
    r"|old|new|alt|neu|low\w*|high\w*|upper|typical|bas|haut|bajo|alto|basso|m[ií]n(?:im\w+)?"
    r"|m[aá]x(?:im\w+)?|mean|median|average|mittel\w*|moyen\w*|medi[oa]|cheapest|best|total|gesamt"
    r"|budget|planned|actual|estimated?|final|air|brine|ground|water|luft|sole|wasser|eau|aire|aria"
    r"|equipment|material|labou?r|installation|installed|montage|\w*preis|\w*kosten|price|costs?)\b"
)


def tables_side_by_side(
    sheet: Sheet, header: PriceHeader, request: Request, file: str
) -> list[tuple[PriceTable, PriceHeader]]:
    """Read a table for each price column, and return each with its own header."""
    if not header.side_by_side:
        table = _read(sheet, header, request, file)
        return [(_with_nameless_neighbour(table, sheet, header), header)]
    (role, labels), *_ = header.side_by_side.items()
    headers = [_for_column(header, role, at) for at in labels]
    tables = [_read(sheet, one, request, file) for one in headers]
    if len(labels) == 1:
        return [(tables[0], headers[0])]

    columns = listing([f"{column_letter(at)} '{label}'" for at, label in labels.items()])
    meanings = [read_label(label) for label in labels.values()]
    are_chosen = any(role.startswith(CHOSEN) for role in header.matches)
    if len(tables[0].prices) > 1 or not (are_chosen or _are_quotes(meanings, tables, role)):
        raise InputError(
            f"{place(file, sheet.name, header.row)}: the columns {columns} may be parts or "
            "versions of one price, or the prices of several suppliers. Name the one that holds "
            "the price, or each supplier's: `--price-column HEADER` for `fit`, once for each, or "
            "`price_columns: [HEADER, HEADER]` for this file in the config"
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


def _with_nameless_neighbour(table: PriceTable, sheet: Sheet, header: PriceHeader) -> PriceTable:
    """Numbers right of the prices, with no header of their own, may be further prices."""
    for at in [header.matches[role][0] + 1 for role in table.prices]:
        if at < len(header.cells) and not header.cells[at]:
            cells = sheet.text.loc[table.text.index[:SAMPLE_ROWS], at]
            if any(cell[:1].isdigit() for cell in cells):
                table = table.with_notice(
                    f"column {column_letter(at)} has numbers but no header, and was not read. "
                    "If they are prices too, give each column of prices a header of its own"
                )
    return table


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


def _are_quotes(labels: list[Label], tables: list[PriceTable], role: str) -> bool:
    """Whether the labels tell the columns apart, and each names a year or a supplier."""
    if len(set(labels)) < len(labels) or not all(map(any, labels)):
        return False
    names = [one.supplier for one in labels if one.supplier]
    if not (bare := [name for name in names if not _SURELY_A_SUPPLIER.fullmatch(name)]):
        return True
    if any(_VERSION_OF_A_PRICE.search(one) or country_code(one) or ratings_in(one) for one in bare):
        return False
    prices = pd.concat([table.amounts[role].values for table in tables], axis="columns")
    ratios = (prices.max(axis="columns") / prices.min(axis="columns"))[prices.count(axis=1) > 1]
    return len(labels) >= FEWEST_RIVALS and bool(ratios.median() <= LARGEST_RATIO_OF_RIVALS)


def _without_blanks(tables: list[PriceTable], role: str) -> Iterator[PriceTable]:
    """Not every supplier quotes every size. A row with no price at all is still accounted for."""
    blank = [table.text[role].isin(["", "-", "–", "—"]) for table in tables]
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
    text, headers = table.text.copy(), table.headers
    # The id of a row would else stand for several different prices.
    for role in text.columns.intersection(["quote_id", "project_id"]):
        ids = text[role]
        text[role] = ids.where(is_missing(ids), ids + " / " + " ".join(filter(None, label)))
    others = table.others.assign(**{PRICE_COLUMN: column_letter(position)})
    if label.year:
        text["price_year"] = label.year
        headers = {"price_year": "price_year"} | headers
    if label.supplier:
        others = others.rename(columns={SUPPLIER: f"{SUPPLIER} of the row"})
        others[SUPPLIER] = label.supplier
    return replace(table, text=text, others=others, headers=headers)
