"""Cost over size, for one priced subject or for several."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Self

import pandas as pd

from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.model_text import formula
from heatcost.io.units import printed
from heatcost.reporting.charts.chart import Chart, Kind, Series
from heatcost.reporting.charts.marks import Pen, needs_log_axis
from heatcost.reporting.results import Results
from heatcost.reporting.subjects import Priced, priced_subjects

SIZE_NAMES = {
    **dict.fromkeys(["kW", "MW", "W"], "Thermal capacity"),
    **{"kW_el": "Electric power", "kWp": "Peak power", "kWh": "Storage capacity"},
    **{"l": "Volume", "m3": "Volume", "m": "Length", "m2": "Area"},
}
BANDS_FIRST = ("refit", "blended", "published")
# Colour and dashes of each basis, where a figure has one subject.
LOOK_OF_BASIS = {"published": (0, 1), "refit": (1, 0), "blended": (2, 2)}


def size_label(unit: str) -> str:
    return f"{SIZE_NAMES.get(unit, 'Size')} ({printed(unit)})"


@dataclass(frozen=True)
class CostCharts:
    """Builds charts in the study's money, whose name is `money`."""

    subjects: Sequence[Priced]
    labels: Mapping[str, str]
    size_units: Mapping[str, str]
    money: str
    level: float

    @classmethod
    def of(cls, results: Results) -> Self:
        subjects = priced_subjects(results.correlations, results.quotes)
        return cls(subjects, results.labels, results.size_units, results.money, results.level)

    def subject_chart(self, priced: Priced) -> Chart | None:
        """None for a price with no valid range and no quotes: there is no size to draw it at."""
        return self.chart(priced.chart_name, priced.title(self.labels), [priced])

    def chart(
        self,
        name: str,
        title: str,
        shown: Sequence[Priced],
        specific: bool = False,
        drawing_range: Sequence[float] = (),
    ) -> Chart | None:
        """Chart the total cost of some subjects, or with `specific` their cost per unit."""
        sizes = [*drawing_range, *(size for priced in shown for size in _extent(priced))]
        if not shown or not sizes:
            return None
        series: list[Series] = []
        patterns = count()
        for position, priced in enumerate(shown):
            own_sizes = [*drawing_range, *_extent(priced)] or sizes
            if len(shown) == 1:
                series += self._alone(priced, specific, own_sizes)
            else:
                pen, name_of = Pen(position + 1, specific), self._short_name(priced, shown)
                series += self._among_others(priced, name_of, pen, patterns, own_sizes)
        unit = self.size_units[shown[0].subject.component]
        quantity = f"Cost per {printed(unit)}" if specific else "Cost"
        logarithmic = needs_log_axis(sizes) and any(len(priced.quotes) for priced in shown)
        return Chart(
            name=name,
            title=title,
            x_label=size_label(unit),
            y_label=f"{quantity} ({self.money})",
            series=series,
            caption=self._caption(shown),
            log_x=logarithmic,
            log_y=logarithmic and not specific,
            synthetic=shown[0].row_basis == "synthetic",
            shows=name,
        )

    def _alone(self, priced: Priced, specific: bool, sizes: Sequence[float]) -> list[Series]:
        curves = list(by_curve(priced.correlations).values())
        # Bands would hide each other, so only one curve has them: the refit, if there is one.
        with_bands = [pieces for pieces in curves if any(p.model.has_intervals for p in pieces)]
        banded = min(
            with_bands, key=lambda pieces: BANDS_FIRST.index(pieces[0].basis), default=None
        )
        series = []
        for pieces in curves:
            colour, pattern = LOOK_OF_BASIS[pieces[0].basis]
            pen, lines = Pen(colour, specific), [piece.study_model for piece in pieces]
            series.append(pen.line(lines, _label_with_equations(pieces, specific), pattern, sizes))
            series += pen.bands(lines, self.level) if pieces is banded else []
        return series + _quote_marks(priced, Pen(LOOK_OF_BASIS["refit"][0], specific), "")

    def _among_others(
        self, priced: Priced, name: str, pen: Pen, patterns: Iterator[int], sizes: Sequence[float]
    ) -> list[Series]:
        series = []
        for pieces in by_curve(priced.correlations).values():
            if pieces[0].basis == "blended" and not pieces[0].preferred:
                continue  # Three lines a subject would be too many to tell apart.
            lines = [piece.study_model for piece in pieces]
            series.append(pen.line(lines, f"{name}: {curve_label(pieces)}", next(patterns), sizes))
            if pieces[0].basis == "refit":
                series += pen.bands(lines, self.level, of="", labelled=False)
        return series + _quote_marks(priced, pen, f"{name}: ")

    def _short_name(self, priced: Priced, shown: Sequence[Priced]) -> str:
        component, country, _ = priced.subject
        if all(other.subject.component == component for other in shown):
            return country
        return f"{country} {component.rsplit('_', 1)[-1]}"

    def _caption(self, shown: Sequence[Priced]) -> str:
        correlations = [one for priced in shown for one in priced.correlations]
        parts = [f"In {self.money}, without VAT."]
        for one in correlations:
            if one.to_study_money != 1:
                parts.append(f"{one.citation} is multiplied by {one.to_study_money:.4f} for that.")
            if one.valid_range == "not stated":
                parts.append(f"{one.citation} states no valid range.")
        if len(shown) > 1 and any(one.basis == "refit" for one in correlations):
            parts.append(f"Shaded: the {100 * self.level:g} % interval of a refit's mean.")
        return " ".join(dict.fromkeys(parts))


def curve_label(pieces: Sequence[Correlation]) -> str:
    first = pieces[0]
    if first.basis == "published":
        numbers = ", ".join(piece.equation for piece in pieces if piece.equation)
        return f"{first.source.removeprefix('TRI-HP ')} Eq. {numbers}" if numbers else "Published"
    poor = any(piece.quality == "poor" for piece in pieces)
    return first.basis.capitalize() + (" (poor fit)" if poor else "")


def _label_with_equations(pieces: Sequence[Correlation], specific: bool) -> str:
    """A published equation stands as printed, with its own money where that is not the study's."""
    lines = []
    for piece in pieces:
        own_money = f" ({piece.currency} {piece.price_year})" if piece.to_study_money != 1 else ""
        text = formula(piece.model, specific=specific)
        lines.append(f"{curve_label([piece])}: {text}{own_money}")
    return "\n".join(lines)


def _extent(priced: Priced) -> list[float]:
    ends = [end for one in priced.correlations for end in (one.model.size_min, one.model.size_max)]
    ends += [priced.quotes["size"].min(), priced.quotes["size"].max()]
    return [float(end) for end in ends if end > 0]


def _quote_marks(priced: Priced, pen: Pen, prefix: str) -> list[Series]:
    excluded = priced.quotes["excluded"] != ""
    used = priced.quotes[~excluded]
    marks: list[tuple[Kind, str, pd.DataFrame]] = [
        ("points", f"Quotes (n = {len(used):,})", used),
        ("flagged", "Flagged, still fitted", used[used["flag"] != ""]),
        ("excluded", "Excluded", priced.quotes[excluded]),
    ]
    return [
        series
        for kind, label, rows in marks
        for series in pen.points(
            kind,
            prefix + label if kind == "points" else label,
            rows["size"].to_numpy(),
            rows["price"].to_numpy(),
            pattern=pen.colour - 1,
        )
    ]
