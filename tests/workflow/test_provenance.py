import json
import logging
import shutil
from dataclasses import replace

import pytest
from snakemake_interface_logger_plugins.common import LogEvent

from heatcost.cli.progress import Progress
from heatcost.files import file_hash, write_whole
from heatcost.provenance.agreement import FITTED, Match, cells_agree, compare_tables
from heatcost.provenance.baseline import Baseline
from heatcost.provenance.manifest import Manifest
from heatcost.provenance.verification import changed_origins, compare_outputs
from heatcost.stages.summary import describe_changes
from heatcost.workspace.settings import Settings
from helpers import ROOT, Study, write_quotes

TABLE, FIGURE = "results/tables/correlations.csv", "results/figures/d14_figure_2_1.pdf"
GONE = "results/tables/of_a_paper.csv"


def test_the_manifest_holds_inputs_and_outputs_and_nothing_of_the_machine(finished_study):
    text = (finished_study.root / "results/manifest.json").read_text("utf-8")
    manifest = json.loads(text)
    files = manifest["inputs"] | manifest["outputs"]
    made = finished_study.contents("results/tables", "results/figures", "results/report.html")
    assert files.keys() >= {"raw_data/quotes/offers.csv", *made}
    assert all(file_hash(finished_study.root / name) == files[name] for name in files)
    assert not [name for name in files if "/logs/" in name or "/stages/" in name]
    assert manifest["packages"].keys() >= {"python", "heatcost", "numpy", "numba", "snakemake"}
    assert manifest["code"].keys() >= {"costs", "rules", "scripts"}
    assert "money" in manifest["config"]
    assert '"/' not in text


def test_a_rebuild_has_the_same_bytes_and_leaves_the_study_alone(study):
    study.call("release", "made after the run")
    before = study.contents(".")
    answer = study.command("verify", "--exact")
    assert answer.out.startswith("Inputs: the same\nSettings: the same\nCode: the same\n")
    assert answer.out.endswith("Same bytes: the rebuild matches the results\n")
    assert answer.code == 0
    assert {"fit_costs", "write_report"} <= answer.rules
    assert study.contents(".") == before


def test_a_difference_from_a_release_is_traced_from_input_to_cell(tmp_path):
    """The release is of the first format, which has no manifest."""
    study = Study(shutil.copytree(ROOT / "tests/stored/format_1", tmp_path / "study"))
    study.configure(fitting={"level": 0.9})
    write_quotes(study.quotes / "more.csv", [{"quote_id": "new", "size": 22, "price": 26000}])
    answer = study.command("verify", "v1")

    assert answer.code == 3, answer.err
    assert answer.out.startswith("Inputs:\n  raw_data/quotes/more.csv added\nSettings:\n")
    assert "fitting.level: " in answer.out
    assert "(heat_pump_brine-CH-refit), column n: 6 → 7" in answer.out
    assert "(new) is only in the rebuild" in answer.out
    assert answer.out.endswith("Different: the rebuild does not match the release v1\n")
    assert "write_report" not in answer.rules


def test_a_release_keeps_the_manifest_and_names_each_kind_of_change(study, monkeypatch):
    monkeypatch.chdir(study.root)
    study.call("release", "v1")
    baseline = Baseline.of_release("v1")
    kept = baseline.manifest
    assert kept == Manifest.read()

    older = replace(kept, code=kept.code | {"rules": "0"}, packages=kept.packages | {"numpy": "1"})
    study.configure(title="Another", blending={"relative_scatter": 0.2})
    (study.quotes / "offers.csv").unlink()
    assert changed_origins(replace(baseline, manifest=older), Settings.load()) == {
        "Inputs": ["raw_data/quotes/offers.csv removed"],
        "Settings": ["blending.relative_scatter: 0.15 → 0.2", "title changed"],
        "Code": ["rules changed"],
        "Packages": [f"numpy 1 → {kept.packages['numpy']}"],
    }


def test_a_release_vouches_for_no_figure_of_other_settings(study):
    study.configure(figures={"dpi": 100})
    study.call("release", "v1")
    manifest = json.loads((study.root / "results/releases/v1/release.json").read_bytes())[
        "manifest"
    ]
    assert manifest["outputs"] == {}
    assert "numpy" in manifest["packages"]


def test_what_cannot_be_verified_is_refused(study):
    study.call("release", "v1")
    assert "there is no release '../v1'; the study has v1" in study.call("verify", "../v1").err
    (study.root / "results/manifest.json").write_text("{}")
    assert "`heatcost run` first, or name a release: v1" in study.call("verify").err
    (study.root / "results/releases/v1/quotes.csv").unlink()
    assert "quotes.csv changed since the release was made" in study.call("verify", "v1").err
    (study.root / "results/releases/v1/release.json").write_text('{"format_version": 1, "inp')
    for command in (["verify", "v1"], ["release", "v2"]):
        assert "release.json is missing or damaged. Restore it" in study.call(*command).err


def scale_slope(study, factor):
    slope = study.correlation("heat_pump_brine-CH-refit")["slope"]
    path = study.root / TABLE
    path.write_text(path.read_text("utf-8").replace(slope, repr(float(slope) * factor)), "utf-8")


@pytest.mark.parametrize(
    ("change", "same_origin", "match", "words"),
    [
        (lambda _, new: scale_slope(new, 1 + 1e-13), True, Match.SAME_NUMBERS, "the tolerance"),
        (lambda _, new: scale_slope(new, 1 + 1e-9), True, Match.DIFFERENT, "column slope"),
        (lambda _, new: write_whole(new.root / FIGURE, b""), True, Match.SAME_NUMBERS, "Other"),
        (lambda _, new: write_whole(new.root / FIGURE, b""), False, Match.DIFFERENT, "Other"),
        (lambda old, _: write_whole(old.root / FIGURE, b""), True, Match.DIFFERENT, "Altered"),
        (lambda old, _: (old.root / FIGURE).unlink(), True, Match.DIFFERENT, "Only in the"),
        (lambda old, _: (old.root / GONE).write_text("a,b\n"), True, Match.SAME_BYTES, ""),
        (lambda old, _: (old.root / GONE).write_text("a\n1\n"), True, Match.DIFFERENT, "Not in"),
        (lambda _, new: (new.root / TABLE).unlink(), True, Match.DIFFERENT, "Not in the"),
        (lambda old, _: (old.root / "results/my.txt").touch(), True, Match.SAME_BYTES, "plain run"),
    ],
)
def test_the_kind_of_match(study, tmp_path, monkeypatch, change, same_origin, match, words):
    rebuilt = Study(shutil.copytree(study.root, tmp_path / "rebuilt"))
    change(study, rebuilt)
    monkeypatch.chdir(study.root)
    found = compare_outputs(Baseline.of_results(), rebuilt.root, same_origin=same_origin)
    assert found.match == match
    assert words in "\n".join([*found.lines, *found.unchecked])


def test_rows_are_paired_by_name(tmp_path):
    kept, rebuilt = tmp_path / "scenarios.csv", tmp_path / "new.csv"
    kept.write_text("scenario,kpi,value\na,spf,3.1\na,error,4e-15\nb,spf,2.5\nc,spf,1.5\n")
    rebuilt.write_text(
        "scenario,kpi,value,unit\nz,spf,9.5,-\na,spf,3.10000001,-\na,error,5e-15,-\nb,spf,,-\n"
    )
    agreement = compare_tables(kept, rebuilt)
    assert agreement.differences == [
        "row 4 (b, spf), column value: 2.5 → empty",
        "row 5 (c, spf) is not in the rebuild",
        "row 2 (z, spf) is only in the rebuild",
    ]
    assert agreement.remarks == ["only the rebuild has the column unit"]


@pytest.mark.parametrize(
    ("before", "after", "agree"),
    [
        ("bias 3e-17 of 1,200", "bias -2e-17 of 1,200", True),
        ("600", "600.0000000000001", True),
        ("q123456789012345", "q123456789012346", False),
        ("1.5 kW", "1.5 MW", False),
        ("1.5", "-1.5", False),
    ],
)
def test_numbers_in_text(before, after, agree):
    assert cells_agree(before, after, FITTED) == agree


def test_progress_is_brief_and_breaks_a_long_silence(capsys, tmp_path):
    progress = Progress()
    for record in [
        {"event": LogEvent.RUN_INFO, "stats": {"all": 1, "total": 3}},
        {"event": LogEvent.JOB_INFO, "rule_name": "fit_costs", "jobid": 2},
    ]:
        progress.read_record(logging.makeLogRecord(record))
    progress.read_text("Fitted\nError: two faults\nthe second\n")
    progress.read_text("Error: two faults\nthe second\n")
    progress.break_silence(progress.last_shown_s + 1)
    progress.break_silence(progress.last_shown_s + 30)
    shown = "[1/2] fit_costs\n  Fitted\n  Still at work: fit_costs (30 s)\n"
    assert capsys.readouterr().err == shown
    assert progress.cause() == "Error: two faults\nthe second"

    (tmp_path / "job.log").write_text("Fitted\nError: on a cluster\n")
    failure = {"event": LogEvent.JOB_ERROR, "jobid": 2, "input": [], "log": [tmp_path / "job.log"]}
    progress.read_record(logging.makeLogRecord(failure))
    assert progress.cause() == "Error: two faults\nthe second\nError: on a cluster"


def test_the_summary_names_tables_and_counts_figures():
    before = {TABLE: "a", FIGURE: "a", "results/report.html": "a"}
    after = before | {TABLE: "b", FIGURE: "b", "results/figures/new.svg": "b"}
    assert describe_changes(before, after) == "Changed: correlations.csv; 2 files in figures/"
    assert describe_changes(before, before) == "No result changed"
