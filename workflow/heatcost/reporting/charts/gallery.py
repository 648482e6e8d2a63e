"""Keeping the folder of figures current, by drawing only the charts that changed."""

import io
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from pydantic_core import to_json

from heatcost.files import value_hash, write_whole
from heatcost.reporting.charts.chart import Chart
from heatcost.reporting.settings import Figures

PICTURES = ("pdf", "svg", "png")
# A figure is known as heatcost's by its data, so those are written first and deleted last.
FORMATS = ("csv", *PICTURES)
START_OF_FIGURE_DATA = re.compile(rb'(\xef\xbb\xbf)?series,kind,name,"?x')


@dataclass(frozen=True)
class Gallery:
    """
    Attributes
    ----------
    folder : Where the figures are published.
    store : Where each drawing is kept, under the hash of its chart, the style and the code.
    code : The hash of the code that draws.
    """

    folder: Path
    store: Path
    style: Figures
    code: str

    def publish(self, chart: Chart, formats: Iterable[str] = FORMATS) -> Path:
        """Write those files of a chart that are not current, and give its place in the store."""
        drawn = replace(chart, caption="", shows="", only_in_report=False)
        origin = value_hash([to_json([drawn, self.style]).decode(), self.code])
        stored = self.store / f"{origin[:24]}.zip"
        contents = _unpacked(stored) or self._draw(chart, stored)
        for suffix in formats:
            path = self.folder / f"{chart.name}.{suffix}"
            if not path.is_file() or path.read_bytes() != contents[suffix]:
                write_whole(path, contents[suffix])
        return stored

    def publish_all(self, charts: Sequence[Chart]) -> None:
        """Make these the study's figures, and delete those of earlier runs. Other files stay."""
        wanted = set(map(self.publish, charts))
        for path in set(self.store.glob("*.zip")) - wanted:
            path.unlink()
        _remove_other_figures(self.folder, [chart.name for chart in charts])

    def _draw(self, chart: Chart, stored: Path) -> dict[str, bytes]:
        # Matplotlib is slow to import, and many runs draw nothing.
        from heatcost.reporting.charts.drawing import render
        from heatcost.reporting.charts.figure_data import figure_data

        contents = {"csv": figure_data(chart)} | render(chart, self.style, PICTURES)
        packed = io.BytesIO()
        with ZipFile(packed, "w") as archive:
            for suffix, content in contents.items():
                archive.writestr(suffix, content)
        write_whole(stored, packed.getvalue())
        return contents


def _unpacked(stored: Path) -> dict[str, bytes] | None:
    """None for a drawing that is missing, or whose checksums show that it is damaged."""
    try:
        with ZipFile(stored) as archive:
            return {suffix: archive.read(suffix) for suffix in FORMATS}
    except (OSError, BadZipFile, KeyError):
        return None


def _remove_other_figures(folder: Path, wanted: Collection[str]) -> None:
    kept = {name.casefold() for name in wanted}  # Some file systems ignore the letter case.
    for data in folder.glob("*.csv"):
        if data.stem.casefold() in kept or not data.is_file():
            continue
        with data.open("rb") as stream:
            is_figure = START_OF_FIGURE_DATA.match(stream.readline(100))
        for suffix in reversed(FORMATS) if is_figure else ():
            data.with_name(f"{data.stem}.{suffix}").unlink(missing_ok=True)
