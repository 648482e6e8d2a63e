"""Lines for the user, marked so that `heatcost run` can tell them from Snakemake's own account."""

import os
import sys

from heatcost.console import spelt_for
from heatcost.messages import InputError, system_fault

BRIEF = "HEATCOST_BRIEF"  # Set while `heatcost run` reads the output.
NOTICE, FAULT = "\x1f", "\x01"
REFUSAL = "Error: "


def tell(text: str, mark: str = NOTICE) -> None:
    prefix = mark if os.environ.get(BRIEF) else ""
    text = spelt_for(sys.stderr, text)
    # In one piece, as jobs write side by side.
    sys.stderr.write("".join(f"{prefix}{line}\n" for line in text.splitlines()))
    sys.stderr.flush()


def refusal(error: InputError | OSError) -> str:
    return f"{REFUSAL}{system_fault(error) if isinstance(error, OSError) else error}"
