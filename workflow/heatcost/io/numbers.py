"""Numbers as people type them.

Every cell is read twice, once with a decimal point and once with a decimal comma. A cell that has
just one reading shows the writer's convention. A cell with two different readings, such as
`12.000`, is ambiguous until other cells or a setting decide.
"""

import re
import string
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.distinct import text_bytes
from heatcost.io.units import is_unit

DecimalMark = Literal[".", ","]

SAMPLE_CELLS = 30_000

MISSING = (
    *("", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "#n/a", "null", "none", "nan", "tbd"),
    *("on request", "price on request", "poa", "auf anfrage", "a.a.", "k.a.", "sur demande"),
    *("a consultar", "consultar", "su richiesta", "unknown"),
)

_MISSING_PATTERN = "(?i)^(?:{})$".format("|".join(map(re.escape, MISSING)).replace("\\ ", " "))

_PARTS = (
    r"^(?P<sign>[-+]?) ?(?P<before>[A-Za-z]{1,4}\. ?|[^-+\d.,]*)(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+|[.,]-*)?)"
    r" ?(?P<after>[\pL\p{Sc}%°][^-+\d]*[23]?)?$"
)
_LOOKALIKES = {"[’‘´`ʼ]": "'", "[–—−]": "-", r"[\s\p{Zs}]+": " "}


def is_missing(cells: pd.Series) -> pd.Series:
    """Whether each cell is empty or says that there is no value."""
    return pd.Series(says(cells, _MISSING_PATTERN), index=cells.index)


def with_minus_signs(cells: pd.Series) -> pd.Series:
    """`(1,200)`, `€ (1,200)` and `1.200,00-` with a sign in front. `1'200.-` is no debt."""
    text = cells.astype("str")
    for ledger_form in (
        r"^([^\d()]*)\(([^()]*\d[^()]*)\)([^\d()]*)$",
        r"^([^\d]*)(\d(?:.*\d)?)\s?[-−–](\s*[^\d\s.,−–-][^\d]*|)$",
    ):
        text = text.str.replace(ledger_form, r"-\1\2\3", regex=True)
    return text


def says(cells: pd.Series, words: str) -> NDArray[np.bool_]:
    """Whether each cell matches a pattern of words. One that ends in a digit never does."""
    if isinstance(cells.dtype, pd.CategoricalDtype):
        found = says(cells.cat.categories.to_series(), words)
        return found[cells.array.codes] if found.any() else np.zeros(len(cells), dtype=bool)
    # Most ids and numbers do end in one, which is far quicker to see.
    text = pa.array(cells, pa.large_string())
    chunks = pa.chunked_array(text).chunks
    found = ~np.concatenate([np.zeros(0, dtype=bool), *map(_end_in_digits, chunks)])
    found[found] = _matches(text.filter(found), words)
    return np.asarray(found)


def _end_in_digits(text: pa.Array) -> NDArray[np.bool_]:
    content, bounds = text_bytes(text)
    last = (
        content.take(bounds[1:] - 1, mode="clip") if len(content) else np.zeros(len(text), np.uint8)
    )
    return np.asarray((last >= ord("0")) & (last <= ord("9")) & (bounds[1:] > bounds[:-1]))


@dataclass(frozen=True)
class Readings:
    """Both readings of each cell (NaN where one fails), and the unit typed beside the number."""

    with_point: Floats
    with_comma: Floats
    units: pd.Categorical

    def __getitem__(self, cells: NDArray[np.bool_ | np.int32] | slice) -> "Readings":
        return Readings(self.with_point[cells], self.with_comma[cells], self.units[cells])

    def without(self, cells: NDArray[np.bool_]) -> "Readings":
        """The same readings, as if these cells were empty."""
        point, comma = (np.where(cells, np.nan, one) for one in (self.with_point, self.with_comma))
        return Readings(point, comma, self.units)

    @cached_property
    def ambiguous(self) -> NDArray[np.bool_]:
        return (self.with_point < self.with_comma) | (self.with_point > self.with_comma)

    @cached_property
    def numeric(self) -> NDArray[np.bool_]:
        return np.asarray(~(np.isnan(self.with_point) & np.isnan(self.with_comma)))

    @property
    def bare_or_known(self) -> NDArray[np.bool_]:
        """Numbers with no word behind them other than a known unit."""
        unknown = [unit for unit in self.units.categories if unit and not is_unit(unit)]
        return self.numeric & ~self.units.isin(unknown) if unknown else self.numeric

    def marks_shown(self) -> set[DecimalMark]:
        """The decimal marks for which some cell has no other reading."""
        point, comma = ~np.isnan(self.with_point), ~np.isnan(self.with_comma)
        shown: dict[DecimalMark, np.bool_] = {
            ".": (point > comma).any(),
            ",": (comma > point).any(),
        }
        return {mark for mark, is_shown in shown.items() if is_shown}

    def values(self, mark: DecimalMark | None) -> Floats:
        """The readings with `mark`; without one, each cell's only reading."""
        if mark is not None:
            return self.with_point if mark == "." else self.with_comma
        values = np.fmax(self.with_point, self.with_comma)
        values[self.ambiguous] = np.nan
        return np.asarray(values)


def read_numbers(cells: pd.Series, stored: pd.Series | None = None) -> Readings:
    """Read trimmed text. Where `stored` has a number, the workbook's own value stands."""
    text = pa.array(cells.astype("str"), pa.large_string())
    sample = text[:SAMPLE_CELLS]
    if stored is None and len(sample) == SAMPLE_CELLS > 2 * len(sample.unique()):
        # A logger's values recur, so each is read once.
        coded = pa.chunked_array(text).combine_chunks().dictionary_encode()
        return _read_each(coded.dictionary, None)[np.asarray(coded.indices)]
    return _read_each(text, stored)


def _read_each(text: pa.Array, stored: pd.Series | None) -> Readings:
    whole, plain = _plain_numbers(text)
    with_point = _as_floats(pc.if_else(plain, text, None)).copy()
    if stored is not None:
        is_stored = stored.notna().to_numpy()
        with_point, whole = np.where(is_stored, stored, with_point), whole | is_stored
    with_comma = np.where(whole, with_point, np.nan)
    unit_codes, units = np.zeros(len(text), np.int32), [""]

    unread = np.isnan(with_point)
    if unread.any():
        digits = text.filter(unread)
        signs = np.ones(len(digits))
        worded = np.asarray(pc.not_equal(pc.ascii_trim(digits, string.digits + ".,'"), ""))
        if worded.any():
            bare, signs[worded], labels = _without_words(digits.filter(worded))
            digits = pc.replace_with_mask(pa.chunked_array(digits).combine_chunks(), worded, bare)
            units += sorted(set(labels.unique()) - {""})
            unit_codes[np.flatnonzero(unread)[worded]] = pd.Index(units).get_indexer(labels)
        with_point[unread] = signs * _reading(digits, mark=".", thousands=",")
        with_comma[unread] = signs * _reading(digits, mark=",", thousands=".")
        unit_codes[np.isnan(with_point) & np.isnan(with_comma)] = 0
    for values in (with_point, with_comma):
        values[np.isinf(values)] = np.nan
    typed = pd.Categorical.from_codes(unit_codes, pd.Index(units, dtype="str"), validate=False)
    if len(units) > 1:
        typed = typed.remove_unused_categories()
        typed = typed if "" in typed.categories else typed.add_categories("")
    return Readings(with_point, with_comma, typed)


def _plain_numbers(text: pa.Array) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Cells like `1200`, and those or cells like `1200.5`: most, which so skip the patterns."""
    after_whole_part = pc.ascii_ltrim(text, string.digits)
    tail = np.asarray(pc.binary_length(after_whole_part))
    whole_digits = np.asarray(pc.binary_length(text)) - tail
    leading_zero = np.asarray(pc.starts_with(text, "0")) & (whole_digits > 1)
    sound = (whole_digits > 0) & ~leading_zero
    one_point = np.asarray(pc.equal(pc.ascii_rtrim(after_whole_part, string.digits), "."))
    whole = sound & (tail == 0)
    # Three digits behind the point may be thousands.
    return whole, whole | (sound & one_point & (tail != len(".000")))


def _without_words(text: pa.Array) -> tuple[pa.Array, Floats, pd.Series]:
    """Each cell's digits, its sign (NaN if it is no number), and the unit beside it."""
    for lookalike, plain in _LOOKALIKES.items():
        text = pc.replace_substring_regex(text, lookalike, plain)
    parts = pc.extract_regex(text, _PARTS)
    sign, before, late_sign, digits, after = (
        pc.utf8_trim_whitespace(pc.struct_field(parts, name).fill_null(""))
        for name in ("sign", "before", "late_sign", "digits", "after")
    )
    signs = pd.Series(sign, dtype="str") + pd.Series(late_sign, dtype="str")
    leading = pd.Series(before, dtype="str")
    units = leading + pd.Series(after, dtype="str")

    # A word in front that is no unit ("from", "approx.") makes the cell something other than a
    # number. One behind may be a unit that we do not know, which the caller judges.
    known = leading.isin([label for label in leading.unique() if not label or is_unit(label)])
    factor = signs.map({"": 1.0, "+": 1.0, "-": -1.0}).where(known).to_numpy(dtype=float)
    return pa.chunked_array(digits).combine_chunks(), factor, units


def _reading(digits: pa.Array, mark: str, thousands: str) -> Floats:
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


def _as_floats(text: pa.Array) -> Floats:
    return np.asarray(pc.cast(text, pa.float64()))
