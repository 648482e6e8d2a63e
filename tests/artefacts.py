"""Making and reading the artefacts in tests. All prices and names here are invented."""

import contextlib
import io
import json
import re
import shutil
import subprocess
from zipfile import ZipFile

import pandas as pd
import pytest

from heatcost.stages import catalogue, fits, projects, quotes
from heatcost.stages.outcome import Outcome
from heatcost.stages.report import write_report
from heatcost.stages.tables import write_tables
from heatcost.studies.d14 import comparison as audit
from heatcost.workspace import layout
from heatcost.workspace.plan import Plan

HANDED_IN = ("results/report.html", "results/figures", "results/documents")


def tool(name):
    return shutil.which(name) or pytest.skip(f"needs the program {name}")


def publish(root, *more):
    """Fit a study and write its tables, report and documents in this process, with no figures."""
    with contextlib.chdir(root):
        stages = json.loads(json.dumps(Plan.load().stages))
        settings = {name: stage["settings"] for name, stage in stages.items()}
        published = catalogue.load(settings["load_catalogue"])
        rows, read = quotes.read(settings["read_quotes"])
        marks, fitted = fits.fit(settings["fit_quotes"], rows, published)
        plants, allocated = projects.allocate_projects(settings["allocate_projects"], published)
        outcome = Outcome.joined([audit.audit(published), read, fitted, allocated, *more])
        frames = {"quotes": pd.concat([rows, marks], axis="columns"), "projects": plants}
        paths = {name: layout.TABLES / name for name in layout.RESULT_TABLES}
        paths[layout.TABLE_INPUTS.name] = layout.TABLE_INPUTS
        write_tables(settings["write_tables"], outcome, frames, paths)
        write_report(settings["write_report"], outcome, frames)


def text_of(name, content):
    """All that can be read in a file. A PNG has no text; it is drawn from the data in its CSV."""
    if name.endswith((".docx", ".xlsx")):
        with ZipFile(io.BytesIO(content)) as archive:
            return " ".join(text_of(part, archive.read(part)) for part in archive.namelist())
    if name.endswith(".pdf"):
        command = [tool("pdftotext"), "-", "-"]
        return subprocess.run(
            command, input=content, capture_output=True, check=True
        ).stdout.decode()
    if name.endswith((".png", ".jpeg")):
        return ""
    return re.sub(r"base64,[\w+/=]+", "", content.decode()).replace("{,}", ",")


def compiled(folder, file="paper.tex"):
    """The text and the log of a LaTeX file's PDF."""
    command = [tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", file]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = done.stdout.decode(errors="replace")
    assert done.returncode == 0, log[-1500:]
    pdf = (folder / file).with_suffix(".pdf")
    return " ".join(text_of(pdf.name, pdf.read_bytes()).split()), log
