"""Numbers as people type them.

Every cell is read twice, once with a decimal point and once with a decimal comma. A cell that has
just one reading shows the writer's convention. A cell with two different readings, such as
`12.000`, is ambiguous until other cells or a setting decide.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from heatcost.tables.units import is_unit

DecimalMark = Literal[".", ","]

MISSING = (
    *("", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "#n/a", "null", "none", "nan", "tbd"),
    *("on request", "price on request", "poa", "auf anfrage", "a.a.", "k.a.", "sur demande"),
    *("a consultar", "consultar", "su richiesta", "unknown"),
)

# Most cells are such numbers, which skip the slower patterns. Three decimals might be thousands.
_PLAIN = r"^-?(0|[1-9]\d*)(\.(\d{1,2}|\d{4,}))?$"
_PARTS = (
    r"^(?P<sign>[-+]?) ?(?P<before>[A-Za-z]{1,4}\. ?|[^-+\d.,]*)(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+|[.,]-*)?)"
    r" ?(?P<after>[^-+\d.,' ][^-+\d]*[23]?)?$"
)
_LOOKALIKES = {"[’‘´`ʼ]": "'", "[–—−]": "-", r"[\s\p{Zs}]+": " "}


def is_missing(cells: pd.Series) -> pd.Series:
    """Whether each cell is empty or says that there is no value."""
    return cells.str.lower().isin(MISSING)


@dataclass(frozen=True)
class Readings:
    """Both readings of each cell (NaN where one fails), and the unit typed beside the number."""

    with_point: NDArray[np.float64]
    with_comma: NDArray[np.float64]
    units: NDArray[np.object_]

    @property
    def ambiguous(self) -> NDArray[np.bool_]:
        return np.asarray(np.abs(self.with_point - self.with_comma) > 0)

    @property
    def numeric(self) -> NDArray[np.bool_]:
        return np.asarray(~(np.isnan(self.with_point) & np.isnan(self.with_comma)))

    @property
    def bare_or_known(self) -> NDArray[np.bool_]:
        """Numbers with no word behind them other than a known unit."""
        unknown = [unit for unit in pd.unique(self.units) if unit and not is_unit(unit)]
        return self.numeric & ~np.isin(self.units, unknown) if unknown else self.numeric

    def marks_shown(self) -> set[DecimalMark]:
        """The decimal marks for which some cell has no other reading."""
        point, comma = ~np.isnan(self.with_point), ~np.isnan(self.with_comma)
        shown: dict[DecimalMark, bool] = {".": (point > comma).any(), ",": (comma > point).any()}
        return {mark for mark, is_shown in shown.items() if is_shown}

    def values(self, mark: DecimalMark | None) -> NDArray[np.float64]:
        """The readings with `mark`; without one, each cell's only reading."""
        if mark is not None:
            return self.with_point if mark == "." else self.with_comma
        return np.where(self.ambiguous, np.nan, np.fmax(self.with_point, self.with_comma))


def read_numbers(cells: pd.Series, stored: pd.Series | None = None) -> Readings:
    """Read trimmed text. Where `stored` has a number, the workbook's own value stands."""
    text = pa.array(cells, pa.large_string())
    with_point = np.full(len(cells), np.nan) if stored is None else stored.to_numpy(copy=True)
    with_comma = with_point.copy()
    units = np.full(len(cells), "", dtype=object)

    unread = np.isnan(with_point)
    plain = unread & _matches(text, _PLAIN)
    plain_text = text.filter(plain)
    with_point[plain] = _as_floats(plain_text)
    has_point = np.asarray(pc.match_substring(plain_text, "."))
    with_comma[plain] = np.where(has_point, np.nan, with_point[plain])

    rest = unread & ~plain
    if rest.any():
        with_point[rest], with_comma[rest], units[rest] = _read_formatted(text.filter(rest))
    for values in (with_point, with_comma):
        values[np.isinf(values)] = np.nan
    return Readings(with_point, with_comma, units)


def _read_formatted(
    text: pa.Array,
) -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.object_]]:
    for lookalike, plain in _LOOKALIKES.items():
        text = pc.replace_substring_regex(text, lookalike, plain)
    parts = pc.extract_regex(text, _PARTS)
    sign, before, late_sign, digits, after = (
        pc.utf8_trim_whitespace(pc.struct_field(parts, name).fill_null(""))
        for name in ("sign", "before", "late_sign", "digits", "after")
    )
    signs = pd.Series(sign, dtype="str") + pd.Series(late_sign, dtype="str")
    leading = pd.Series(before, dtype="str")
    units = (leading + pd.Series(after, dtype="str")).to_numpy(dtype=object)

    # A word in front that is no unit ("from", "approx.") makes the cell something other than a
    # number. One behind may be a unit that we do not know, which the caller judges.
    known = leading.isin([label for label in leading.unique() if not label or is_unit(label)])
    factor = signs.map({"": 1.0, "+": 1.0, "-": -1.0}).where(known).to_numpy(dtype=float)
    with_point = factor * _reading(digits, mark=".", thousands=",")
    with_comma = factor * _reading(digits, mark=",", thousands=".")
    units[np.isnan(with_point) & np.isnan(with_comma)] = ""
    return with_point, with_comma, units


def _reading(digits: pa.Array, mark: str, thousands: str) -> NDArray[np.float64]:
    # A leading zero marks an identifier; groups of other than three digits mark a date.
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{gap}]\d{{3}})+" for gap in (thousands, "'", " "))
    ungrouped = rf"(?:(?:0|[1-9]\d*)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    whole = rf"(?:0|[1-9]\d*|{grouped})"
    valid = _matches(digits, rf"^(?:{ungrouped}|{whole}(?:[{mark}](?:\d*|-+))?)$")
    bare = digits.filter(valid)
    for gap in (thousands, "'", " "):
        bare = pc.replace_substring(bare, gap, "")
    values = np.full(len(digits), np.nan)
    values[valid] = _as_floats(pc.utf8_rtrim(pc.replace_substring(bare, mark, "."), "-"))
    return values


def _matches(text: pa.Array, pattern: str) -> NDArray[np.bool_]:
    return np.asarray(pc.match_substring_regex(text, pattern))


def _as_floats(text: pa.Array) -> NDArray[np.float64]:
    return np.asarray(pc.cast(text, pa.float64()))
