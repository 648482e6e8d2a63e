"""From one more quote to a current report, against importing the libraries that it needs."""

import subprocess
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from benchmarks.timing import Result, median_seconds
from heatcost.workspace import layout
from heatcost.workspace.scaffolding import init_study

IMPORTS = "import pandas, statsmodels.api, pandera.pandas, matplotlib.pyplot"


def run(folder: Path) -> Iterator[Result]:
    """The embedded study has a release, so each run also compares and draws before and after."""
    numbers = count(1)

    def python(*arguments: str) -> None:
        subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)

    def add_quote_and_run() -> None:
        number = next(numbers)
        name, size_kwp = f"benchmark-{number}", 10 * number
        with (folder / layout.QUOTES / "template.csv").open("a") as stream:
            stream.write(
                f"{name},pv,CH,{size_kwp},kWp,{2000 * size_kwp},CHF,2024,excluded,installed,,\n"
            )
        python("-m", "heatcost", "run")
        if name not in (folder / layout.AUDIT).read_text("utf-8"):
            raise RuntimeError("the audit does not have the new quote")

    init_study(folder)
    for command in (["run"], ["release", "before"], ["run"]):
        python("-m", "heatcost", *command)
    seconds, peer_seconds = median_seconds(add_quote_and_run, lambda: python("-c", IMPORTS))
    yield Result("new_quote", seconds, peer_seconds, "importing the libraries", 0.3)
