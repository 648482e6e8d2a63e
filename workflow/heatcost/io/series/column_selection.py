"""Which column of a file, or which sensor of a long table, gives each role."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from heatcost.io.headers import (
    HEADER_SEARCH_ROWS,
    Header,
    best_header,
    find_header,
    folded,
    match_names,
    split_unit,
    unit_in_cell,
)
from heatcost.io.numbers import is_missing
from heatcost.io.reader import Request, Table, read_tables
from heatcost.io.series.columns import Column
from heatcost.io.series.long_tables import rows_of_sensor
from heatcost.io.series.roles import DATE, FLOWS, HEAT_PUMP, PRICE, SENSOR, TIME, VALUE
from heatcost.io.series.settings import SeriesSettings, how_to_state
from heatcost.io.sheet import Sheet, column_letter
from heatcost.io.totals import may_label_total
from heatcost.messages import InputError, counted, listing, place

NUMERIC = (*FLOWS, PRICE)
NAME_COLUMNS = (
    f"Name each column by its header or letter: {how_to_state('--column ROLE=HEADER', 'columns')}"
)
LIKE_A_TIME = re.compile(r"\d[-./ ]+\w+[-./ ]+\d|\d:\d\d|\d{4}")


def read_columns(path: Path, settings: SeriesSettings, file: str) -> list[list[Column]]:
    """Read the columns in groups that share their rows: one group, or one for each sensor."""
    read = _sensors if settings.headers(SENSOR) else _columns
    groups = read(path, settings, file)
    table, roles = groups[0][0].table, {column.role for group in groups for column in group}
    if idle := sorted(settings.units.keys() - roles):
        raise InputError(
            f"{table.where}: a unit is stated for {listing(idle)}, which has no column"
        )
    return groups


def _columns(path: Path, settings: SeriesSettings, file: str) -> list[list[Column]]:
    # The reader takes one header for each key, so a role's further columns get keys of their own.
    named = {
        f"{role} {number}" if number else role: (role, header)
        for role in (TIME, DATE, *NUMERIC)
        for number, header in enumerate(settings.headers(role))
    }
    # A meter at the heat pump may be the system's as well.
    taken = {folded(split_unit(one)[0]) for role, one in named.values() if role not in HEAT_PUMP}
    own_names = [role for role in (DATE, *NUMERIC) if role not in {*settings.columns, *taken}]
    roles = {key: role for key, (role, _) in named.items()} | {role: role for role in own_names}
    keys = [key for role in NUMERIC for key in roles if roles[key] == role]
    headers = {key: header for key, (_, header) in named.items()}
    table = _table(path, settings, file, headers, own_names, keys)
    columns = [Column(roles[key], key, table, settings) for key in keys if key in table.amounts]
    if not {column.role for column in columns} & set(FLOWS):
        raise _no_flow(table, "column", [f"'{header}'" for header in table.others])
    return [columns]


def _sensors(path: Path, settings: SeriesSettings, file: str) -> list[list[Column]]:
    named = {role: name for role in (TIME, DATE, SENSOR, VALUE) for name in settings.headers(role)}
    own_names = [] if DATE in settings.columns else [DATE]
    table = _table(path, settings, file, {VALUE: VALUE} | named, own_names, [VALUE])
    columns = [
        Column(role, VALUE, rows_of_sensor(table, name), settings)
        for role in NUMERIC
        for name in settings.headers(role)
    ]
    names = [f"'{name}'" for name in table.text[SENSOR].unique() if name]
    if not {column.role for column in columns} & set(FLOWS):
        raise _no_flow(table, "sensor", names)
    if len({(column.role, column.header) for column in columns}) < len(columns):
        raise InputError(f"{table.where}: a sensor is named twice for one role")
    if unread := (~table.text[SENSOR].isin([column.header for column in columns])).sum():
        rest = [name for name in names if name not in {f"'{one.header}'" for one in columns}]
        notice = f"{counted(unread, 'row')} of other sensors not read: {listing(rest)}"
        columns[0].notices.append(notice)
    return [[column] for column in columns]


def _table(
    path: Path,
    settings: SeriesSettings,
    file: str,
    named: Mapping[str, str],
    own_names: Sequence[str],
    numeric: Sequence[str],
) -> Table:
    wanted = Request(
        required={TIME: TIME, **named},
        optional={role: role for role in own_names},
        numeric=tuple(numeric),
        sheet=settings.sheet,
        decimal=settings.decimal,
        encoding=settings.encoding,
        # A sensor may well be called "total".
        totals=SENSOR not in named,
        bare_totals=False,
        advice=NAME_COLUMNS,
        locate=partial(_locate, file=file),
    )
    (table,) = read_tables(path, wanted, file)
    return table


def _no_flow(table: Table, noun: str, names: Sequence[str]) -> InputError:
    return InputError(
        f"{table.where}: no {noun} has the role of a flow "
        f"({listing(FLOWS, most=20)}). Beside the time there is "
        f"{listing(names, most=25) or 'nothing'}. {NAME_COLUMNS}"
    )


def _locate(sheet: Sheet, names: Mapping[str, str], *, file: str) -> tuple[Sheet, Header]:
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
