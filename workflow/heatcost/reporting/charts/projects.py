"""The figures of the project cost method, after Figures 1 to 5 of Pieper et al."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from heatcost.costs.correlation import Correlation
from heatcost.costs.projects.settings import KNOWN_TOTALS, TOTAL, Projects, cost_column
from heatcost.messages import readable
from heatcost.reporting.charts.chart import Chart, Kind, Series, floats
from heatcost.reporting.charts.costs import size_label
from heatcost.reporting.charts.marks import Pen, needs_log_axis

MOST_POINTS_LABELLED = 12
# Those of `project_costs.csv` that the charts read.
COST_COLUMNS = [
    *("project_id", "row_basis", "heat_source", "size", "category", "status"),
    *("cost", "observed", "correlation", "reason"),
]


def words(name: str) -> str:
    return name.replace("_", " ").capitalize()


@dataclass(frozen=True)
class ProjectCharts:
    """`costs` and `shares` are the tables of those names; `projects` has the excluded rows too.

    Where they have no rows, as in a confidential study, the charts show the lines alone.
    """

    settings: Projects
    correlations: Sequence[Correlation]
    projects: pd.DataFrame
    costs: pd.DataFrame
    shares: pd.DataFrame
    money: str

    def all(self) -> Iterator[tuple[str, Chart]]:
        """Each chart with the part of the report that shows it."""
        published = [one for one in self.correlations if one.basis == "published" and one.category]
        if published:
            yield "published", self._published(published)
        refits = [one for one in self.correlations if one.basis == "refit"]
        for basis in sorted({*self.costs["row_basis"], *(one.row_basis for one in refits)}):
            own = [one for one in refits if one.row_basis == basis]
            costs = self.costs[self.costs["row_basis"] == basis]
            charts = [
                self._known_totals(own, costs, published if basis == "observed" else [], basis)
            ]
            if {*costs["category"], *(one.category for one in own)} - {TOTAL, KNOWN_TOTALS}:
                charts += [self._category(name, own, costs) for name in self.settings.counted]
                charts += [self._totals(own, costs), self._shares(basis)]
            for chart in charts:
                if chart.series:
                    suffix = "-synthetic" if basis == "synthetic" else ""
                    yield basis, replace(chart, name=chart.name + suffix, synthetic=bool(suffix))

    def _pen(self, heat_source: str, scale: float = 1) -> Pen:
        """A heat source has the same colour and marker in every figure."""
        lines = sorted(self.correlations, key=lambda one: (one.basis != "refit", one.heat_source))
        sources = list(dict.fromkeys(["", *(one.heat_source for one in lines)]))
        return Pen(sources.index(heat_source), scale=scale)

    def _chart(
        self, name: str, title: str, series: list[Series], scale: float, caption: str
    ) -> Chart:
        sizes = [size for one in series for size in one.x if size > 0] or [1.0]
        logarithmic = needs_log_axis(sizes)
        return Chart(
            name=f"projects_{name}",
            title=title,
            x_label=size_label(self.settings.size_unit),
            y_label=f"Cost ({'million ' if scale > 1 else ''}{self.money})",
            series=series,
            caption=caption,
            log_x=logarithmic,
            log_y=logarithmic,
        )

    def _published(self, published: list[Correlation]) -> Chart:
        series = []
        for one in published:
            pen = replace(self._pen(one.heat_source, 1e6), specific=True)
            series.append(pen.line([one.study_model], words(one.heat_source), pen.colour))
        first = published[0]
        chart = self._chart(
            "published", f"Total cost after {first.source}", series, 1e6, _moved(first)
        )
        y_label = f"Cost per {first.size_unit} (million {self.money})"
        return replace(chart, x_label=size_label(first.size_unit), y_label=y_label)

    def _known_totals(
        self, own: list[Correlation], costs: pd.DataFrame, published: list[Correlation], basis: str
    ) -> Chart:
        known = costs[(costs["category"] == TOTAL) & (costs["status"] == "observed")]
        lines = [one for one in own if one.category == KNOWN_TOTALS]
        scale, series = _scale(known["cost"], lines), []
        # A published line is of use only beside projects of its own order of size.
        published = [
            one
            for one in published
            if one.size_unit == self.settings.size_unit and (lines or len(known))
        ]
        for one in published:
            pen = Pen(0, scale=scale)
            series.append(pen.line([one.study_model], f"{one.source}, by heat source", 1))
        pen = Pen(1, scale=scale)
        for one in lines:
            series.append(pen.line([one.model], _fit_label("Refit", one), 0))
            series += pen.bands([one.model], self.settings.level, of="project")
        series += _points(pen, "points", f"Projects (n = {len(known):,})", known, "cost")
        out = self.projects[
            (self.projects["excluded"] != "") & (self.projects["row_basis"] == basis)
        ]
        series += _points(pen, "excluded", "Excluded", out, cost_column(TOTAL))
        caption = " ".join(["All heat sources together.", *map(_moved, published[:1])])
        return self._chart(KNOWN_TOTALS, "Known total costs", series, scale, caption)

    def _category(self, name: str, own: list[Correlation], costs: pd.DataFrame) -> Chart:
        category, rows = self.settings.categories[name], costs[costs["category"] == name]
        lines = [one for one in own if one.category == name]
        scale, series = _scale(rows["observed"], lines), []
        ends = [end for one in own for end in (one.model.size_min, one.model.size_max) if end > 0]
        for one in lines:
            pen = self._pen(one.heat_source, scale)
            served = rows[rows["correlation"] == one.correlation]
            label = words(one.heat_source) or ("Other sources" if len(lines) > 1 else "All sources")
            # A constant has no valid range, and is drawn over the sizes that it serves.
            if sizes := list(served["size"]) or ends:
                series.append(pen.line([one.model], _fit_label(label, one), pen.colour, sizes))
            series += pen.bands([one.model], self.settings.level, of="", labelled=False)
            series += _points(
                pen,
                "points",
                _fit_label(label, one),
                served[served["status"] == "observed"],
                "observed",
            )
        lineless = rows[~rows["correlation"].isin([one.correlation for one in lines])]
        pen = Pen(0, scale=scale)
        series += _points(
            pen, "hollow", "Without a line", lineless[lineless["status"] == "observed"], "observed"
        )
        excluded = rows[rows["status"] == "excluded"]
        series += _points(pen, "excluded", "Excluded", excluded, "observed", named=True)
        reasons = [f"{row.project_id} is excluded: {row.reason}." for row in excluded.itertuples()]
        figure = f"figure_{category.figure}_" if category.figure else ""
        caption = " ".join([self._band_caption, *reasons])
        return self._chart(figure + name, category.label or words(name), series, scale, caption)

    def _totals(self, own: list[Correlation], costs: pd.DataFrame) -> Chart:
        rows = costs[costs["category"] == TOTAL]
        lines = [one for one in own if one.category == TOTAL]
        scale, series = _scale(rows["cost"], lines), []
        for one in lines:
            pen, label = (
                self._pen(one.heat_source, scale),
                words(one.heat_source) or "Unknown source",
            )
            served = rows[rows["heat_source"] == one.heat_source]
            series.append(pen.line([one.model], label, pen.colour))
            series += pen.bands([one.model], self.settings.level, of="", labelled=False)
            series += _points(pen, "points", label, served[served["status"] == "observed"], "cost")
            series += _points(pen, "hollow", "", served[served["status"] != "observed"], "cost")
        if any(one.kind == "hollow" for one in series):
            series.append(Series("hollow", "Open: partly imputed", [], []))
        excluded = rows[rows["status"] == "excluded"]
        series += _points(
            Pen(0, scale=scale), "excluded", "Excluded", excluded, "observed", named=True
        )
        return self._chart(
            "figure_4_totals", "Total cost by heat source", series, scale, self._band_caption
        )

    def _shares(self, basis: str) -> Chart:
        rows = self.shares[self.shares["row_basis"] == basis] if len(self.shares) else self.shares
        series, sources = [], sorted(set(rows.get("heat_source", [])))
        starts = np.zeros(len(sources))
        for number, (name, category) in enumerate(self.settings.counted.items() if sources else []):
            own = rows[rows["category"] == name].set_index("heat_source")["share"]
            ends = starts + 100 * own[sources].to_numpy()
            label, positions = category.label or words(name), floats(range(len(sources)))
            series.append(
                Series("bars", label, positions, floats(starts), floats(ends), number + 1, number)
            )
            starts = ends
        return Chart(
            name="projects_figure_5_shares",
            title="Shares of the total cost",
            x_label="Share (%)",
            y_label="",
            series=series,
            caption="Means over each heat source's projects, with imputed costs.",
            rows=[words(source) or "Unknown" for source in sources],
        )

    @property
    def _band_caption(self) -> str:
        return f"Shaded: the {100 * self.settings.level:g} % interval of the mean."


def _scale(costs: pd.Series, lines: Sequence[Correlation]) -> float:
    ends = [float(one.model.cost(one.model.size_max)) for one in lines]
    return 1e6 if any(cost >= 2e5 for cost in (costs if len(costs) else ends)) else 1


def _moved(one: Correlation) -> str:
    return (
        f"{one.source} is in {one.currency} of {one.price_year}, and is multiplied by "
        f"{one.to_study_money:.4f}."
    )


def _fit_label(name: str, one: Correlation) -> str:
    details = [
        one.method.replace("_", " ") if one.method not in ("ols", "weighted") else "",
        f"n = {one.n:,.0f}" if one.n else "",
        f"R² = {readable(one.r_squared, 2)}" if one.r_squared == one.r_squared else "",
        "poor fit" if one.quality == "poor" else "",
    ]
    return f"{name} ({', '.join(filter(None, details))})"


def _points(
    pen: Pen, kind: Kind, label: str, rows: pd.DataFrame, cost: str, named: bool = False
) -> list[Series]:
    names = list(rows["project_id"]) if named and len(rows) <= MOST_POINTS_LABELLED else []
    return pen.points(
        kind, label, rows["size"].to_numpy(float), rows[cost].to_numpy(float), pen.colour, names
    )
