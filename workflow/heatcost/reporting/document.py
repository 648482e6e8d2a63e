"""What the artefacts say, as plain data. HTML, LaTeX, Word and the workbook each write it out.

All text here is plain. A writer escapes it, so that a user's text stays text.
"""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from heatcost.messages import readable

Cell = str | float
# Characters that XML cannot hold, and those that turn the direction of writing.
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff\ufffe\uffff]")
BROAD = re.compile("[A-Zmw%−×=+]")
# A column is as wide as its longest cell, up to this many characters. Longer text wraps.
WIDEST_COLUMN = 50


def printable(text: str) -> str:
    return UNPRINTABLE.sub(" ", text)


def _length(text: str) -> float:
    """Measure a text in characters of average width."""
    return len(text) + 0.6 * len(BROAD.findall(text))


def signed(number: str) -> str:
    """Give a negative number a true minus sign, and a zero none."""
    return re.sub("^-", "−" if number.strip("-0.,") else "", number)


@dataclass(frozen=True)
class Number:
    """A headline number. Its macro is made from `name`; `anchor` is its place in the report.

    Whole units are shown in full, but a `rough` number only has its `digits` significant figures.
    """

    name: str
    value: float
    unit: str = ""
    anchor: str = ""
    digits: int = 3
    rough: bool = False

    @property
    def text(self) -> str:
        value = float(f"{self.value:.{self.digits}g}") if self.rough else self.value
        return signed(readable(value, self.digits))

    def __str__(self) -> str:
        return f"{self.text}\u00a0{self.unit}" if self.unit else self.text


@dataclass(frozen=True)
class Paragraph:
    parts: Sequence[str | Number]

    def __str__(self) -> str:
        return "".join(map(str, self.parts))


def say(*parts: str | Number) -> Paragraph:
    return Paragraph([part for part in parts if part != ""])


@dataclass(frozen=True)
class Column:
    """A table's column. Its numbers have `decimals`, or else four significant figures."""

    heading: str
    decimals: int | None = None

    def text(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return cell
        if not math.isfinite(cell):
            return ""
        return signed(readable(cell) if self.decimals is None else f"{cell:,.{self.decimals}f}")


@dataclass(frozen=True)
class Table:
    """A table, whose `name` is that of its file and sheet. Cells are unrounded; NaN is blank.

    `anchors` has, for each row, the place in the report to which its first cell leads.
    """

    name: str
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    anchors: Sequence[str] = ()

    @property
    def texts(self) -> list[list[str]]:
        return [
            [column.text(cell) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers and so stands to the right."""
        places = range(len(self.columns))
        return [any(not isinstance(row[at], str) for row in self.rows) for at in places]

    def widths(self, characters: int) -> list[float]:
        """Each column's width, so that together they take `characters` at most.

        Text gives way first, so that no number and no word of a heading is broken.
        """
        wanted, least = [], []
        for column, numeric, *cells in zip(self.columns, self.numeric, *self.texts, strict=True):
            longest = min(max(map(_length, cells), default=0), WIDEST_COLUMN)
            word = 1.15 * max(map(_length, column.heading.split()), default=0)  # It may be bold.
            wanted.append(max(longest, word, min(len(column.heading), 12)) + 2)
            least.append(max(word, longest if numeric else min(longest, 12)) + 2)
        spare, asked = max(characters - sum(least), 0), sum(wanted) - sum(least)
        granted = min(spare / asked, 1) if asked else 0
        widths = [low + granted * (high - low) for low, high in zip(least, wanted, strict=True)]
        return [width * min(characters / sum(widths), 1) for width in widths]


@dataclass(frozen=True)
class Equation:
    """Terms with spaces between them. Those in `VARIABLES` are set in italics.

    `subject` says what it is of, in words that no new result changes.
    """

    name: str
    text: str
    subject: str = ""

    VARIABLES = frozenset({"cost", "size", "investment", "plates", "a", "b"})
    OPERATORS = frozenset("=+−×/")

    @property
    def terms(self) -> list[str]:
        return re.findall(r"[()]|[^\s()]+", self.text)


@dataclass(frozen=True)
class Figure:
    """A drawn chart, by the stem of its files."""

    name: str
    caption: str


@dataclass(frozen=True)
class Heading:
    """A heading within a chapter, whose own title has level 1."""

    text: str
    level: int = 2


Block = Heading | Paragraph | Table | Equation | Figure


@dataclass(frozen=True)
class Chapter:
    """A part of the study.

    Attributes
    ----------
    anchor : its section in the report.
    findings : what it found. They lead the report, the Word file and the paper.
    blocks : its pages in the Word file. Each table also becomes a LaTeX file and a sheet.
    numbers : further numbers that get a macro, though no sentence has them.
    highlights : the names of the tables, equations and figures that the short paper shows.
    topic : the heading of its findings, where the title would not do.
    """

    title: str
    anchor: str
    findings: Sequence[Paragraph] = ()
    blocks: Sequence[Block] = ()
    numbers: Sequence[Number] = ()
    highlights: Sequence[str] = ()
    topic: str = ""


def tables_of(chapters: Iterable[Chapter]) -> dict[str, Table]:
    blocks = (block for chapter in chapters for block in chapter.blocks)
    return {block.name: block for block in blocks if isinstance(block, Table)}


def numbers_of(chapters: Iterable[Chapter]) -> dict[str, Number]:
    """Collect the chapters' numbers by name, and refuse two that differ under one name."""
    parts: list[str | Number] = []
    for chapter in chapters:
        for block in [*chapter.findings, *chapter.blocks]:
            parts += block.parts if isinstance(block, Paragraph) else []
        parts += chapter.numbers
    numbers: dict[str, Number] = {}
    for number in (part for part in parts if isinstance(part, Number)):
        if numbers.setdefault(number.name, number).text != number.text:
            raise ValueError(f"two different numbers are named '{number.name}'")
    return numbers
