"""After each fault: a clear message, nothing lost, and a plain run that mends it all.

`Study.command` holds every command to having no traceback.
"""

import errno
import os
import resource
import signal
import subprocess
import sys

import pytest

from heatcost.files import write_whole
from heatcost.messages import system_fault
from heatcost.workspace.locking import lock_study
from helpers import clean_quotes, write_quotes

RESULTS = ("results/tables", "results/figures", "results/report.html", "results/manifest.json")
KEPT = ("raw_data", "results/releases", *RESULTS)

# Python imports this in each process. The report's job kills the whole run before its rename.
KILL_IN_MID_WRITE = """
import os, signal, sys

def watch(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith("report.html"):
        os.truncate(arguments[0], 1000)
        os.killpg(0, signal.SIGKILL)

sys.addaudithook(watch)
"""


def test_a_kill_in_mid_write(study, tmp_path):
    study.configure(title="After the kill")
    before = study.contents(*KEPT)
    (tmp_path / "sitecustomize.py").write_text(KILL_IN_MID_WRITE)
    paths = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    study.environment = os.environ | {"PYTHONPATH": paths}
    assert study.command("run", start_new_session=True).code == -signal.SIGKILL
    assert study.contents(*KEPT) == before
    assert list(study.root.glob("results/.*.partial"))
    assert list(study.root.glob(".snakemake/locks/*"))
    write_whole(study.root / "results/releases/.draft.partial/v1/quotes.csv", b"half")

    study.environment = None
    assert study.run() == {"write_report"}
    assert "After the kill" in study.report
    assert not list(study.root.rglob("*.partial"))


@pytest.mark.parametrize("room_bytes", [0, 60_000])
def test_a_full_disk(study, room_bytes):
    """A limit on the size of files stands in: no room at all, and none for a report."""
    study.configure(title="After the full disk")
    before = study.contents(*KEPT)

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, room_bytes))

    answer = study.command("run", preexec_fn=limit)
    assert answer.code == 1
    assert answer.err.endswith("Make room on the disk, and try again\n")
    assert study.contents(*KEPT) == before
    if room_bytes:
        assert study.run() == {"write_report"}
        assert "After the full disk" in study.report


def test_two_runs_at_once(study, monkeypatch):
    study.configure(title="Twice")
    command = [sys.executable, "-m", "heatcost", "run"]
    runs = [
        subprocess.Popen(command, cwd=study.root, stderr=subprocess.PIPE, text=True) for _ in "ab"
    ]
    won, lost = sorted(((run.communicate()[1], run.returncode)[::-1]) for run in runs)
    assert lost == (1, "Error: another run is at work in this study; wait until it ends\n")
    assert won[0] == 0
    assert "Twice" in study.report

    monkeypatch.chdir(study.root)
    with lock_study():
        assert "another run is at work" in study.call("release", "v1").err
    assert study.call("release", "v1").code == 0


def test_a_damaged_cache_and_an_edited_result(study):
    before = study.contents(*KEPT)
    cut = [*study.root.glob(".snakemake/heatcost/*.json"), study.root / "results/manifest.json"]
    cut += [study.root / "results/stages" / name for name in ("marks.parquet", "costs.ledger")]
    for path in cut:
        path.write_bytes(path.read_bytes()[:40])
    for number, path in enumerate(sorted(study.root.glob(".snakemake/metadata/*"))):
        path.write_bytes([b"", b"\xff\x00\xfe", b"[1]", b'{"input": 3}'][number % 4])
    table = study.root / "results/tables/correlations.csv"
    table.write_text(table.read_text("utf-8").replace("refit", "mine"), "utf-8")
    assert "`heatcost run` first" in study.call("release", "v1").err

    answer = study.command("run")
    assert answer.code == 0, answer.err
    assert "made again: results/stages/costs.ledger, results/stages/marks.parquet" in answer.err
    assert "read_quotes" not in answer.rules
    assert study.contents(*KEPT) == before


def test_lost_metadata_hides_no_change(study):
    """Snakemake alone would find nothing to do."""
    for path in study.root.glob(".snakemake/metadata/*"):
        path.unlink()
    write_quotes(study.quotes / "offers.csv", clean_quotes()[:4])
    assert study.run("results/stages/quotes.outcome.json") == {"read_quotes"}
    assert study.planned() >= {"fit_quotes", "write_report"}


def test_workbooks_left_open_change_nothing(study):
    before = study.contents("results/manifest.json")
    folders = ["results", "results/tables", *study.root.glob("raw_data/*/")]
    locks = [
        study.root / folder / name
        for folder in folders
        for name in ("~$book.xlsx", "~$d14_correlations.csv", ".~lock.book.xlsx#")
    ]
    for lock in locks:
        lock.write_text("Ana")
    (study.root / "results/manifest.json").unlink()
    answer = study.command("run")

    assert answer.err == (
        "Nothing to do: the results are current\n"
        "5 rows read: 5 used, 0 set aside\n"
        "The report is results/report.html, and the private audit results/audit.html\n"
        "You may hand in report.html, figures/ and documents/: they show private data as anonymous "
        "points, with no supplier, id or file name\n"
    )
    assert study.contents("results/manifest.json") == before
    assert all(lock.exists() for lock in locks)


def test_a_result_that_another_program_holds_is_named_and_kept(tmp_path, monkeypatch):
    def refuse(*_):  # As Windows does while a spreadsheet has the file open.
        raise PermissionError(errno.EACCES, "Permission denied")

    book = tmp_path / "tables.xlsx"
    book.write_text("earlier")
    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(PermissionError) as raised:
        write_whole(book, b"later")
    assert system_fault(raised.value).startswith(f"{book}: Permission denied. If it is open in")
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {book: "earlier"}


def test_a_missing_weather_file(study):
    config = study.root / "config/config.yaml"
    usual, before = config.read_bytes(), study.contents(*KEPT)
    scenario = {"extends": "combisystem-ZH45-reference", "weather.file": "gone.epw"}
    study.configure(include=["combisystem.yaml"], scenarios={"mine": scenario})
    answer = study.command("run")

    assert answer.code == 1
    assert answer.err.startswith("Error: scenario mine: weather.file: there is no file")
    assert study.contents(*KEPT) == before
    config.write_bytes(usual)
    assert study.planned() == set()
