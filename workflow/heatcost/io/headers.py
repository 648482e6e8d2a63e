"""Finding the header row, and the wanted columns in it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from heatcost.io.series.flow_units import flow_unit
from heatcost.io.sheet import Sheet, column_letter
from heatcost.io.units import is_unit, size_unit
from heatcost.messages import InputError, place

HEADER_SEARCH_ROWS = 200
_BRACKETED = re.compile(r"\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))\s*")
_ENERGY_PRICE = re.compile(r"[^\d\s/]{1,6} ?/ ?[kM]Wh", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"\s+[ie]n\s+|_in_|\s*[,/]\s*|[\s_]+", re.IGNORECASE)


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """Normalise a name: in lower case, and with `_` for any run of spaces and dashes."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\s_\-\u200b\ufeff]+", "_", plain).strip("_:*")


def join_distinct(*texts: str) -> str:
    """Join labels or assumptions with semicolons, without empty ones and repeats."""
    return "; ".join(dict.fromkeys(filter(None, texts)))


def split_unit(header: str) -> tuple[str, str]:
    """Split a header such as `Price [CHF]`, `Price in CHF` or `price_chf` into name and unit."""
    name = _BRACKETED.sub(" ", header).strip()
    labels = ["".join(groups) for groups in _BRACKETED.findall(header)]
    for gap in _BEFORE_UNIT.finditer(name):
        rest = name[gap.end() :]
        # `price_year` is no price in years.
        counts = getattr(size_unit(rest), "kind", "") in ("time", "pieces", "plates")
        if gap.start() and is_unit(rest) and not counts:
            name, labels = name[: gap.start()], [rest, *labels]
            break
    return name, "; ".join(filter(None, map(str.strip, labels)))


@dataclass(frozen=True)
class Header:
    """The row that holds most of the wanted names, and the places of each.

    Attributes
    ----------
    row : its number. Of a header of several rows, that of the last.
    stacked_rows : the cells of a header of several rows, as they stand in the file.
    units : what such a header states under the names, by column.
    """

    row: int
    cells: list[str]
    matches: dict[str, list[int]]
    stacked_rows: Sequence[list[str]] = ()
    units: dict[int, str] = field(default_factory=dict)

    def positions(self, file: str, sheet: str) -> dict[str, int]:
        """Return the position of each role's column, and refuse a name that stands twice."""
        for places in self.matches.values():
            if len(places) > 1:
                twins = " and ".join(f"{column_letter(at)} '{self.cells[at]}'" for at in places)
                raise InputError(
                    f"{place(file, sheet, self.row)}: columns {twins} answer to the same name. "
                    "Give the full header of the one that you mean, or rename the other"
                )
        return {role: places[0] for role, places in self.matches.items()}


def match_names(names: Mapping[str, str], cells: Sequence[str]) -> dict[str, list[int]]:
    """Find the positions of each name in a row, by its role. A closer match hides looser ones."""
    places: dict[tuple[str, str], list[int]] = {}
    # Finding a cell's unit is slow, so it is tried only where the cell starts with a name.
    wanted = tuple(map(folded, names.values()))
    for position, cell in enumerate(cells):
        if cell and (
            folded(cell) in wanted or folded(_BRACKETED.sub(" ", cell)).startswith(wanted)
        ):
            for key in _keys(cell):
                places.setdefault(key, []).append(position)
    found = {
        role: places.get(("as typed", name))
        or places.get(("folded", folded(name)))
        or places.get(("without unit", folded(name)))
        for role, name in names.items()
    }
    return {role: positions for role, positions in found.items() if positions}


@lru_cache(maxsize=4096)
def _keys(cell: str) -> tuple[tuple[str, str], ...]:
    name = folded(split_unit(cell)[0])
    return ("as typed", cell.strip()), ("folded", folded(cell)), ("without unit", name)


def best_header(rows: Iterable[tuple[int, list[str]]], names: Mapping[str, str]) -> Header:
    """Choose the first row with most of the wanted names, or else the fullest row."""
    best, best_merit = Header(0, [], {}), (0, 0)
    for row, cells in rows:
        matches = match_names(names, cells)
        merit = (len(matches), 0 if matches else sum(map(bool, cells)))
        if merit > best_merit:
            best, best_merit = Header(row, cells, matches), merit
        all_cells_match = len(matches) > 2 and len(matches) == sum(map(bool, cells))
        if len(matches) == len(names) or all_cells_match:
            break
    return best


def find_header(sheet: Sheet, names: Mapping[str, str]) -> Header:
    """Find the header among the top rows of a sheet. `names` has the header of each role."""
    top = sheet.text.head(HEADER_SEARCH_ROWS)
    return best_header(zip(top.index, top.to_numpy().tolist(), strict=True), names)


def unit_in_cell(cell: str) -> str | None:
    """Read a cell of a row of units, such as `[kW]`, `CHF` or `-`. Other content gives None."""
    bracketed = _BRACKETED.fullmatch(cell)
    label = "".join(bracketed.groups("")) if bracketed else re.sub(r"(?i)^[ie]n\s+", "", cell)
    if label in ("", "-", "–"):
        return ""
    is_known = is_unit(label) or flow_unit(label) or _ENERGY_PRICE.fullmatch(label)
    return label if is_known or (bracketed and not label[0].isdigit()) else None
