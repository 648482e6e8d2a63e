"""Maps of the booster's designs over heat recovered and plates: Figures 5 to 8 and 12."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from heatcost.reporting.charts.chart import Chart, Series, Surface
from heatcost.studies.booster.design_maps import DesignMap
from heatcost.studies.booster.paper import BASE_CASE

Row = Mapping[str, Any]

BENEFIT = "annual_benefit_eur"
# The label of each quantity. All but the COPs are shown per kW of heat in the waste water.
LABELS = {
    "cop_heat_pump": "COP of the heat pump",
    "cop_total": "Total COP",
    "annual_cost_eur": "Annual cost (EUR/kW)",
    "annual_saving_eur": "Annual saving (EUR/kW)",
    BENEFIT: "Annual benefit (EUR/kW)",
    "heat_pump_kw": "Heat pump size (kW/kW)",
}
BASE_FIGURES = {
    "5a": "cop_heat_pump",
    "5b": "cop_total",
    "5c": BENEFIT,
    "6a": "annual_cost_eur",
    "6b": "annual_saving_eur",
    "7": "heat_pump_kw",
}
HOURS_FIGURES = {"8a": BASE_CASE, "8b": "2", "8c": "3", "8d": "4"}
FLOW_FIGURES = {"12a": "29", "12b": "30"}
# Towards freezing the heat pump grows very large. So this share of a map is off its colour scale.
OFF_SCALE = 0.25


def figure_name(number: str) -> str:
    return f"booster_figure_{number}"


def paper_maps(
    maps: Mapping[str, DesignMap], cases: Sequence[Row], published: Mapping[str, Row]
) -> Iterator[Chart]:
    hours = {row["case"]: row["hours_per_year"] for row in cases}
    figures = {number: (BASE_CASE, quantity) for number, quantity in BASE_FIGURES.items()}
    figures |= {number: (case, BENEFIT) for number, case in (HOURS_FIGURES | FLOW_FIGURES).items()}
    for number, (case, quantity) in figures.items():
        if case not in maps:
            continue
        title = (
            f"Case {case}: {hours[case]:,.0f} h a year, {maps[case].available_kw:.0f} kW available"
        )
        chart = _map(figure_name(number), title, maps[case], quantity)
        row = published[case]
        theirs = Series("hollow", "Paper", [row["recovered_pct"]], [row["plates"]], pattern=1)
        yield replace(chart, series=[theirs, *chart.series])


def can_be_mapped(designs: DesignMap) -> bool:
    """A low demand may leave too few designs for a contour."""
    return bool(np.isfinite(designs.values[BENEFIT]).any(axis=0).sum() > 1)


def own_map(designs: DesignMap, row: Row) -> Chart:
    title = f"{row['case']}: {row['hours_per_year']:,.0f} h a year, EUR of {row['price_year']}"
    chart = _map(f"booster_case_{row['case']}", title, designs, BENEFIT)
    return replace(chart, synthetic=row["row_basis"] == "synthetic")


def _map(name: str, title: str, designs: DesignMap, quantity: str) -> Chart:
    label, values = LABELS[quantity], np.array(designs.values[quantity])
    caption = f"{label.split(' (')[0]} of each design"
    if not quantity.startswith("cop"):
        values = values / designs.available_kw
        caption += ", per kW that the waste water holds above 0 °C"
    surface = Surface(label, designs.recovered_pct, designs.plates, values.tolist())
    if quantity in (BENEFIT, "annual_saving_eur"):
        surface = replace(surface, lowest=float(np.nanquantile(values, OFF_SCALE)))
    elif quantity in ("annual_cost_eur", "heat_pump_kw"):
        surface = replace(surface, highest=float(np.nanquantile(values, 1 - OFF_SCALE)))

    recovered_pct, plates = designs.best
    series = [Series("points", "Optimum", [recovered_pct], [plates], colour=2)]
    if designs.outline and quantity == BENEFIT:
        x, y = map(list, zip(*designs.outline, strict=True))
        series.append(Series("outline", "Near it", x, y))
    caption += ". Blank designs are ruled out." if np.isnan(values).any() else "."
    return Chart(name, title, "Heat recovered (%)", "Plates", series, caption, surface=surface)
