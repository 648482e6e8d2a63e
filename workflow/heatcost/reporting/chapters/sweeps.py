"""The best design of each sizing sweep."""

import math

from heatcost.io.result_table import Row
from heatcost.reporting.chapters.phrases import Parts, cells, count
from heatcost.reporting.document import Block, Chapter, Column, Number, Paragraph, Table, say
from heatcost.reporting.results import Results


def chapter(results: Results) -> Chapter:
    title, sweeps, best = "Sizing", results.rows["sweep_details"], results.rows["best_designs"]
    if not sweeps:
        return Chapter(title, "sweeps")
    findings = [_finding(*pair) for pair in zip(sweeps, best, strict=True)]
    columns = [*map(Column, ["Sweep", "Best design", "Feasible", "Designs"])]
    columns += [Column("Investment", 0), Column("Net present cost", 0), Column("SPF", 2)]
    rows = [
        [
            sweep["title"] + (" (synthetic)" if one["row_basis"] == "synthetic" else ""),
            one["design"] or "none",
            *cells(one, "feasible_designs designs investment net_present_cost spf_heating"),
        ]
        for sweep, one in zip(sweeps, best, strict=True)
    ]
    caption = f"The best feasible design of each sweep, in {results.money} without VAT."
    blocks: list[Block] = [*findings, Table("sweep_optima", caption, columns, rows)]
    blocks += results.figures(lambda chart: chart.name.startswith("sweep_"))
    return Chapter(title, "sweeps", findings, blocks)


def _finding(sweep: Row, best: Row) -> Paragraph:
    name, anchor = f"sweep {sweep['sweep']}", f"sweep-{sweep['sweep']}"
    parts: Parts = [
        f"{sweep['title']}{', on synthetic prices' * (best['row_basis'] == 'synthetic')}: of ",
        *(*count(f"{name} designs", sweep["designs"], anchor, "design"), ", "),
        *(*count(f"{name} feasible", sweep["feasible_designs"], anchor, "is", "are"), " feasible."),
    ]
    if sweep["feasible_designs"]:
        parts += [f" The {sweep['objective'].replace('_', ' ')} is at {best['design']}"]
        if math.isfinite(cost := best["investment"]):
            investment = Number(f"{name} investment", cost, sweep["currency"], anchor, rough=True)
            parts += [", which takes an investment of ", investment]
        parts += ["."]
    return say(*parts, f" But {sweep['warning']}." if sweep["warning"] else "")
