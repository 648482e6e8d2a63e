import codecs
import os
import shutil
import subprocess

import pytest

from heatcost.provenance.releases import open_release
from helpers import ROOT, Study, heatcost

STORED = ROOT / "tests" / "stored" / "format_1"
IGNORED = ".snakemake/\nresults/*\n!results/README.md\n!results/releases/\n"
ATTRIBUTES = "raw_data/** -text\nresults/releases/** -text\n"
HASHED = ("raw_data", "results/releases")


def git(folder, *arguments):
    """Git as it is set up on Windows."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    settings = ("core.autocrlf=true", "user.name=Test", "user.email=test@example.org")
    own = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    subprocess.run(
        ["git", *(word for setting in settings for word in ("-c", setting)), *arguments],
        cwd=folder,
        env=own | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"},
        check=True,
        capture_output=True,
    )


def committed_and_cloned(repository, clone):
    git(repository, "init")
    git(repository, "add", "--all")
    git(repository, "commit", "--message", "Add the study")
    git(repository, "clone", ".", clone)
    return clone


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("last_line_ends", [True, False])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_init_adds_its_lines_in_the_files_own_form(tmp_path, encoding, line_end, last_line_ends):
    mine = "# Entwürfe …\n*.bak\n"
    for name in (".gitignore", ".gitattributes"):
        (tmp_path / name).write_text(
            mine if last_line_ends else mine[:-1], encoding, None, line_end
        )

    assert heatcost("init", tmp_path).code == 0
    (tmp_path / "config/copies.json").unlink()
    assert "lines to" not in Study(tmp_path).call("upgrade").out
    for name, ours in ((".gitignore", IGNORED), (".gitattributes", ATTRIBUTES)):
        expected = (mine + ours).replace("\n", line_end).encode(encoding)
        assert (tmp_path / name).read_bytes() == expected


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", IGNORED),
        (IGNORED[:-1], IGNORED[:-1]),
        ("\ufeff" + IGNORED, "\ufeff" + IGNORED),
        ("# results/*\n", "# results/*\n" + IGNORED),
        (".snakemake/  \n", IGNORED.replace("/\n", "/  \n", 1)),
        ("*.bak\n!results/releases/\n*.tmp\n", f"*.bak\n{IGNORED}*.tmp\n"),
    ],
)
def test_a_line_is_not_repeated_and_an_exception_stays_behind_its_rule(tmp_path, before, after):
    (tmp_path / ".gitignore").write_bytes(before.encode())
    heatcost("init", tmp_path)
    assert (tmp_path / ".gitignore").read_bytes() == after.encode()


def test_a_refused_init_leaves_the_git_files_alone(tmp_path):
    for name in ("Snakefile", ".gitignore"):
        (tmp_path / name).write_text("mine")
    assert heatcost("init", tmp_path).code == 1
    assert (tmp_path / ".gitignore").read_text() == "mine"


@pytest.mark.parametrize("has_record", [True, False])
def test_a_line_that_was_taken_out_does_not_come_back(tmp_path, has_record):
    heatcost("init", tmp_path)
    private_releases = IGNORED.replace("!results/releases/\n", "")
    (tmp_path / ".gitignore").write_text(private_releases)
    if not has_record:
        (tmp_path / "config/copies.json").unlink()
    assert Study(tmp_path).call("upgrade").code == 0
    assert (tmp_path / ".gitignore").read_text() == private_releases


@pytest.mark.parametrize("place", [".", "studies/heat pumps"])
@pytest.mark.parametrize(
    "attributes", [b"* text=auto", codecs.BOM_UTF8 + b"* text eol=crlf\r\n*.csv text\r\n"]
)
def test_a_clone_with_autocrlf_opens_its_release(tmp_path, attributes, place):
    repository = tmp_path / "repository"
    repository.mkdir()
    (repository / ".gitattributes").write_bytes(attributes)
    (repository / ".gitignore").write_bytes(b"*.bak\r\n")
    study = Study(repository / place)
    heatcost("init", study.root)
    shutil.copytree(STORED / "results/releases", study.root / "results/releases")
    (study.quotes / "from_excel.csv").write_bytes(b"size;price\r\n")
    (study.root / "results/report.html").write_text("rebuilt by a run")

    clone = Study(committed_and_cloned(repository, tmp_path / "clone") / place)

    assert b"\r\n" in (clone.root / "config/booster.yaml").read_bytes()
    open_release(clone.root / "results/releases/v1").check_whole()
    assert clone.contents(*HASHED) == study.contents(*HASHED)
    assert not (clone.root / "results/report.html").exists()
    assert clone.call("upgrade").out == "There is nothing to replace or add.\n"


def test_an_upgrade_mends_a_repository_that_the_first_release_left_without_the_lines(tmp_path):
    study = Study(shutil.copytree(STORED, tmp_path / "repository"))
    (study.root / ".gitattributes").write_text("* text=auto\n")
    releases = study.contents("results/releases")
    early = Study(committed_and_cloned(study.root, tmp_path / "early clone"))
    assert early.contents("results/releases") != releases

    assert "lines to:\n  .gitignore\n  .gitattributes\n" in study.call("upgrade").out
    git(study.root, "add", "--renormalize", ".")

    clone = Study(committed_and_cloned(study.root, tmp_path / "clone"))
    assert clone.contents("results/releases") == releases
    assert clone.contents(*HASHED) == study.contents(*HASHED)

    # An upgrade in the early clone must not lead its user to commit the converted release.
    assert "git restore results/releases" in early.call("upgrade").err
    shutil.rmtree(early.root / "results/releases/v1")
    git(early.root, "restore", "results/releases")
    assert early.contents("results/releases") == releases
