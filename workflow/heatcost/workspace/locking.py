"""One run at a time in a study."""

import sys
from typing import BinaryIO

from heatcost.messages import InputError
from heatcost.workspace import layout


def lock_study() -> BinaryIO | None:
    """Holds until the file is closed or the process ends, however it ends: it is never stale.

    None where the system has no such locks. Snakemake's own lock then stands alone.
    """
    if sys.platform == "win32":
        return None
    import fcntl

    layout.RUN_LOCK.parent.mkdir(parents=True, exist_ok=True)
    lock = layout.RUN_LOCK.open("ab")
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        lock.close()
        if isinstance(error, BlockingIOError):
            raise InputError("another run is at work in this study; wait until it ends") from None
        return None
    return lock
