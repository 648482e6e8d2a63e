"""Further processes that draw figures, because Matplotlib can use only one core."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from threading import Thread


@contextmanager
def drawing_pool(processes: int) -> Iterator[Executor | None]:
    """Give a pool of up to so many processes, of which one starts to load Matplotlib at once."""
    if not processes:
        yield None
        return
    # Every system can spawn, and a fork would not be safe beside Arrow's threads.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _prepare)
    try:
        pool.submit(os.getpid)
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The job ends its pool.
    Thread(target=_end_with_a_killed_job, daemon=True).start()
    import_module("heatcost.reporting.charts.drawing")


def _end_with_a_killed_job() -> None:
    if job := multiprocessing.parent_process():
        job.join()
        os._exit(1)
