"""The chapters in the order of TRI-HP D1.4, with the introduction, conclusions and annexes."""

from collections import Counter
from collections.abc import Iterator, Sequence

from heatcost.io.units import printed
from heatcost.reporting.chapters import (
    components,
    monitoring,
    pricing,
    projects,
    reproduction,
    sweeps,
)
from heatcost.reporting.chapters.phrases import cells, count
from heatcost.reporting.document import (
    Block,
    Chapter,
    Column,
    Equation,
    Figure,
    Number,
    Paragraph,
    Table,
    say,
)
from heatcost.reporting.results import Contribution, Results

ACRONYMS = {
    "COP": "Coefficient of performance",
    "DHW": "Domestic hot water",
    "PV": "Photovoltaic",
    "SPF": "Seasonal performance factor",
    "VAT": "Value added tax",
}


def chapters_of(results: Results, papers: Sequence[Contribution]) -> list[Chapter]:
    """Write every chapter, and leave out those of the parts that the study lacks."""
    chapters = [
        _introduction(results),
        components.state_of_the_art(results),
        components.new_components(results),
        pricing.chapter(results),
        sweeps.chapter(results),
        projects.chapter(results),
        *(paper.chapter(results) for paper in papers if paper.chapter),
        monitoring.chapter(results),
        reproduction.chapter(results),
        _conclusions(results),
        _assumptions(results),
    ]
    shown = {one.name for chapter in chapters for one in chapter.blocks if isinstance(one, Figure)}
    further = results.figures(lambda chart: not (chart.name in shown or chart.only_in_report))
    chapters.append(Chapter("Annex: further figures", "", blocks=further))
    return [chapter for chapter in chapters if chapter.findings or chapter.blocks]


def _introduction(results: Results) -> Chapter:
    files = [row for row in results.rows["files"] if row["read"]]
    blocks: list[Block] = [
        say(
            f"Costs are in {results.money} without VAT, unless they say otherwise. "
            "Most components are priced by a straight line through prices over size:"
        ),
        Equation("line", "cost = a + b × size"),
        say(
            "Some lines give the cost per unit of size instead, or one price per unit. A line is "
            "published if it is copied from a source, a refit if it is fitted to quotes, and "
            "blended if quotes update a published line. Intervals are at ",
            Number("level", 100 * results.level, "%"),
            " unless they say otherwise. A line holds only within its valid range.",
        ),
    ]
    if files:
        columns = [*map(Column, ["File", "Read", "Used", "Set aside", "Caveat"])]
        rows = [
            [f"{row['file']} {row['sheet']}".strip(), *cells(row, "read used set_aside caveat")]
            for row in files
        ]
        blocks.append(Table("rows_read", "The rows that were read.", columns, rows))
    names = [Column("Acronym"), Column("Meaning")]
    blocks.append(Table("acronyms", "Acronyms.", names, list(ACRONYMS.items())))
    return Chapter("Introduction", "inputs", list(_account(results)), blocks, topic="Data")


def _account(results: Results) -> Iterator[Paragraph]:
    rows = results.rows
    read, used, aside = (
        sum(row[key] for row in rows["files"]) for key in ("read", "used", "set_aside")
    )
    yield say(
        *count("rows read", read, "inputs", "row was", "rows were"),
        *(" read: ", Number("rows used", used, anchor="inputs"), " used and "),
        *(Number("rows set aside", aside, anchor="set-aside"), " set aside."),
        f" Costs are in {results.money}, without VAT.",
        " Results that rest on synthetic rows are marked as such."
        if any(one.row_basis == "synthetic" for one in results.correlations)
        else "",
    )
    for release in rows["releases"]:
        moved = count("values changed", len(rows["changes"]), "changes", "value has", "values have")
        yield say(*moved, f" changed since the release {release['name']}.")
    if results.confidential:
        withheld = len({row["curve"] for row in rows["withheld"]})
        yield say(
            "Suppliers and single prices are confidential, and are not shown. ",
            *count("lines withheld", withheld, "withheld", "correlation is", "correlations are"),
            " withheld, because a single price could be worked out. The other results that rest on "
            "confidential prices are rounded.",
        )


def _conclusions(results: Results) -> Chapter:
    preferred = [one for one in results.stated_costs.values() if one.piece.preferred]
    if not preferred:
        return Chapter("Conclusions", "")
    bases = Counter(one.piece.basis == "published" for one in preferred)
    weak = sum(one.piece.quality in ("poor", "doubtful") for one in preferred)
    summary = say(
        *count("costs stated", len(preferred), "costs", "cost is", "costs are"),
        *(" stated below: ", Number("costs published", bases[True], anchor="published")),
        *(" as published and ", Number("costs from quotes", bases[False], anchor="fitted")),
        " from this study's quotes.",
        *[" Of the latter, ", *count("costs weak", weak, "fitted", "is", "are")] * bool(weak),
        " doubtful or poor, and more quotes would help most there." if weak else "",
    )
    columns = [*map(Column, ["Component", "Country", "Scope", "Size", "Unit"])]
    columns += [Column(name, 0) for name in ("Cost", "From", "To")] + [Column("Basis")]
    rows = []
    for one in preferred:
        line, extrapolated = one.piece, "extrapolated" if one.is_extrapolated else ""
        basis = ", ".join(filter(None, [line.basis, line.quality, extrapolated]))
        subject = (results.label(line), line.country, line.scope)
        size = (one.size, printed(line.size_unit))
        rows.append((*subject, *size, one.cost, one.low, one.high, basis))
    caption = (
        f"Each component by its preferred line at a stated size, in {results.money} without VAT. "
        f"From and to are the {100 * results.level:g} % interval of the mean, or a published range."
    )
    anchors = [one.piece.correlation for one in preferred]
    table = Table("stated_costs", caption, columns, rows, anchors)
    return Chapter("Conclusions", "costs", blocks=[*pricing.verdicts(results), summary, table])


def _assumptions(results: Results) -> Chapter:
    lines: dict[str, list[str]] = {}
    for one in results.correlations:
        for assumption in filter(None, one.assumptions.split("; ")):
            lines.setdefault(assumption, []).append(one.correlation)
    blocks: list[Block] = [say(notice) for notice in results.rows["notices"]]
    if lines:
        caption = "What was assumed where a source or a quote is silent."
        columns = [Column("Assumption"), Column("Correlations")]
        rows = [(text, ", ".join(names)) for text, names in lines.items()]
        blocks.append(Table("assumptions", caption, columns, rows))
    return Chapter("Annex: assumptions", "assumptions", blocks=blocks)
