"""The cache of compiled kernels. Decorating a function anew stands for a new process."""

import os
import subprocess
import sys

import numba
import pytest

from heatcost.systems import compiling

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def double(value):
    return 2 * value


def forget():
    compiling._kernel_folder.cache_clear()
    compiling._begin_compiling.cache_clear()


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Returns a function that runs a kernel, and gives what was said on standard error."""

    def start():
        forget()
        assert compiling.compiled(double)(21.0) == 42
        return capsys.readouterr().err

    monkeypatch.setenv("HEATCOST_CACHE", str(tmp_path / "cache"))
    yield start
    forget()


def test_only_a_first_run_compiles_and_it_says_so(start):
    assert "Compiling" in start()
    assert start() == ""


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda old: old[:-9], lambda old: old[:500] + b"flip" + old[504:]]
)
def test_a_damaged_kernel_is_made_again(start, tmp_path, damage):
    start()
    (path,) = tmp_path.glob("cache/kernels/*/[!.]*")
    path.write_bytes(damage(path.read_bytes()))
    assert "Compiling" in start()
    assert start() == ""


def test_a_changed_constant_in_a_module_without_kernels_renews_them(start, tmp_path, monkeypatch):
    (tmp_path / "simulation").mkdir()
    (tmp_path / "compiling.py").touch()
    monkeypatch.setattr(compiling, "__file__", str(tmp_path / "compiling.py"))
    for value in (3800, 3900):
        (tmp_path / "simulation" / "plant.py").write_text(f"BRINE_J_KG_K = {value}")
        assert "Compiling" in start()
        assert start() == ""


def test_a_cache_that_cannot_be_written_stops_nothing(start, tmp_path):
    (tmp_path / "cache").write_text("a file in its way")
    assert "set HEATCOST_CACHE" in start()


def test_only_the_versions_used_last_are_kept(start, tmp_path):
    kernels = tmp_path / "cache" / "kernels"
    for age, name in enumerate([*(f"{number:016x}" for number in range(15)), "notes"]):
        (kernels / name).mkdir(parents=True)
        os.utime(kernels / name, (1000 - age, 1000 - age))
    start()
    kept = {f"{number:016x}" for number in range(compiling.KEPT_VERSIONS - 1)}
    others = {compiling._kernel_folder().name, "notes"}
    assert {path.name for path in kernels.iterdir()} == kept | others


def test_of_jobs_that_start_together_only_one_compiles(tmp_path):
    job = tmp_path / "job.py"
    job.write_text(
        "from heatcost.systems.compiling import compiled\n"
        "@compiled\n"
        "def double(value):\n"
        "    return 2 * value\n"
        "print('ready', flush=True)\n"
        "input()\n"
        "print(double(21.0))\n"
    )
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    environment = os.environ | {"HEATCOST_CACHE": str(tmp_path / "cache")}
    jobs = [subprocess.Popen([sys.executable, job], env=environment, **pipes) for _ in range(2)]
    assert [one.stdout.readline() for one in jobs] == [b"ready\n"] * 2
    for one in jobs:
        os.write(one.stdin.fileno(), b"\n")
    answers = [one.communicate() for one in jobs]
    assert [out for out, _ in answers] == [b"42.0\n"] * 2
    assert sum(b"Compiling" in err for _, err in answers) == 1
