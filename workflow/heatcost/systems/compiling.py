"""Compiling kernels with numba, once, into a cache outside the installed package."""

import contextlib
import os
import pickle
import shutil
import sys
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from heatcost.files import file_hash, value_hash, write_whole

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

KEPT_VERSIONS = 10
DIGITS = 16
# One for each kernel that is being compiled. The first, which calls the others, holds the lock.
_turns: list[contextlib.ExitStack] = []


def cache_folder() -> Path:
    """Holds only what can be made again: compiled kernels and tables of refrigerants."""
    return Path(os.environ.get("HEATCOST_CACHE") or user_cache_path("heatcost", appauthor=False))


def compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A kernel: it allocates nothing and releases Python's lock, so threads use all cores.

    Division by zero gives infinity, as in NumPy, for the caller's checks to find.
    """
    # Without numba's runtime, no array's references are counted, which halves a step's time.
    kernel = numba.njit(function, nogil=True, error_model="numpy", _nrt=False)
    if not numba.config.DISABLE_JIT:
        kernel._cache = _KernelCache(f"{function.__module__}.{function.__qualname__}")
    return cast("Callable[Arguments, Result]", kernel)


class _KernelCache(NullCache):  # type: ignore[misc]
    """Numba's own cache fails on a damaged file or a full disk, and has no checksum."""

    def __init__(self, name: str) -> None:
        self.name = name

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        if found := self._load(signature, context):
            return found
        turn = _wait_for_turn()
        if found := self._load(signature, context):
            turn.close()
            return found
        _turns.append(turn)
        _begin_compiling()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:
            content = zlib.compress(dumps(result._reduce()), level=1)
            with contextlib.suppress(OSError):
                write_whole(self._path(signature, result.codegen), content)
        _turns.pop().close()

    def _load(self, signature: Any, context: Any) -> Any:
        with contextlib.suppress(Exception):
            content = zlib.decompress(self._path(signature, context.codegen()).read_bytes())
            return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def _path(self, signature: Any, codegen: Any) -> Path:
        variant = value_hash([str(signature), codegen.magic_tuple()])[:DIGITS]
        return _kernel_folder() / f"{self.name}-{variant}"


def _wait_for_turn() -> contextlib.ExitStack:
    """Of jobs that start together, one compiles and the others load its result.

    Where the cache cannot be locked, each compiles for itself.
    """
    turn = contextlib.ExitStack()
    if not _turns and sys.platform != "win32":
        import fcntl

        with contextlib.suppress(OSError):
            lock = turn.enter_context((_kernel_folder() / ".lock").open("ab"))
            fcntl.flock(lock, fcntl.LOCK_EX)
    return turn


@cache
def _kernel_folder() -> Path:
    """A kernel holds what it calls and the constants that it imports, so any change renews all."""
    sources = sorted(
        [
            *Path(__file__).parent.rglob("*.py"),
            *(Path(__file__).parents[1] / "io" / "weather").glob("*.py"),
        ]
    )
    hashes = [file_hash(path) for path in [Path(__file__), *sources]]
    tools = [sys.version, numba.__version__, numba.config.BOUNDSCHECK]
    folder = cache_folder() / "kernels" / value_hash([hashes, tools])[:DIGITS]
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)
    return folder


@cache
def _begin_compiling() -> None:
    """Say why this run is slow, and remove all but the versions that were used last."""
    folder = _kernel_folder()
    later = "Later runs start at once"
    if not os.access(folder, os.W_OK):
        later = f"{cache_folder()} cannot be written: set HEATCOST_CACHE to keep the result"
    print(f"Compiling the simulation, which takes some 15 s. {later}.", file=sys.stderr)
    with contextlib.suppress(OSError):
        versions = sorted(folder.parent.glob("[0-9a-f]" * DIGITS), key=os.path.getmtime)
        for old in versions[:-KEPT_VERSIONS]:
            shutil.rmtree(old, ignore_errors=True)
