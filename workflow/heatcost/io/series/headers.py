"""Finding a logger's columns: by header, by letter or number, and under a header that repeats."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from heatcost.io.headers import (
    HEADER_SEARCH_ROWS,
    Header,
    best_header,
    find_header,
    folded,
    match_names,
    unit_in_cell,
)
from heatcost.io.numbers import is_missing
from heatcost.io.series.roles import TIME
from heatcost.io.series.settings import how_to_state
from heatcost.io.sheet import Sheet, column_letter
from heatcost.io.totals import may_label_total
from heatcost.messages import InputError, place

LIKE_A_TIME = re.compile(r"\d[-./ ]+\w+[-./ ]+\d|\d:\d\d|\d{4}")


def locate(sheet: Sheet, names: Mapping[str, str], *, file: str) -> tuple[Sheet, Header]:
    """Find the header and its columns. A name may also be a column's letter or number from 1."""
    letters = [column_letter(position) for position in range(sheet.text.shape[1])]
    places = {name: at for at, letter in enumerate(letters) for name in (letter, str(at + 1))}
    # A number may also stand in a row of data, so it does not show where the header is.
    header = find_header(sheet, {key: name for key, name in names.items() if not name.isdigit()})
    if TIME not in header.matches and names[TIME] in places:
        sheet, header = _above_the_times(sheet, places[names[TIME]]) or (sheet, header)
    elif TIME not in header.matches:
        return sheet, header

    by_place = {key: [places[name]] for key, name in names.items() if name in places}
    matches = by_place | match_names(names, header.cells)
    used = {at for at, *_ in matches.values()}
    cells = [cell or letters[at] * (at in used) for at, cell in enumerate(header.cells)]
    for key, twins in matches.items():
        if len(twins) > 1 and len({folded(cells[at]) for at in twins}) == 1:
            sheet, matches[key] = _joined(sheet, header, twins, file), twins[:1]
    _refuse_named_twice(matches, cells, place(file, sheet.name))
    return sheet, Header(header.row, cells, matches)


def _refuse_named_twice(matches: Mapping[str, list[int]], cells: list[str], where: str) -> None:
    """Refuse a column that would be added to itself. Each key starts with its role."""
    uses = Counter((key.split()[0], at) for key, (at, *_) in matches.items())
    for (role, at), count in uses.items():
        if count > 1:
            raise InputError(f"{where}: column '{cells[at]}' is named twice for {role}")


def _above_the_times(sheet: Sheet, position: int) -> tuple[Sheet, Header] | None:
    """Take the fullest row of words above the first time as the header, or else the letters."""
    above: list[tuple[int, list[str]]] = []
    for row, *cells in sheet.text.head(HEADER_SEARCH_ROWS).itertuples():
        if sum(map(bool, cells)) < 2:
            continue
        if LIKE_A_TIME.search(cells[position]):
            if above:
                return sheet, best_header(reversed(above), {})
            if (counts := sheet.field_counts) is not None:
                counts = counts.copy()
                counts.loc[row - 1] = counts.loc[row : row + HEADER_SEARCH_ROWS].mode().max()
            letters = [column_letter(at) for at in range(len(cells))]
            return replace(sheet, field_counts=counts), Header(row - 1, letters, {})
        if sum(unit_in_cell(cell) is None for cell in cells) > 1:
            above.append((row, cells))
    return None


def _joined(sheet: Sheet, header: Header, twins: list[int], file: str) -> Sheet:
    """Join columns with the same header, if each is filled for another period."""
    first, text, numbers = twins[0], sheet.text.copy(), sheet.stored_numbers
    # A row of totals has a value in each of them.
    is_total = may_label_total(text[header.matches.get(TIME, [0])[0]]).to_numpy()
    for other in twins[1:]:
        own, others = text[first].astype("str"), text[other].astype("str")
        is_filled = ~is_missing(own)
        differ = is_filled & ~is_missing(others) & (own != others) & ~is_total
        if (differ := differ.loc[header.row + 1 :]).any():
            raise InputError(
                f"{place(file, sheet.name, differ.idxmax())}: the columns {column_letter(first)} "
                f"and {column_letter(other)} are both '{header.cells[first]}', and have different "
                "values here. Name one by its letter, or both to add them: "
                + how_to_state(f"--column ROLE={column_letter(first)}", "columns")
            )
        text[first] = own.where(is_filled, others)
        if numbers is not None:
            numbers = numbers.copy()
            numbers[first] = numbers[first].fillna(numbers[other])
    return replace(sheet, text=text, stored_numbers=numbers)
