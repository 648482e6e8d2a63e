"""Reading the wanted columns of a table, from a file as someone saved it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self, TypeVar

import pandas as pd

from heatcost.io.amounts import Amounts, read_amounts
from heatcost.io.body import find_body
from heatcost.io.delimited import read_delimited
from heatcost.io.headers import Header, best_header, find_header, join_distinct, split_unit
from heatcost.io.numbers import DecimalMark, with_minus_signs
from heatcost.io.sheet import MAX_BYTES, Sheet, column_letter
from heatcost.io.text import read_bytes
from heatcost.io.workbooks import is_workbook, read_workbook
from heatcost.messages import InputError, listing, place, suggestion

AnyHeader = TypeVar("AnyHeader", bound=Header)


@dataclass(frozen=True)
class Request:
    """What to look for in a file.

    Attributes
    ----------
    required, optional : the header of each column, by the role that the caller gives it.
    numeric : the roles to read as numbers.
    every_sheet : read all sheets that have the required columns; else several are an error.
    totals : whether a row can be a total at all. In some tables `average` is a value.
    bare_totals : whether a last row without a label is a total if it holds the sums above.
    accounting : whether `(1200)` and `1200-` are negative numbers, as in a ledger.
    advice : what to tell a user whose file lacks a column.
    locate : finds a sheet's header in the caller's own way, and may rearrange the sheet for it.
    """

    required: Mapping[str, str]
    optional: Mapping[str, str] = field(default_factory=dict)
    numeric: tuple[str, ...] = ()
    sheet: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    every_sheet: bool = False
    totals: bool = True
    bare_totals: bool = True
    accounting: bool = False
    advice: str = ""
    locate: Callable[[Sheet, Mapping[str, str]], tuple[Sheet, Header]] | None = None

    @property
    def names(self) -> dict[str, str]:
        return {**self.optional, **self.required}


@dataclass(frozen=True)
class Table:
    """The data rows of one sheet, indexed by the spreadsheet's row numbers.

    Attributes
    ----------
    text : the cells of the wanted columns that are there, by role.
    headers, units : each role's header, and the unit in it or in the row below it.
    others : the cells of the remaining columns, by header.
    faults : for misshapen and struck rows only, why they must not be used.
    header_row : all headers, in the file's order.
    notes : the text of each note at the foot, by its row.
    """

    file: str
    sheet: str
    text: pd.DataFrame
    amounts: dict[str, Amounts]
    headers: dict[str, str]
    units: dict[str, str]
    others: pd.DataFrame
    faults: pd.Series
    notices: list[str]
    header_row: Sequence[str] = ()
    notes: Mapping[int, str] = field(default_factory=dict)

    @classmethod
    def empty(cls, roles: Sequence[str], numeric: Sequence[str]) -> Self:
        """Make a table without rows, so that a study without files is no special case."""
        nothing, names = pd.Series(dtype="str"), dict.fromkeys([*roles, *numeric], "")
        amounts = dict.fromkeys(numeric, Amounts(pd.Series(dtype=float), nothing, nothing))
        text = pd.DataFrame(dict.fromkeys(names, nothing))
        return cls("", "", text, amounts, names, names, pd.DataFrame(), nothing, [])

    @property
    def where(self) -> str:
        return place(self.file, self.sheet)

    def only(self, rows: pd.Index) -> Self:
        """Return the table with just these rows."""

        def among(cells: pd.Series) -> pd.Series:
            return cells[cells.index.isin(rows)]

        amounts = {
            role: Amounts(among(one.values), among(one.units), among(one.faults))
            for role, one in self.amounts.items()
        }
        text, others = self.text.loc[rows], self.others.loc[rows]
        return replace(self, text=text, others=others, amounts=amounts, faults=among(self.faults))


def read_tables(path: Path, request: Request, file: str | None = None) -> list[Table]:
    """Read a CSV, TSV, xlsx, xls or ods file. `file` is its name in messages and results."""
    file = file or str(path)
    locate = request.locate or (lambda sheet, names: (sheet, find_header(sheet, names)))
    headed = [locate(sheet, request.names) for sheet in read_sheets(path, request, file)]
    return [table_under(*pair, request, file) for pair in choose_sheets(headed, request, file)]


def choose_sheets(
    headed: Sequence[tuple[Sheet, AnyHeader]], request: Request, file: str
) -> list[tuple[Sheet, AnyHeader]]:
    """Return the sheets that have the required columns. The first has a notice of each other."""
    if not any(header.cells for _, header in headed):
        raise InputError(f"{place(file, request.sheet or '')}: there is nothing in it")

    fitting = [pair for pair in headed if not _lacking(pair[1], request)]
    if not fitting:
        raise _no_table(*max(headed, key=lambda pair: len(pair[1].matches)), request, file)
    if len(fitting) > 1 and not request.every_sheet:
        names = listing([f"'{sheet.name}'" for sheet, _ in fitting])
        raise InputError(
            f"{file}: the sheets {names} all have these columns. Name one: `--sheet` for a "
            "command, `sheet` for this file in the config"
        )
    passed_over = [
        f"{place(file, sheet.name)} was not read: it has no column {listing(lacking)}"
        for sheet, header in headed
        if (lacking := _lacking(header, request))
    ]
    first, header = fitting[0]
    return [(replace(first, notices=passed_over + first.notices), header), *fitting[1:]]


def read_sheets(path: Path, request: Request, file: str) -> list[Sheet]:
    """Read the cells of each sheet. A text file has one."""
    content = read_bytes(path, file, MAX_BYTES)
    if is_workbook(content):
        return read_workbook(content, file, request.sheet)
    if request.sheet is not None:
        raise InputError(f"{file}: this is a text file, so it has no sheet '{request.sheet}'")

    def header_score(rows: list[list[str]]) -> int:
        return len(best_header(enumerate(rows), request.names).matches)

    return [read_delimited(content, file, header_score, request.encoding)]


def _lacking(header: Header, request: Request) -> list[str]:
    return [f"'{name}'" for role, name in request.required.items() if role not in header.matches]


def _no_table(sheet: Sheet, header: Header, request: Request, file: str) -> InputError:
    taken = {position for places in header.matches.values() for position in places}
    free = [cell for position, cell in enumerate(header.cells) if cell and position not in taken]
    lacking = [name for role, name in request.required.items() if role not in header.matches]
    hint = suggestion(lacking[0], free) if len(lacking) == 1 else ""
    seen = listing([f"'{cell[:60]}'" for cell in header.cells if cell], most=25)
    return InputError(
        f"{place(file, sheet.name)}: there is no column {listing(_lacking(header, request))}"
        f"{hint or '.'} Row {header.row} has {seen}. {request.advice}".strip()
    )


def table_under(sheet: Sheet, header: Header, request: Request, file: str) -> Table:
    """Read the rows below a header."""
    positions = header.positions(file, sheet.name)
    numeric = {role: positions[role] for role in request.numeric if role in positions}
    numeric_positions = sorted(set(numeric.values()))
    if request.accounting:
        sheet = replace(sheet, text=sheet.text.copy())
        for position in numeric_positions:
            sheet.text[position] = with_minus_signs(sheet.text[position])
    body = find_body(
        sheet, header, request.names, numeric_positions, file, request.totals, request.bare_totals
    )
    text = _fill_merged(body.text, sheet, numeric_positions)
    where = place(file, sheet.name)
    amounts, notices = read_amounts(
        text, sheet.stored_numbers, body.readings, header.cells, request.decimal, where
    )
    units = {
        role: join_distinct(split_unit(header.cells[at])[1], body.units.get(at, ""))
        for role, at in positions.items()
    }
    return Table(
        file=file,
        sheet=sheet.name,
        text=pd.DataFrame({role: text[at] for role, at in positions.items()}),
        amounts={role: amounts[at] for role, at in numeric.items()},
        headers={role: header.cells[at] for role, at in positions.items()},
        units=units,
        others=_other_columns(text, header, set(positions.values())),
        faults=body.faults,
        notices=sheet.notices + body.notices + notices,
        header_row=header.cells,
        notes=body.notes,
    )


def _fill_merged(text: pd.DataFrame, sheet: Sheet, numeric: list[int]) -> pd.DataFrame:
    """Give a label that is merged down several rows to each. A merged price counts once."""
    for (top, left), (bottom, _) in sheet.merged:
        if bottom > top and top in text.index and left in text.columns and left not in numeric:
            text.loc[top:bottom, left] = text.at[top, left]
    return text


def _other_columns(text: pd.DataFrame, header: Header, taken: set[int]) -> pd.DataFrame:
    others: dict[str, pd.Series] = {}
    for position, name in enumerate(header.cells):
        if name and position not in taken:
            unique = f"{name} ({column_letter(position)})" if name in others else name
            others[unique] = text[position]
    return pd.DataFrame(others, index=text.index)
