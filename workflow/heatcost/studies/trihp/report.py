"""The TRI-HP systems in their blocks of flats: what they deliver, and what they use."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from heatcost.reporting.chapters.phrases import cells, count, extent
from heatcost.reporting.document import Block, Chapter, Column, Number, Paragraph, Table, say
from heatcost.reporting.results import Contribution, Results
from heatcost.studies.trihp.charts import charts

ANCHOR = "blocks"


def chapter(results: Results) -> Chapter:
    title, runs = "Performance of the TRI-HP systems", results.rows["blocks"]
    columns = [Column("Scenario")]
    columns += [Column(f"{name} (MWh)", 1) for name in ("Heat", "Cooling", "Electricity")]
    columns += [Column("SPF heating", 2), Column("SPF global", 2), Column("Self-supply (%)", 0)]
    rows = [
        [
            run["scenario"],
            (run["space_heating_kwh"] + run["dhw_kwh"]) / 1000,
            *(run[key] / 1000 for key in ("cooling_kwh", "electricity_kwh")),
            *cells(run, "spf_heating spf_global"),
            100 * run["load_cover_factor"],
        ]
        for run in runs
    ]
    caption = (
        f"A year of each system. Electricity includes pumps, fans and back-up.{_weather(runs)}"
    )
    findings = list(_findings(runs))
    blocks: list[Block] = [*findings, Table("system_performance", caption, columns, rows)]
    blocks += results.figures(lambda chart: chart.name.startswith("blocks_"))
    return Chapter(title, ANCHOR, findings, blocks)


def _weather(runs: Sequence[Mapping[str, Any]]) -> str:
    is_generated = any(run["generated"] for run in runs)
    return " The weather is generated from monthly means." if is_generated else ""


def _findings(runs: Sequence[Mapping[str, Any]]) -> Iterator[Paragraph]:
    target, covers = runs[0]["self_supply_target"], [run["load_cover_factor"] for run in runs]
    reaching = sum(cover >= target for cover in covers)
    yield say(
        "The SPF of heating is ",
        *extent("systems spf", [run["spf_heating"] for run in runs], "", ANCHOR),
        ", and self-supply ",
        *extent("systems self supply", [100 * cover for cover in covers], "%", ANCHOR, 2),
        *(". ", Number("systems reaching target", reaching, anchor=ANCHOR), " of "),
        *count("systems", len(runs), ANCHOR, "system"),
        f" {'reaches' if reaching == 1 else 'reach'} D1.4's target of ",
        *(Number("self supply target", 100 * target, "%"), f".{_weather(runs)}"),
    )
    if too_cold := [run["scenario"] for run in runs if run["brine_margin_k"] < 0]:
        yield say(f"The brine falls below its limit in {', '.join(too_cold)}.")


CONTRIBUTION = Contribution(charts, chapter, "trihp/section.html")
