"""Which column of a file, or which sensor of a long table, gives each role."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from heatcost.io.headers import folded, split_unit
from heatcost.io.reader import Request, Table, read_tables
from heatcost.io.series.columns import Column
from heatcost.io.series.headers import locate
from heatcost.io.series.long_tables import rows_of_sensor
from heatcost.io.series.roles import DATE, FLOWS, HEAT_PUMP, PRICE, SENSOR, TIME, VALUE
from heatcost.io.series.settings import SeriesSettings, how_to_state
from heatcost.messages import InputError, counted, listing, place

NUMERIC = (*FLOWS, PRICE)
NAME_COLUMNS = (
    f"Name each column by its header or letter: {how_to_state('--column ROLE=HEADER', 'columns')}"
)


def read_columns(path: Path, settings: SeriesSettings, file: str) -> list[list[Column]]:
    """Read the columns in groups that share their rows: one group, or one for each sensor."""
    read = _sensors if settings.headers(SENSOR) else _columns
    groups = read(path, settings, file)
    table, roles = groups[0][0].table, {column.role for group in groups for column in group}
    if idle := sorted(settings.units.keys() - roles):
        where = place(table.file, table.sheet)
        raise InputError(f"{where}: a unit is stated for {listing(idle)}, which has no column")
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
        raise InputError(f"{place(file, table.sheet)}: a sensor is named twice for one role")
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
        locate=partial(locate, file=file),
    )
    (table,) = read_tables(path, wanted, file)
    return table


def _no_flow(table: Table, noun: str, names: Sequence[str]) -> InputError:
    return InputError(
        f"{place(table.file, table.sheet)}: no {noun} has the role of a flow "
        f"({listing(FLOWS, most=20)}). Beside the time there is "
        f"{listing(names, most=25) or 'nothing'}. {NAME_COLUMNS}"
    )
