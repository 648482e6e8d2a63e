"""How the computed values stand to the published ones."""

from collections import Counter
from collections.abc import Sequence

from heatcost.io.result_table import Row
from heatcost.reporting.chapters.phrases import cells, count
from heatcost.reporting.document import Block, Cell, Chapter, Column, Number, Paragraph, Table, say
from heatcost.reporting.results import Results

ANCHOR = "reproduction"
STATUSES = {"agrees": "Agree", "differs": "Differ", "misprint": "Misprints", "no_data": "No data"}
ROLES = ("predicted", "calibrated", "input")


def chapter(results: Results) -> Chapter:
    title, rows = "Agreement with the publications", results.rows["reproduction"]
    if not rows:
        return Chapter(title, ANCHOR)
    studies = list(dict.fromkeys(row["study"] for row in rows))
    counts = Counter((row["study"], row["role"], row["status"]) for row in rows)
    tallies: list[list[Cell]] = [
        [results.sources[study], role, *tally]
        for study in studies
        for role in ROLES
        if any(tally := [counts[study, role, status] for status in STATUSES])
    ]
    caption = (
        "Published values against computed ones. A calibrated value was fitted to, so its "
        "agreement is no test. An input is the source's own, checked against its other values."
    )
    columns = [*map(Column, ["Source", "Role", *STATUSES.values()])]
    blocks: list[Block] = [Table("agreement", caption, columns, tallies)]
    if misses := [row for row in rows if row["status"] in ("differs", "misprint")]:
        columns = [*map(Column, ["Study", "Item", "Published", "Computed", "Unit", "Status"])]
        listed = [cells(row, "study item published computed unit status") for row in misses]
        blocks.append(Table("misses", "The values that differ or are misprints.", columns, listed))
    compared = [row for row in rows if row["status"] != "no_data"]
    findings = [
        _finding(study, results.sources[study], own)
        for study in studies
        if (own := [row for row in compared if row["study"] == study])
    ]
    return Chapter(title, ANCHOR, findings, blocks, highlights=["agreement"])


def _finding(study: str, citation: str, rows: Sequence[Row]) -> Paragraph:
    found = Counter(row["status"] for row in rows)
    predicted = [row["status"] == "agrees" for row in rows if row["role"] == "predicted"]
    parts = [
        f"{citation}: of ",
        *count(f"{study} compared", len(rows), ANCHOR, "value"),
        *(" compared, ", *count(f"{study} agree", found["agrees"], ANCHOR, "agrees", "agree")),
        *(", ", *count(f"{study} differ", found["differs"], ANCHOR, "differs", "differ"), " and "),
        *count(f"{study} misprints", found["misprint"], ANCHOR, "is a misprint", "are misprints"),
    ]
    if not predicted:
        return say(*parts, ". None of them is a prediction.")
    return say(
        *(*parts, ". Among them, ", Number(f"{study} predicted agree", sum(predicted), "", ANCHOR)),
        *(" of ", *count(f"{study} predicted", len(predicted), ANCHOR, "prediction")),
        " agrees." if sum(predicted) == 1 else " agree.",
    )
