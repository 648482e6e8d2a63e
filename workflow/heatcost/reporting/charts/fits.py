"""The chart of `heatcost fit --plot`."""

import numpy as np

from heatcost.costs.findings import quality_of
from heatcost.costs.single_file import FileFit
from heatcost.io.headers import split_unit
from heatcost.io.units import printed
from heatcost.messages import InputError
from heatcost.reporting.charts.chart import Chart, Series
from heatcost.reporting.charts.marks import Pen, needs_log_axis

MOST_GROUPS = 6


def fit_chart(fit: FileFit, title: str, level: float) -> Chart:
    size_units = {group.size_unit for group in fit.groups}
    moneys = {group.money for group in fit.groups}
    if len(fit.groups) > MOST_GROUPS:
        raise InputError(f"--plot shows {MOST_GROUPS} groups at most, not {len(fit.groups)}")
    if len(size_units) > 1 or len(moneys) > 1:
        raise InputError("--plot needs the same units and currency in all groups")

    alone = len(fit.groups) == 1
    series: list[Series] = []
    for position, group in enumerate(fit.groups):
        pen, prefix = Pen(position + 1), "" if alone else f"{group.group[:30]}: "
        findings = [finding for piece in group.pieces for finding in piece.diagnosis.findings]
        if lines := [piece.model for piece in group.pieces if piece.model]:
            verdict = "Poor fit" if quality_of(findings) == "poor" else "Fit"
            series.append(pen.line(lines, prefix + verdict, position))
            series += pen.bands(lines, level, of="quote" if alone else "")
        label = f"{prefix}Prices (n = {len(group.sizes):,})"
        series += pen.points("points", label, group.sizes, group.costs, position)
        flagged = [piece.points[point] for piece in group.pieces for point in piece.diagnosis.flags]
        series += pen.points(
            "flagged", "Flagged, still fitted", group.sizes[flagged], group.costs[flagged]
        )
    sizes = np.concatenate([group.sizes for group in fit.groups])
    logarithmic = needs_log_axis([sizes.min(), sizes.max()])
    return Chart(
        name="fit",
        title=title,
        x_label=_axis_label(fit.headers["size"], size_units.pop()),
        y_label=_axis_label(fit.headers["cost"], moneys.pop()),
        series=series,
        log_x=logarithmic,
        log_y=logarithmic,
        synthetic=any(group.synthetic for group in fit.groups),
    )


def _axis_label(header: str, unit: str) -> str:
    return f"{split_unit(header)[0]} ({printed(unit)})" if unit else header
