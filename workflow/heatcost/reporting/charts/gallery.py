"""Keeping the folder of figures current, by drawing only the charts that changed."""

import re
from collections.abc import Collection, Sequence
from dataclasses import asdict
from pathlib import Path

from heatcost.files import file_hash, read_json, value_hash, write_json, write_whole
from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.settings import Figures

PICTURES = ("pdf", "svg", "png")
# A figure is known as heatcost's by its data, so those are written first and deleted last.
FORMATS = ("csv", *PICTURES)
START_OF_FIGURE_DATA = re.compile(rb'(\xef\xbb\xbf)?series,kind,name,"?x')


def update_figures(
    charts: Sequence[Chart], folder: Path, style: Figures, code: str, ledger: Path
) -> list[dict[str, str]]:
    """Draw what changed, delete what is no longer wanted, and describe each chart.

    The `ledger` remembers for each file what it was drawn from (chart, style and the hash of the
    drawing `code`) and its own hash, so that a file left by a stopped run is not trusted.
    """
    drawn = _read_ledger(ledger)
    current: dict[str, list[str]] = {}
    for chart in charts:
        source = value_hash([asdict(chart) | {"caption": ""}, style.model_dump(), code])
        paths = {suffix: folder / f"{chart.name}.{suffix}" for suffix in FORMATS}
        if not all(
            path.exists() and drawn.get(path.name) == [source, file_hash(path)]
            for path in paths.values()
        ):
            for suffix, content in _contents(chart, style).items():
                write_whole(paths[suffix], content)
        current |= {path.name: [source, file_hash(path)] for path in paths.values()}
    for name in drawn.keys() - current.keys():
        (folder / Path(name).name).unlink(missing_ok=True)
    write_json(ledger, current)
    return [{"name": one.name, "title": one.title, "caption": one.caption} for one in charts]


def remove_other_figures(folder: Path, wanted: Collection[str]) -> None:
    """Delete the figures of earlier runs, of which no ledger need be left. Other files stay."""
    kept = {name.casefold() for name in wanted}  # Some file systems ignore the letter case.
    for data in folder.glob("*.csv"):
        if data.stem.casefold() in kept or not data.is_file():
            continue
        with data.open("rb") as stream:
            is_figure = START_OF_FIGURE_DATA.match(stream.readline(100))
        for suffix in reversed(FORMATS) if is_figure else ():
            data.with_name(f"{data.stem}.{suffix}").unlink(missing_ok=True)


def _contents(chart: Chart, style: Figures) -> dict[str, bytes]:
    # Matplotlib and pandas are slow to import, and most runs draw little or nothing.
    from heatcost.reporting.charts.drawing import render
    from heatcost.reporting.charts.figure_data import figure_data

    return {"csv": figure_data(chart)} | render(chart, style, PICTURES)


def _read_ledger(ledger: Path) -> dict[str, list[str]]:
    try:
        return dict(read_json(ledger))
    except (OSError, ValueError, TypeError):
        return {}
