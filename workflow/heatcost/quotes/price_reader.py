"""Reading the price tables of a file, for `heatcost fit` and for a study alike."""

from dataclasses import replace
from pathlib import Path

from heatcost.io.reader import Request, choose_sheets, read_sheets
from heatcost.io.sheet import Sheet
from heatcost.quotes.cell_formats import (
    formats_of,
    with_price_formats,
    with_scale,
    with_size_formats,
)
from heatcost.quotes.file_settings import FileMapping
from heatcost.quotes.line_items import with_line_items
from heatcost.quotes.price_header import CHOSEN, PriceHeader, find_price_header
from heatcost.quotes.price_table import PriceTable
from heatcost.quotes.side_by_side import tables_side_by_side
from heatcost.quotes.titles_and_notes import with_statements

SEVERAL_PRICE_COLUMNS = (
    "If each supplier or year has a column of prices, name them with `--price-column` for `fit`, "
    "or `price_columns` in the config"
)


def read_price_tables(
    source: Path | Sheet, request: Request, mapping: FileMapping, file: str
) -> list[PriceTable]:
    """Read a table for each sheet, or for each of its price columns if it has several.

    The numeric roles of `request` are `size` and the prices.
    """
    if mapping.price_columns:
        required = {
            role: name for role, name in request.required.items() if role not in request.numeric[1:]
        }
        required |= {CHOSEN + name: name for name in mapping.price_columns}
        request = replace(request, required=required, optional=request.names)
    else:
        request = replace(request, advice=f"{request.advice}. {SEVERAL_PRICE_COLUMNS}".lstrip(". "))
    sheets = [source] if isinstance(source, Sheet) else read_sheets(source, request, file)
    headed = [(sheet, find_price_header(sheet, request)) for sheet in sheets]
    return [
        _completed(table, sheet, own_header, mapping)
        for sheet, header in choose_sheets(headed, request, file)
        for table, own_header in tables_side_by_side(sheet, header, request, file)
    ]


def _completed(
    table: PriceTable, sheet: Sheet, header: PriceHeader, mapping: FileMapping
) -> PriceTable:
    if table.text.empty:
        return table
    places = {role: header.matches[role][0] for role in table.amounts}
    shown = sheet if mapping.number_formats == "read" else replace(sheet, formats={})
    formats = {role: formats_of(table, shown, at) for role, at in places.items()}
    for role in table.prices:
        table = with_price_formats(table, role, formats[role], places[role], mapping)
    table, multiples = with_statements(table, sheet, header, mapping)
    table = with_size_formats(table, formats["size"], places["size"], mapping)
    for role in table.prices:
        table = with_scale(table, role, formats[role], multiples[role], mapping)
    return with_line_items(table, sheet, header, mapping)
