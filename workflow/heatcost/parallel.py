"""Using all cores for work in NumPy and Arrow, which release Python's lock."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

FEWEST_ROWS = 50_000

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], rows: int
) -> list[Result]:
    """`function` of each item, in the items' order. Work on few `rows` needs no threads."""
    if rows < FEWEST_ROWS:
        return list(map(function, items))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        return list(pool.map(function, items))
