"""Write the report and the documents from what may be handed in, and the audit from everything."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost.messages import counted, listing
from heatcost.quotes.intake import assumption_notices
from heatcost.quotes.row_names import row_names
from heatcost.reporting.audit import Audit
from heatcost.reporting.chapters.outline import chapters_of
from heatcost.reporting.charts.gallery import FORMATS, remove_other_figures
from heatcost.reporting.disclosure.limits import Limits
from heatcost.reporting.disclosure.rows import PublicColumns, in_order_of_size
from heatcost.reporting.report import MOST_ROWS_LISTED, Section, render_report
from heatcost.reporting.results import Results
from heatcost.reporting.subjects import priced_subjects
from heatcost.stages.documents import documents, save_documents
from heatcost.stages.handing_in import for_handing_in
from heatcost.stages.job import log
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout


def write_report(
    settings: Mapping[str, Any], whole: Outcome, frames: Mapping[str, pd.DataFrame]
) -> list[Path]:
    """`frames` holds the quotes and the projects. Returns the files, written once all are made."""
    limits = Limits.of(settings["disclosure"])
    shown = for_handing_in(whole, settings)
    shown.notices = [
        *assumption_notices(frames["quotes"], "quote"),
        *assumption_notices(frames["projects"], "project"),
        *shown.notices,
    ]
    columns = {
        "quotes": PublicColumns.of_quotes(),
        "projects": PublicColumns.of_projects(settings["category_order"]),
    }
    rows = {name: columns[name].shown(frames[name], confidential=bool(limits)) for name in columns}
    results = Results(
        title=settings["title"],
        money=settings["money_name"],
        level=settings["level"],
        labels=settings["labels"],
        correlations=shown.sorted_correlations(),
        rows=vars(shown),
        settings=settings["shown_settings"],
        sizes=settings["stated_sizes"],
        confidential=bool(limits),
    )
    chapters = chapters_of(results)
    content = {"totals": shown.totals, "sections": list(_sections(results, rows["quotes"]))}
    handing_in = _what_may_be_handed_in(shown, confidential=bool(limits))
    breaches = limits.breaches(whole.exposures) if limits else {}
    audit = Audit(
        results.title, vars(whole), frames, breaches, settings["private_settings"], handing_in
    )
    contents = {
        layout.REPORT: render_report(results, chapters, content, layout.FIGURES).encode(),
        **documents(results, chapters, rows),
        layout.AUDIT: audit.page().encode(),
        layout.HANDING_IN: handing_in.encode(),
    }
    save_documents(contents)
    figures = {chart["name"] for chart in shown.charts}
    remove_other_figures(layout.FIGURES, figures)
    if any(not one["public"] for one in shown.files):
        drawn = (layout.FIGURES / f"{name}.{suffix}" for name in figures for suffix in FORMATS)
        _warn_of_strays({*contents, *drawn})
    return list(contents)


def _what_may_be_handed_in(shown: Outcome, *, confidential: bool) -> str:
    public = len({one["file"] for one in shown.files if one["public"]})
    parts = []
    if any(not one["public"] for one in shown.files):
        withheld = counted(len({row["curve"] for row in shown.withheld}), "correlation")
        parts.append(
            f"private data only as counts and rounded results, with {withheld} withheld"
            if confidential
            else "private data as anonymous points, with no supplier, id or file name"
        )
    if public:
        parts.append(f"the rows and sources of {counted(public, 'public file')}")
    shows = ", and ".join(parts) or "no data from your files"
    return f"You may hand in report.html, figures/ and documents/: they show {shows}"


def _warn_of_strays(made: set[Path]) -> None:
    """A user's own file is never deleted, but one from before may show anything."""
    found = (path for folder in (layout.FIGURES, layout.DOCUMENTS) for path in folder.rglob("*"))
    if strays := sorted(path.as_posix() for path in found if path.is_file() and path not in made):
        log.warning("Not made by this run, so check before handing in: %s", listing(strays))


def _sections(results: Results, quotes: pd.DataFrame) -> Iterator[Section]:
    figure_of = {chart.get("shows"): chart["name"] for chart in results.rows["charts"]}
    for priced in priced_subjects(results.correlations, quotes):
        names = set(priced.quotes["correlation"].unique())
        yield Section(
            anchor=priced.chart_name,
            title=priced.title(results.labels),
            row_basis=priced.row_basis,
            correlations=priced.correlations,
            unfitted=[
                row
                for row in results.rows["diagnostics"]
                if row["check"] == "no_line" and row["correlation"] in names
            ],
            quotes=_listed(priced.quotes) if len(priced.quotes) else [],
            quote_count=len(priced.quotes),
            figure=figure_of.get(priced.chart_name, ""),
        )


def _listed(quotes: pd.DataFrame) -> list[dict[str, Any]]:
    listed = in_order_of_size(quotes.head(MOST_ROWS_LISTED))
    if len(public := listed[listed["public"]]):
        listed = listed.assign(name=row_names(public, "quote_id"))
    return list(listed.to_dict("records"))
