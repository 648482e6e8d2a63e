"""What a figure shows, as plain data. Equal charts give equal files, so they are drawn once."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Kind = Literal[
    "line",
    "mean_band",
    "prediction_band",
    "range",
    "points",
    "flagged",
    "excluded",
    "hollow",
    "bars",
    "columns",
    "whiskers",
    "outline",
]


@dataclass(frozen=True)
class Series:
    """One mark of a chart. A band runs from `y` to `y_high`.

    `colour` and `pattern` count into the drawing's lists. The pattern is a line's dashes or a
    point's marker, which tell series apart in grey. Series with one label share a legend entry,
    and one without has none. `names` are written beside the points. Bars lie in the rows `x`.
    Columns of a `width`, and whiskers, stand at `x` and run from `y` to `y_high`.
    An outline is a line that shows on any colour of a surface.
    """

    kind: Kind
    label: str
    x: list[float]
    y: list[float]
    y_high: list[float] = field(default_factory=list)
    colour: int = 0
    pattern: int = 0
    names: list[str] = field(default_factory=list)
    width: float = 0.7


@dataclass(frozen=True)
class Surface:
    """Values on a grid, as filled contours. `z` has a row for each `y`; NaN stays blank.

    Values below `lowest` or above `highest` share the colour at that end of the scale.
    """

    label: str
    x: list[float]
    y: list[float]
    z: list[list[float]]
    lowest: float | None = None
    highest: float | None = None


@dataclass(frozen=True)
class Chart:
    """A figure, whose `name` is the stem of its files. The caption is not drawn.

    A chart of bars has the names of its `rows`. `x_names` label the places 0, 1, 2 and so on.
    An axis includes zero unless it is `tight`. A `stamp` is written across the chart, as that of
    synthetic data is. A `wide` chart spans two columns of print.

    `shows` names the part of the documents that shows it. A chart that no chapter shows goes into
    their annex, unless it is `only_in_report`.
    """

    name: str
    title: str
    x_label: str
    y_label: str
    series: list[Series]
    caption: str = ""
    log_x: bool = False
    log_y: bool = False
    synthetic: bool = False
    rows: list[str] = field(default_factory=list)
    x_names: list[str] = field(default_factory=list)
    tight_x: bool = False
    tight_y: bool = False
    wide: bool = False
    stamp: str = ""
    surface: Surface | None = None
    shows: str = ""
    only_in_report: bool = False


def floats(values: ArrayLike) -> list[float]:
    return list(np.asarray(values, dtype=float).tolist())
