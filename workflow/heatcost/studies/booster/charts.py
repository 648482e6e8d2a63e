"""The booster's curves over plates (Figures 3, 4 and 13) and its cases side by side (9 to 11)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from heatcost.reporting.charts.chart import Chart, Series
from heatcost.studies.booster.map_charts import Row, figure_name
from heatcost.studies.booster.paper import ALONE, BASE_CASE, PAIR

Sweep = Mapping[str, list[float]]

# Figure, quantity, axis label and title.
CASE_FIGURES = (
    ("9", "benefit_eur_per_kw", "Annual benefit (EUR/kW)", "Highest benefit"),
    ("10a", "heat_pump_kw", "Heat pump size (kW)", "Best size of the heat pump"),
    ("10b", "plates", "Plates", "Best size of the exchanger"),
    ("11", "payback_years", "Payback (years)", "Payback of the best design"),
)


def plate_charts(sweeps: Mapping[str, Sweep], published: Mapping[str, Row]) -> Iterator[Chart]:
    """A sweep starts with the heat pump alone."""
    unit, printed = sweeps["reference_unit"], _with_benefits(published)
    table_3 = [printed[ALONE], printed[PAIR]]

    cops = {"cop_total": "Total", "cop_heat_pump": "Heat pump"}
    chart = _over_plates("3a", "COP with the reference heat pump", "COP", unit, cops, table_3)
    yield replace(
        chart,
        tight_y=True,
        caption="An exchanger lowers the heat pump's COP. A large one raises the plant's.",
    )

    money = {
        "annual_benefit_eur": "Benefit",
        "annual_saving_eur": "Saving",
        "annual_cost_eur": "Cost",
    }
    chart = _over_plates(
        "3b", "Money with the reference heat pump", "EUR a year", unit, money, table_3
    )
    ends, alone = [0, unit["plates"][-1]], [unit["annual_benefit_eur"][0]] * 2
    yield replace(
        chart,
        series=[*chart.series, Series("line", "Benefit alone", ends, alone, pattern=3)],
        caption="With few plates, pumping costs more than the exchanger saves.",
    )

    cost = {"annual_cost_eur": "Cost"}
    chart = _over_plates(
        "4", "Cost with the reference heat pump", "EUR a year", unit, cost, table_3
    )
    yield replace(chart, tight_y=True, caption="The annuity of the investment.")

    sweep, benefit = sweeps["at_printed_optimum"], {"annual_benefit_eur": "Benefit"}
    title = f"Case {BASE_CASE} at {sweep['recovered_pct'][0]:g} % of heat recovered"
    chart = _over_plates("13", title, "Annual benefit (EUR)", sweep, benefit, [printed[BASE_CASE]])
    yield replace(chart, tight_y=True, caption="The heat pump is sized anew for each exchanger.")


def _with_benefits(published: Mapping[str, Row]) -> dict[str, Row]:
    return {
        name: {**row, "annual_benefit_eur": row["annual_saving_eur"] - row["annual_cost_eur"]}
        for name, row in published.items()
    }


def _over_plates(
    number: str, title: str, y_label: str, sweep: Sweep, labels: Mapping[str, str], rows: list[Row]
) -> Chart:
    lines = [
        Series("line", label, sweep["plates"][1:], sweep[key][1:], colour=at + 1, pattern=at)
        for at, (key, label) in enumerate(labels.items())
    ]
    x = [row["plates"] for row in rows for _ in labels]
    y = [row[key] for row in rows for key in labels]
    marks = [
        Series("points", "No exchanger", [0.0] * len(labels), [sweep[key][0] for key in labels]),
        Series("hollow", "Paper", x, y, pattern=1),
    ]
    return Chart(figure_name(number), title, "Plates", y_label, lines + marks, tight_x=True)


def case_charts(cases: Sequence[Row], published: Mapping[str, Row]) -> Iterator[Chart]:
    names = [row["case"] for row in cases]
    places = [float(at) for at in range(len(cases))]
    all_hours = sorted({row["hours_per_year"] for row in cases}, reverse=True)
    for number, key, y_label, title in CASE_FIGURES:
        series = []
        for at, hours in enumerate(all_hours):
            own = [place for place, row in enumerate(cases) if row["hours_per_year"] == hours]
            x, y = [places[one] - 0.12 for one in own], [cases[one][key] for one in own]
            series.append(Series("points", f"{hours:,.0f} h a year", x, y, [], at + 1, at))
        theirs = [published[name][key] for name in names]
        series.append(Series("hollow", "Paper", [x + 0.2 for x in places], theirs, pattern=1))
        if f"{key}_low" in cases[0]:
            low, high = ([row[f"{key}_{end}"] for row in cases] for end in ("low", "high"))
            series.append(
                Series("whiskers", "Near the optimum", [x - 0.12 for x in places], low, high)
            )
        caption = f"{title} in each of the paper's cases."
        yield Chart(
            figure_name(number), title, "Case", y_label, series, caption, x_names=names, wide=True
        )
