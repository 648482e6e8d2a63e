"""The waste water booster against a gas boiler."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from heatcost.reporting.chapters.phrases import Parts, cells, count
from heatcost.reporting.document import Block, Chapter, Column, Number, Paragraph, Table, say
from heatcost.reporting.results import Contribution, Results
from heatcost.studies.booster.charts import charts

ANCHOR = "booster"
COLUMNS = {
    "hours_per_year": Column("Hours a year", 0),
    "heat_pump_kw": Column("Heat pump (kW)", 1),
    "plates": Column("Plates", 0),
    "cop_total": Column("Total COP", 2),
    "investment_eur": Column("Investment (EUR)", 0),
    "annual_benefit_eur": Column("Benefit (EUR a year)", 0),
    "payback_years": Column("Payback (years)", 1),
}
PAPER_FIGURES = ("booster_figure_4", "booster_figure_7", "booster_figure_9")
MOST_FINDINGS = 3


def chapter(results: Results) -> Chapter:
    title, cases = "Booster against a gas boiler", results.rows["booster"]
    (details,) = results.rows["booster_details"]
    own = [row for row in cases if row["case"] in details["own_cases"]]
    findings = [*map(_best_design, own[:MOST_FINDINGS] or cases[:1]), *_spread(results)]
    rows = [
        [
            row["case"] + (" (synthetic)" if row["row_basis"] == "synthetic" else ""),
            *cells(row, list(COLUMNS)),
            f"{row['price_year']}, {row['vat_pct']:g} %",
        ]
        for row in cases
    ]
    columns = [Column("Case"), *COLUMNS.values(), Column("Price year, VAT")]
    blocks: list[Block] = [
        say(
            "A plate exchanger and a heat pump make hot water from waste water, in place of a gas "
            "boiler. The best design has the highest benefit: the yearly saving, less the annuity "
            f"of the investment. The model is calibrated on {details['source']}."
        ),
        *findings,
        Table("booster_designs", "The best design of each case.", columns, rows),
        *results.figures(
            lambda chart: chart.name in PAPER_FIGURES or chart.name.startswith("booster_case")
        ),
    ]
    return Chapter(title, ANCHOR, findings, blocks)


def _best_design(row: Mapping[str, Any]) -> Paragraph:
    def number(key: str, unit: str) -> Number:
        return Number(f"booster case {row['case']} {key}", row[key], unit, ANCHOR)

    pays = row["annual_benefit_eur"] > 0
    payback: Parts = [", and it pays back in ", number("payback_years", "years")]
    return say(
        f"In case {row['case']}{', on synthetic prices,' * (row['row_basis'] == 'synthetic')} ",
        *("the best design has a heat pump of ", number("heat_pump_kw", "kW"), " and "),
        *count(f"booster case {row['case']} plates", row["plates"], ANCHOR, "plate"),
        ". It beats the boiler: " if pays else ". It does not beat the boiler: ",
        *("its yearly benefit is ", number("annual_benefit_eur", "EUR")),
        f" of {row['price_year']} with {row['vat_pct']:g} % VAT",
        *(payback if pays and math.isfinite(row["payback_years"]) else []),
        ".",
    )


def _spread(results: Results) -> Iterator[Paragraph]:
    cases = results.rows["booster"]
    if len(cases) > 1:
        paying = sum(row["annual_benefit_eur"] > 0 for row in cases)
        number = Number("booster cases paying", paying, anchor=ANCHOR)
        yield say(
            *("The booster beats the boiler in ", number),
            *(" of ", Number("booster cases", len(cases), anchor=ANCHOR), " cases."),
        )


CONTRIBUTION = Contribution(charts, chapter, "booster/section.html")
