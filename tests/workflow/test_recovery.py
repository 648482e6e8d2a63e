"""After each fault: a clear message, nothing lost, and a plain run that mends it all.

`Study.command` holds every command to having no traceback.
"""

import errno
import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest

from heatcost.files import write_whole
from heatcost.messages import system_fault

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
WAITING_RULE = """
rule wait:
    input: "results/manifest.json"
    shell: "touch waiting; until [ -e go ]; do sleep 0.05; done"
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

    study.environment = None
    assert study.command("run").err.endswith("If it was killed, type `heatcost run --unlock`\n")
    assert study.run("--unlock") == set()
    assert study.run() == {"write_report"}
    assert "After the kill" in study.report
    assert not list(study.root.rglob("*.partial"))
    assert not study.contents(".snakemake/backups")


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


def test_a_second_run_is_refused_and_the_first_goes_on(study):
    """The first run waits in a rule of the test's, until the test lets it go on."""
    snakefile = study.root / "Snakefile"
    snakefile.write_text(snakefile.read_text() + WAITING_RULE)
    command = [sys.executable, "-m", "heatcost", "run", "all", "wait"]
    with subprocess.Popen(command, cwd=study.root, stderr=subprocess.PIPE, text=True) as first:
        try:
            while first.poll() is None and not (study.root / "waiting").exists():
                time.sleep(0.05)
            second = study.command("run")
            assert "run is at work" in study.call("upgrade").err
        finally:
            (study.root / "go").touch()
        assert "write_manifest" in first.communicate()[1]
    assert (first.returncode, second.code) == (0, 1)
    assert second.err.startswith("Error: another run is at work in this study; wait until it ends")
    assert "rule wait" in (study.root / "results/logs/run.log").read_text("utf-8")


@pytest.mark.parametrize("manifest_is_damaged", [False, True])
def test_edited_and_deleted_results_are_made_again(study, manifest_is_damaged):
    before = study.contents(*KEPT)
    table = study.root / "results/tables/correlations.csv"
    table.write_text(table.read_text("utf-8").replace("refit", "mine"), "utf-8")
    next(study.root.glob("results/figures/*.pdf")).unlink()
    if manifest_is_damaged:
        (study.root / "results/manifest.json").write_text('{"format_version": 1, "rel')
    assert "`heatcost run` first" in study.call("release", "v1").err

    answer = study.command("run")
    assert answer.code == 0, answer.err
    assert manifest_is_damaged or "made again: results/tables/correlations.csv\n" in answer.err
    assert answer.rules == {"write_tables", "write_report"}
    assert study.contents(*KEPT) == before


def test_damaged_stage_files_and_records_name_the_way_out(study):
    before = study.contents(*KEPT)
    for path in study.root.glob("results/stages/*/*.parquet"):
        path.write_bytes(path.read_bytes()[:40])
    advice = "results/stages/ or .snakemake/ may be damaged, delete these two folders"
    assert advice in study.command("run", may_crash=True).err
    for path in study.root.glob(".snakemake/metadata/*"):
        path.write_bytes(b"\xff\x00\xfe")
    assert advice in study.command("run", may_crash=True).err
    assert study.contents(*KEPT) == before

    for folder in ("results/stages", ".snakemake"):
        shutil.rmtree(study.root / folder)
    study.run()
    assert study.contents(*KEPT) == before


def test_lost_records_hide_no_change(study):
    """Snakemake alone would find nothing to do."""
    shutil.rmtree(study.root / ".snakemake")
    study.configure(blending={"relative_scatter": 0.2})
    assert study.planned() >= {"fit_costs", "write_report"}


@pytest.mark.parametrize("option", ["--dag", "--summary", "--dry-run"])
def test_a_look_at_the_workflow_changes_no_file(study, option):
    """Even where there is much to do, and something to clear away."""
    study.configure(title="Another", blending={"relative_scatter": 0.2})
    (study.root / "results/tables/correlations.csv").write_text("edited")
    (study.root / "results/.report.html.1.partial").touch()
    next(study.root.glob("results/figures/*.pdf")).unlink()

    def files():
        own = (".snakemake/log/", ".snakemake/iocache/")  # A dry run leaves its list of files.
        contents = study.contents(".").items()
        return {
            name: (content, (study.root / name).stat().st_mtime_ns)
            for name, content in contents
            if not name.startswith(own)
        }

    before = files()
    answer = study.command("run", option)
    assert (answer.code, "write_manifest" in answer.out) == (0, True)
    assert files() == before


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
