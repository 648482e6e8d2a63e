"""The user's cache folder, and the tables in it that are slow to make."""

import contextlib
import io
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from heatcost.files import value_hash, write_whole

Arrays = dict[str, NDArray[Any]]
# Threads that want one table would each make it, and write to one file.
_ONE_AT_A_TIME = threading.Lock()


def cache_folder() -> Path:
    """Locate the cache. It holds only what can be made again, and so may be deleted."""
    folder = os.environ.get("HEATCOST_CACHE") or user_cache_path("heatcost", appauthor=False)
    return Path(folder).absolute()


def cached_arrays(folder: str, origin: object, make: Callable[[], Arrays]) -> Arrays:
    """Load arrays from the cache, or make and store them. `origin` is all that they depend on."""
    path = cache_folder() / folder / f"{value_hash(origin)[:16]}.npz"
    with _ONE_AT_A_TIME:
        # A zip file carries a checksum, and its reader fails in many ways.
        with contextlib.suppress(Exception), np.load(io.BytesIO(path.read_bytes())) as stored:
            return dict(stored)
        arrays, content = make(), io.BytesIO()
        np.savez(content, allow_pickle=False, **arrays)
        with contextlib.suppress(OSError):
            write_whole(path, content.getvalue())
        return arrays
