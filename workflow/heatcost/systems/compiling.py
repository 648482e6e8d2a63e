"""Compiling kernels with numba, once, into a cache outside the installed package."""

import contextlib
import os
import pickle
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core import event

from heatcost.files import file_hash, value_hash
from heatcost.io.weather import year
from heatcost.messages import InputError
from heatcost.systems.caching import cache_folder

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

KEPT_VERSIONS = 10
DIGITS = 16


def compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile a function into a kernel. It releases Python's lock, so threads use all cores.

    Division by zero gives infinity, as in NumPy, for the caller's checks to find.
    """
    # Numba reads this setting here, so the user's own functions keep their cache folder.
    folder, users_folder = _kernel_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        # No kernel is called from C, and leaving out that wrapper saves 25 MB while compiling.
        kernel = numba.njit(
            function, cache=bool(folder), nogil=True, error_model="numpy", no_cfunc_wrapper=True
        )
    finally:
        numba.config.CACHE_DIR = users_folder
    return cast("Callable[Arguments, Result]", kernel)


def handles_cache_faults(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let a function that calls kernels recover from a damaged cache, and explain a full one.

    The function must be safe to call again, and must read and write no files of its own.
    """

    @wraps(function)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                return function(*args, **kwargs)
            for index in (cache_folder() / "kernels").rglob("*.nbi"):
                index.unlink(missing_ok=True)
            return function(*args, **kwargs)
        except OSError as error:
            raise InputError(
                f"the cache {cache_folder()} cannot be used ({error.strerror}). Make room there, "
                "or set HEATCOST_CACHE to another folder"
            ) from None

    return guarded


@cache
def _kernel_folder() -> Path | None:
    """Name the folder by the hash of all sources, or return None if it cannot be written.

    Numba checks only a kernel's own file, though the kernel holds what it imports from others.
    """
    sources = [*sorted(Path(__file__).parent.rglob("*.py")), Path(year.__file__)]
    tools = [sys.version, numba.__version__, numba.config.BOUNDSCHECK]
    folder = cache_folder() / "kernels" / value_hash([[*map(file_hash, sources)], tools])[:DIGITS]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        os.utime(folder)
    except OSError:
        return None
    return folder


@cache
def _begin_compiling() -> None:
    """Say why this run is slow, and remove all but the versions that were used last."""
    later = "Later runs start at once"
    if not _kernel_folder():
        later = f"{cache_folder()} cannot be written: set HEATCOST_CACHE to keep the result"
    print(f"Compiling the simulation, which takes some 15 s. {later}.", file=sys.stderr)
    with contextlib.suppress(OSError):
        versions = (cache_folder() / "kernels").glob("[0-9a-f]" * DIGITS)
        for old in sorted(versions, key=os.path.getmtime)[:-KEPT_VERSIONS]:
            shutil.rmtree(old, ignore_errors=True)


class _CompileListener(event.Listener):  # type: ignore[misc]
    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("heatcost."):
            _begin_compiling()

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileListener())
