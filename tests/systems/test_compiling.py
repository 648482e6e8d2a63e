"""The cache of compiled kernels. Decorating a function anew stands for a new process."""

import errno
import os

import numba
import pytest

from heatcost.messages import InputError
from heatcost.systems import compiling

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def double(value):
    return 2 * value


double.__module__ = "heatcost.systems"


def forget():
    compiling._kernel_folder.cache_clear()
    compiling._begin_compiling.cache_clear()


@pytest.fixture
def start(tmp_path, monkeypatch, capsys):
    """Returns a function that runs a kernel, and gives what was said on standard error."""

    def start():
        forget()
        assert compiling.handles_cache_faults(compiling.compiled(double))(21.0) == 42
        return capsys.readouterr().err

    monkeypatch.setenv("HEATCOST_CACHE", str(tmp_path / "cache"))
    yield start
    forget()


def test_only_a_first_run_compiles_and_it_says_so(start):
    assert "Compiling" in start()
    assert start() == ""


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda old: old[:-9], lambda old: bytes(len(old))]
)
def test_a_damaged_kernel_is_made_again(start, tmp_path, damage, suffix):
    start()
    (path,) = (tmp_path / "cache").rglob(f"*.{suffix}")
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


def test_a_full_disk_names_the_remedy(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(InputError, match=r"No space left on device.*set HEATCOST_CACHE"):
        start()


def test_other_users_of_numba_keep_their_cache_folder_and_hear_nothing(start, capsys):
    folder = numba.config.CACHE_DIR
    start()
    forget()
    assert numba.njit(lambda: 1)() == 1
    assert (folder, "") == (numba.config.CACHE_DIR, capsys.readouterr().err)


def test_only_the_versions_used_last_are_kept(start, tmp_path):
    kernels = tmp_path / "cache" / "kernels"
    for age, name in enumerate([*(f"{number:016x}" for number in range(15)), "notes"]):
        (kernels / name).mkdir(parents=True)
        os.utime(kernels / name, (1000 - age, 1000 - age))
    start()
    kept = {f"{number:016x}" for number in range(compiling.KEPT_VERSIONS - 1)}
    others = {compiling._kernel_folder().name, "notes"}
    assert {path.name for path in kernels.iterdir()} == kept | others
