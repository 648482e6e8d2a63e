"""The solar and air-source combisystem, and what a variation of any scenario may cost."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from heatcost.reporting.chapters.phrases import cells, count, words
from heatcost.reporting.document import Block, Chapter, Column, Number, Paragraph, Table, say
from heatcost.reporting.results import Contribution, Results
from heatcost.studies.poppi.charts import charts

Rows = Sequence[Mapping[str, Any]]
LIMITS = {
    "electricity_change_kwh": Column("Change (kWh a year)", 0),
    "investment_limit_eur": Column("Limit (EUR)", 0),
    "limit_low_price_eur": Column("At the low price", 0),
    "limit_high_price_eur": Column("At the high price", 0),
}


def chapter(results: Results) -> Chapter:
    (details,) = results.rows["combisystem_details"]
    paper, prices = details["paper"], details["money"]
    variations = [row for row in results.rows["combisystem"] if row["reference"]]
    findings = [*(_references(paper) if paper else []), *_best(variations)]
    blocks: list[Block] = [*findings, *(_against_paper(paper) if paper else [])]
    if variations:
        caption = (
            "The most that each variation may cost beyond its reference, if it is to pay back in "
            f"{prices['years']} years at {prices['interest_pct']:g} % interest and "
            f"{prices['electricity_eur_per_kwh']:g} EUR/kWh. The low and high prices are "
            f"{prices['steps_pct'][-1]:g} % off that. Weather: {_weather(variations)}."
        )
        columns = [Column("Variation"), Column("Reference"), *LIMITS.values()]
        rows = [cells(row, ["scenario", "reference", *LIMITS]) for row in variations]
        blocks.append(Table("investment_limits", caption, columns, rows))
    blocks += results.figures(lambda chart: chart.name.startswith("combisystem_figure_"))
    if paper:
        return Chapter("Solar and air-source combisystem", "combisystem", findings, blocks)
    return Chapter("Investment limits", "variations", findings, blocks)


def _weather(rows: Rows) -> str:
    return "; ".join(dict.fromkeys(row["weather"] for row in rows))


def _references(paper: Mapping[str, Any]) -> Iterator[Paragraph]:
    for one in paper["references"][:1]:
        ours, theirs = (
            Number(f"combisystem {one['case']} spf{whose}", value, anchor="combisystem")
            for whose, value in (
                ("", one["ours"]["spf_with_penalties"]),
                (" published", one["published"]["spf_with_penalties"]),
            )
        )
        yield say(
            *(f"The calibrated reference system {one['case']} has an SPF of ", ours),
            *(f", where {paper['source']} have ", theirs, f". Weather: {one['weather']}."),
        )


def _best(variations: Rows) -> Iterator[Paragraph]:
    saving = [row for row in variations if row["electricity_change_kwh"] < 0]
    if not saving:
        if variations:
            yield say("No variation saves electricity against its reference.")
        return
    best = min(saving, key=lambda row: row["electricity_change_kwh"])
    yield say(
        *(Number("variations saving", len(saving), anchor="variations"), " of "),
        *count("variations", len(variations), "variations", "variation"),
        f" {'saves' if len(saving) == 1 else 'save'} electricity.",
        f" The largest saving is that of {best['scenario']}: ",
        Number("best variation saving", -best["electricity_change_kwh"], "kWh", "variations"),
        " a year, which justifies an extra investment of up to ",
        *(Number("best variation limit", best["investment_limit_eur"], "EUR", "variations"), "."),
    )


def _against_paper(paper: Mapping[str, Any]) -> Iterator[Table]:
    source, weather = paper["source"], _weather(paper["references"])
    if paper["references"]:
        kpis = ("spf_with_penalties", "electricity_with_penalties_kwh")
        columns = [Column("Case"), Column("SPF", 2), Column("Published", 2)]
        columns += [Column("Electricity (kWh)", 0), Column("Published (kWh)", 0)]
        rows = [
            [one["case"], *(one[whose][kpi] for kpi in kpis for whose in ("ours", "published"))]
            for one in paper["references"]
        ]
        caption = f"The references beside {source}, with penalties. Weather: {weather}."
        yield Table("combisystem_references", caption, columns, rows)
    if paper["changes"]:
        columns = [Column("Variation"), Column("Case")]
        columns += [Column(name, 0) for name in ("Computed", "Published", "Up to")]
        keys = "case computed published published_up_to role status"
        rows = [[words(row["variation"]), *cells(row, keys)] for row in paper["changes"]]
        caption = f"Change in yearly electricity in kWh, beside {source}. Weather: {weather}."
        columns += [Column("Role"), Column("Status")]
        yield Table("combisystem_variations", caption, columns, rows)


CONTRIBUTION = Contribution(charts, chapter, "poppi/section.html")
