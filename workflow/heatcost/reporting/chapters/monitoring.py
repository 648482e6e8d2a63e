"""The indicators of monitored sites."""

from heatcost.reporting.chapters.phrases import cells, count, extent
from heatcost.reporting.document import Block, Chapter, Column, Table, say
from heatcost.reporting.results import Results

ANCHOR = "monitoring"


def chapter(results: Results) -> Chapter:
    title = "Monitored sites"
    whole = [row for row in results.rows["monitoring"] if row["period"] == "all"]
    if not whole:
        return Chapter(title, ANCHOR)
    assessed = sum(site.get("members", 1) for site in results.rows["monitored_sites"])
    sites = count("sites", assessed, ANCHOR, "site was", "sites were")
    observed = [row for row in whole if row["row_basis"] == "observed"]
    factors = sorted(
        row["value"] for row in observed if row["kpi"] == "spf_heating" and row["value"] > 0
    )
    parts = [*sites, " assessed."]
    if factors:
        spf = extent("sites spf", factors, "", ANCHOR)
        parts += [" The measured SPF of heating is ", *spf, "."]
    columns = [*map(Column, ["Site", "Rows", "Indicator", "Value", "Unit"])]
    rows = [cells(row, "site row_basis kpi value unit") for row in whole]
    caption = "The indicators of TRI-HP D1.2 over each site's whole record. Ratios are fractions."
    blocks: list[Block] = [
        Table("site_indicators", caption, columns, rows),
        *results.figures(lambda chart: chart.shows.startswith("site ")),
    ]
    return Chapter(title, ANCHOR, [say(*parts)], blocks)
