"""Starts a rule's script with less of Python's overhead: `python -m … RULE ARGUMENTS`.

Most of a short job goes on loading its libraries, and on taking them apart again at its end.
"""

import gc
import logging
import os
import runpy
import sys

from heatcost.bundle import script_of

# At Python's default of 700, collections over the libraries' objects take a third of a drawing.
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000

gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)

# A process that the job starts imports this module too, and not the script.
if __name__ == "__main__":
    # pandera imports this tool for tests wherever it is installed, though no job uses it.
    sys.modules["hypothesis"] = None  # type: ignore[assignment]
    sys.argv = sys.argv[1:]
    runpy.run_path(str(script_of(sys.argv[0])))
    # The job has succeeded and closed its files. One that fails ends in the usual way.
    logging.shutdown()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
