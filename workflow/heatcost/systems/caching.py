"""Keeping tables that are slow to make."""

import contextlib
import io
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatcost.files import value_hash, write_whole
from heatcost.systems import compiling

Arrays = dict[str, NDArray[Any]]
# Threads that want one table would each make it, and write to one file.
_ONE_AT_A_TIME = threading.Lock()


def cached_arrays(folder: str, origin: object, make: Callable[[], Arrays]) -> Arrays:
    """From the cache, unless they are absent or damaged there. `origin` is all they depend on."""
    path = compiling.cache_folder() / folder / f"{value_hash(origin)[:16]}.npz"
    with _ONE_AT_A_TIME:
        # A zip file carries a checksum, and its reader fails in many ways.
        with contextlib.suppress(Exception), np.load(io.BytesIO(path.read_bytes())) as stored:
            return dict(stored)
        arrays, content = make(), io.BytesIO()
        np.savez(content, allow_pickle=False, **arrays)
        with contextlib.suppress(OSError):
            write_whole(path, content.getvalue())
        return arrays
