"""The user's cache folder, and the tables in it that are slow to make."""

import contextlib
import inspect
import io
import os
import threading
from collections.abc import Callable
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from heatcost.files import file_hash, value_hash, write_whole

Arrays = dict[str, Any]
Tabulator = Callable[..., Arrays]
# Threads that want one table would each make it, and write to one file.
_ONE_AT_A_TIME = threading.Lock()


def cache_folder() -> Path:
    """Locate the cache. It holds only what can be made again, and so may be deleted."""
    folder = os.environ.get("HEATCOST_CACHE") or user_cache_path("heatcost", appauthor=False)
    return Path(folder).absolute()


def cached_table(folder: str, library: str) -> Callable[[Tabulator], Tabulator]:
    """Keep the arrays that a function makes with a library, in memory and in a cache folder.

    They may depend only on the function's arguments, its own file and the library's version.
    """

    def decorate(make: Tabulator) -> Tabulator:
        @lru_cache(maxsize=64)
        def load_or_make(*arguments: object) -> Arrays:
            origin = [version(library), file_hash(Path(inspect.getfile(make))), arguments]
            path = cache_folder() / folder / f"{value_hash(origin)[:16]}.npz"
            with _ONE_AT_A_TIME:
                # A zip file carries a checksum, and its reader fails in many ways.
                with contextlib.suppress(Exception), np.load(io.BytesIO(path.read_bytes())) as kept:
                    return dict(kept)
                arrays, content = make(*arguments), io.BytesIO()
                np.savez(content, allow_pickle=False, **arrays)
                with contextlib.suppress(OSError):
                    write_whole(path, content.getvalue())
                return arrays

        return load_or_make

    return decorate
