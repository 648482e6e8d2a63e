"""The header of a price table, which may take several rows and have a price column per supplier."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from heatcost.io.headers import Header, find_header, match_names, split_unit, unit_in_cell
from heatcost.io.numbers import MISSING
from heatcost.io.reader import Request
from heatcost.io.sheet import Sheet
from heatcost.io.units import YEAR, is_unit, money_unit, ratings_in, size_unit

MOST_ROWS_OF_CONDITIONS = 3
MOST_ROWS_BETWEEN = 4
SAMPLE_ROWS = 200
# The roles of the price columns that the user has named start with this.
CHOSEN = "price column "
SUPPLIER_WORDS = (
    r"supplier|vendor|installer|manufacturer|bidder|offer|quote|anbieter|lieferant|hersteller"
    r"|firma|angebot|fournisseur|fabricant|offre|devis|proveedor|oferta|fornitore|ditta"
)


@dataclass(frozen=True)
class PriceHeader(Header):
    """A header, with what tells its price columns apart.

    Attributes
    ----------
    first_row : the number of its top row.
    side_by_side : for a price that stands in several columns, the label of each by its position.
        `matches` then holds the first of them.
    rows_between : the rows that stand between the name of the prices and those labels.
    """

    first_row: int = 0
    side_by_side: dict[str, dict[int, str]] = field(default_factory=dict)
    rows_between: range = range(0)


class Label(NamedTuple):
    """Whose prices a column holds, and of which year. Either may be empty."""

    supplier: str
    year: str


def find_price_header(sheet: Sheet, request: Request) -> PriceHeader:
    """Find the header in one row or in two, with the rows of conditions under it."""
    prices = [role for role in request.numeric if role != "size"]
    names, required = request.names, request.required.keys()
    found = find_header(sheet, names)
    if not found.matches:
        return PriceHeader(found.row, found.cells, {})

    alone = _one_row(found, names, prices)
    lower = [_two_rows(sheet, found.row, row, names, prices) for row in _near(sheet, found.row, 1)]
    upper = [_two_rows(sheet, row, found.row, names, prices) for row in _near(sheet, found.row, -1)]
    # A second row belongs to the header if it tells price columns apart, or has a missing name.
    apart_below, apart_above = (
        [one for one in side if one and one.side_by_side] for side in (lower, upper)
    )
    candidates = [
        *apart_below,
        *(apart_above[:1] if _has_twins(alone, prices) else []),
        alone,
        *lower[:1],
        *upper[:1],
        *apart_above,
    ]
    header = next((one for one in candidates if one and required <= one.matches.keys()), alone)

    chosen = [role for role in header.matches if role.startswith(CHOSEN)]
    if chosen:
        labels = {at: names[role] for role in chosen for at in header.matches[role]}
        role = next((role for role in prices if role in header.matches), prices[0])
        matches = header.matches | {role: [min(labels)]}
        header = replace(header, matches=matches, side_by_side={role: labels})
    for _ in range(MOST_ROWS_OF_CONDITIONS):
        header = _with_conditions(sheet, header, prices)
    return header


def read_label(label: str) -> Label:
    """Read `Meier [CHF]`, `2020`, or `Meier 2020`. The town of `Meier (Bern)` stays in the name."""
    year = year_in(label)
    rest = label.replace(year, "") if year else label
    name, unit = split_unit(rest)
    if not _is_money(unit):
        name = rest if name and unit else name or unit
    return Label("" if _is_money(name) else name.strip(" _-–:,/"), year)


def year_in(label: str) -> str:
    """Return the year that a column's label names, such as that of `Price 2020`; else nothing."""
    years = YEAR.findall(label)
    return years[0] if len(years) == 1 else ""


def _is_money(label: str) -> bool:
    """The `L` of `Supplier L` is no litre."""
    return is_unit(label) and not size_unit(label)


def _near(sheet: Sheet, row: int, step: int) -> Iterator[int]:
    """Yield the filled rows that follow or precede a row, up to the first that has a number."""
    for other in range(row + step, row + step * (MOST_ROWS_BETWEEN + 2), step):
        if other in sheet.text.index and any(cells := sheet.text.loc[other].tolist()):
            yield other
            if any(map(_is_value, cells)):
                return


def _has_twins(header: Header, prices: Sequence[str]) -> bool:
    return any(len(header.matches.get(role, [])) > 1 for role in prices)


def _one_row(found: Header, names: Mapping[str, str], prices: Sequence[str]) -> PriceHeader:
    """`Price 2020` beside `Price 2021`, or `Price (Supplier A)` beside `Price (Supplier B)`."""
    matches, side_by_side = dict(found.matches), {}
    for role in prices:
        if role not in names or len(matches.get(role, [])) == 1:
            continue
        name = re.compile(rf"(?i)(?<![^\W_]){re.escape(names[role])}(?![^\W_])")
        labels = {}
        for at, cell in enumerate(found.cells):
            label = name.sub("", cell).strip(" _-–:,/")
            supplier, year = read_label(label)
            is_label = re.search(SUPPLIER_WORDS, supplier, re.IGNORECASE) if supplier else year
            if name.search(cell) and is_label:
                labels[at] = label
        if len(set(labels.values())) > 1:
            matches[role], side_by_side[role] = [min(labels)], labels
    return PriceHeader(
        found.row, found.cells, matches, first_row=found.row, side_by_side=side_by_side
    )


def _two_rows(
    sheet: Sheet, top: int, bottom: int, names: Mapping[str, str], prices: Sequence[str]
) -> PriceHeader | None:
    """Read two rows as one header. An upper cell also holds for the blank ones to its right."""
    upper, *between, lower = sheet.text.loc[top:bottom].to_numpy().tolist()
    groups = list(upper)
    for at in range(1, len(upper)):
        groups[at] = upper[at] or (groups[at - 1] if lower[at] and lower[at - 1] else "")
    joined = [f"{group} {cell}".strip() for group, cell in zip(groups, lower, strict=True)]
    in_joined, in_upper, in_lower = (match_names(names, row) for row in (joined, upper, lower))
    matches = in_joined | in_upper | in_lower
    if any(_is_value(lower[at]) for at in matches.get("size", [])):
        return None

    cells = [cell or name for cell, name in zip(upper, lower, strict=True)]
    units = {}
    for role, places in matches.items():
        for at in places:
            if role in in_lower:
                cells[at], units[at] = lower[at], split_unit(groups[at])[1]
            elif role in in_upper:
                units[at] = _condition(lower[at], is_price=role != "size") or ""
            else:
                cells[at] = joined[at]

    side_by_side = {}
    named = [places for role, places in matches.items() if not role.startswith(CHOSEN)]
    for role in [role for role in prices if role in matches]:
        places = matches[role]
        if role in in_lower:
            labels = {at: _group_above(upper, at) for at in places}
        else:
            taken = {at for others in named if others is not places for at in others}
            labels = {at: lower[at] for at in _spanned(upper, lower, places, taken)}
        # A column of remarks may stand beside the suppliers.
        sample = sheet.text.loc[bottom + 1 :].head(SAMPLE_ROWS)
        priced = {at for at in labels if any(map(_is_value, sample[at]))}
        labels = {at: label for at, label in labels.items() if at in priced or at in places}
        if len(priced) > 1 and _are_labels(list(labels.values())):
            matches[role], side_by_side[role] = [min(labels)], labels
            for at, label in labels.items():
                cells[at] = cells[at if role in in_lower else places[0]]
                units[at] = "; ".join(filter(_is_money, split_unit(label)[1].split("; ")))
    for row in between:
        for at in units:
            is_price = at not in matches.get("size", [])
            # What stands only under the name holds for all of its columns.
            cell = row[at] or (_group_above(row, at) if is_price and not upper[at] else "")
            condition = _condition(cell, is_price=is_price)
            is_misplaced = is_price and condition and not money_unit(condition)
            units[at] = "; ".join(filter(None, [units[at], "" if is_misplaced else condition]))
    units = {at: unit for at, unit in units.items() if unit}
    return PriceHeader(
        bottom, cells, matches, [upper, lower], units, top, side_by_side, range(top + 1, bottom)
    )


def _group_above(upper: list[str], position: int) -> str:
    return next(filter(None, upper[position::-1]), "")


def _spanned(upper: list[str], lower: list[str], places: list[int], taken: set[int]) -> list[int]:
    """The columns under a name that is merged, or just centred, over them."""

    def is_under_it(at: int) -> bool:
        return 0 <= at < len(upper) and not upper[at] and bool(lower[at]) and at not in taken

    first, last = min(places), max(places)
    while is_under_it(last + 1):
        last += 1
    start = first
    while is_under_it(start - 1):
        start -= 1
    if start and upper[start - 1] and lower[start - 1] and not unit_in_cell(lower[start - 1]):
        start = first  # Those belong to the name on their left.
    return [at for at in range(start, last + 1) if at in places or not upper[at]]


def _is_value(cell: str) -> bool:
    """Whether a cell is a number, perhaps with a unit or a currency."""
    found = re.fullmatch(r"(\D*)\d[\d.,'’\s]*[-–]*(.*)", cell)
    return bool(found and all(not word.strip() or is_unit(word) for word in found.groups()))


def _are_labels(cells: list[str]) -> bool:
    """Several units, as in `CHF | EUR`, are a row of units: the first column is the one named."""
    if len(set(cells)) < 2 or any(cell.lower() in MISSING for cell in cells):
        return False
    if all(map(year_in, cells)):
        return True
    return not any(map(_is_value, cells)) and not all(map(is_unit, cells))


def _condition(cell: str, *, is_price: bool) -> str | None:
    """Return what a cell under a name says of its column, and None if it is no such cell."""
    if (unit := unit_in_cell(cell)) is not None:
        return unit
    if is_price:
        return cell if money_unit(cell) and not re.fullmatch(r"[\d.,'’ ]+", cell) else None
    return cell if ratings_in(cell) and not cell[0].isdigit() else None


def _with_conditions(sheet: Sheet, header: PriceHeader, prices: Sequence[str]) -> PriceHeader:
    """Take the next row into the header if it states units, a rating or the status of VAT."""
    row = header.row + 1
    if row not in sheet.text.index or "size" not in header.matches:
        return header
    cells, stated = sheet.text.loc[row].tolist(), sheet.cells_with_merges(row)
    size_at = header.matches["size"][0]
    conditions = {size_at: _condition(stated[size_at], is_price=False)}
    for role in header.matches.keys() & set(prices):
        for at in header.side_by_side.get(role, header.matches[role]):
            is_year = bool(conditions[size_at] and YEAR.fullmatch(stated[at]))
            conditions[at] = stated[at] if is_year else _condition(stated[at], is_price=True)
    if None in conditions.values() or not any(conditions.values()):
        return header
    units = header.units | {
        at: "; ".join(filter(None, [header.units.get(at), condition]))
        for at, condition in conditions.items()
        if condition
    }
    return replace(header, row=row, units=units, stacked_rows=[*header.stacked_rows, cells])
