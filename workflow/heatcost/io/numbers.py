"""Numbers as people type them.

Every cell is read twice, once with a decimal point and once with a decimal comma. A cell that has
just one reading shows the writer's convention. A cell with two different readings, such as
`12.000`, is ambiguous until other cells or a setting decide.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.units import is_unit

DecimalMark = Literal[".", ","]

MISSING = (
    *("", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "#n/a", "null", "none", "nan", "tbd"),
    *("on request", "price on request", "poa", "auf anfrage", "a.a.", "k.a.", "sur demande"),
    *("a consultar", "consultar", "su richiesta", "unknown"),
)

_PARTS = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[A-Za-z]{1,4}\. ?|[^-+\d.,]*)(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+|[.,]-*)?)"
    r" ?(?P<after>[^-+\d]+[23]?|)",
    re.ASCII,
)
_LOOKALIKES = str.maketrans("’‘´`ʼ–—−", "'''''---")


def is_missing(cells: pd.Series) -> pd.Series:
    """Tell for each cell whether it is empty or says that there is no value, as `n/a` does."""
    return cells.str.lower().isin(MISSING)


def with_minus_signs(cells: pd.Series) -> pd.Series:
    """Rewrite `(1,200)` and `1.200,00-` with a minus sign in front. `1'200.-` stays positive."""
    for accounting_form in (
        r"^([^\d()]*)\(([^()]*\d[^()]*)\)([^\d()]*)$",
        r"^([^\d]*)(\d(?:.*\d)?)\s?[-−–](\s*[^\d\s.,−–-][^\d]*|)$",
    ):
        cells = cells.str.replace(accounting_form, r"-\1\2\3", regex=True)
    return cells


@dataclass(frozen=True)
class NumberReadings:
    """Both readings of each cell (NaN where one fails), and the unit typed beside the number."""

    with_point: Floats
    with_comma: Floats
    units: pd.api.extensions.ExtensionArray

    def __getitem__(self, cells: NDArray[np.bool_ | np.intp]) -> "NumberReadings":
        return NumberReadings(self.with_point[cells], self.with_comma[cells], self.units[cells])

    def without(self, cells: NDArray[np.bool_]) -> "NumberReadings":
        """Return the same readings as if these cells were empty."""
        point, comma = (np.where(cells, np.nan, one) for one in (self.with_point, self.with_comma))
        return NumberReadings(point, comma, self.units)

    @cached_property
    def ambiguous(self) -> NDArray[np.bool_]:
        """Whether each cell has two different readings."""
        return (self.with_point < self.with_comma) | (self.with_point > self.with_comma)

    @cached_property
    def numeric(self) -> NDArray[np.bool_]:
        """Whether each cell has any reading."""
        return np.asarray(~(np.isnan(self.with_point) & np.isnan(self.with_comma)))

    @cached_property
    def bare_or_known(self) -> NDArray[np.bool_]:
        """Whether each cell is a number with no word behind it other than a known unit."""
        unknown = [unit for unit in self.units.unique() if unit and not is_unit(unit)]
        return np.asarray(self.numeric & ~self.units.isin(unknown))

    def marks_shown(self) -> set[DecimalMark]:
        """Return the decimal marks for which some cell has no other reading."""
        point, comma = ~np.isnan(self.with_point), ~np.isnan(self.with_comma)
        shown: dict[DecimalMark, np.bool_] = {
            ".": (point > comma).any(),
            ",": (comma > point).any(),
        }
        return {mark for mark, is_shown in shown.items() if is_shown}

    def values(self, mark: DecimalMark | None) -> Floats:
        """Return the readings with `mark`, or without one each cell's only reading."""
        if mark is not None:
            return self.with_point if mark == "." else self.with_comma
        values = np.fmax(self.with_point, self.with_comma)
        values[self.ambiguous] = np.nan
        return np.asarray(values)


def read_numbers(cells: pd.Series, stored: pd.Series | None = None) -> NumberReadings:
    """Read each cell with a decimal point and with a decimal comma.

    `cells` holds trimmed text. Where a workbook has `stored` a number, that replaces the text.
    """
    if stored is not None:
        typed = read_numbers(cells.mask(stored.notna(), ""))
        point, comma = (
            np.where(stored.isna(), one, stored) for one in (typed.with_point, typed.with_comma)
        )
        return NumberReadings(point, comma, typed.units)
    positions, distinct = pd.factorize(cells)
    return _read_distinct(pd.Series(distinct, dtype="str"))[positions]


def _read_distinct(cells: pd.Series) -> NumberReadings:
    # Most cells are like `1200` or `1200.5`. Three digits behind the point may be thousands.
    is_plain = cells.str.fullmatch(r"(0|[1-9][0-9]*)(\.[0-9]{1,2}|\.[0-9]{4,})?")
    point = _as_floats(cells.where(is_plain))
    comma = np.where(cells.str.contains(".", regex=False), np.nan, point)
    units = pd.Series("", cells.index, "str").array
    if (is_other := (~is_plain & (cells != "")).to_numpy()).any():
        others = _read_any(cells[is_other])
        point[is_other], comma[is_other] = others.with_point, others.with_comma
        units[is_other] = others.units
    return NumberReadings(point, comma, units)


def _read_any(cells: pd.Series) -> NumberReadings:
    has_words = ~cells.str.fullmatch(r"-?[0-9.,']*")
    worded = cells[has_words]
    parts = pd.DataFrame(map(_split_off_unit, worded), worded.index, ["digits", "unit"], "str")
    digits = cells.mask(has_words, parts["digits"])
    point, comma = _read(digits, mark=".", thousands=","), _read(digits, mark=",", thousands=".")
    units = parts["unit"].reindex(cells.index, fill_value="")
    return NumberReadings(point, comma, units.mask(np.isnan(point) & np.isnan(comma), "").array)


def _split_off_unit(cell: str) -> tuple[str, str]:
    """Return the signed digits and the unit of a cell, or nothing if it is no number."""
    parts = _PARTS.fullmatch(" ".join(cell.translate(_LOOKALIKES).split()))
    if not parts:
        return "", ""
    before, after = parts["before"].strip(), parts["after"]
    # A word in front that is no unit ("from", "approx.") makes the cell something other than a
    # number. One behind may be a unit that we do not know, which the caller judges.
    if (before and not is_unit(before)) or (after and not _can_start_unit(after[0])):
        return "", ""
    return parts["sign"] + parts["late_sign"] + parts["digits"], before + after


def _can_start_unit(character: str) -> bool:
    return character.isalpha() or character in "%°" or unicodedata.category(character) == "Sc"


def _read(digits: pd.Series, mark: str, thousands: str) -> Floats:
    # A leading zero marks an identifier; groups of other than three digits mark a date.
    gaps = (thousands, "'", " ")
    grouped = "|".join(rf"[1-9][0-9]{{0,2}}(?:[{gap}][0-9]{{3}})+" for gap in gaps)
    ungrouped = rf"(?:(?:0|[1-9][0-9]*)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    whole = rf"(?:0|[1-9][0-9]*|{grouped})"
    valid = digits[digits.str.fullmatch(rf"[-+]?(?:{ungrouped}|{whole}(?:[{mark}](?:[0-9]*|-+))?)")]
    for gap in gaps:
        valid = valid.str.replace(gap, "")
    return _as_floats(valid.str.replace(mark, ".").str.rstrip("-").reindex(digits.index))


def _as_floats(numbers: pd.Series) -> Floats:
    values = numbers.astype("float64[pyarrow]").to_numpy(float, na_value=np.nan)
    return np.where(np.isinf(values), np.nan, values)
