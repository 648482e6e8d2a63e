"""What all jobs share: their arguments, their log, and how a refusal reaches the user."""

import argparse
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatcost.console import spell_missing_signs
from heatcost.files import read_json
from heatcost.messages import InputError, system_fault
from heatcost.stages.outcome import OUTCOME_SUFFIX, Outcome

log = logging.getLogger("heatcost")


@dataclass(frozen=True)
class Job:
    """The settings and files that a rule declares. The files go by their names."""

    settings: dict[str, Any]
    inputs: dict[str, Path]
    outputs: dict[str, Path]
    threads: int

    def earlier(self) -> Outcome:
        """The outcomes among the inputs, joined."""
        return Outcome.gather(self.inputs.values())

    def hand_on(self, outcome: Outcome) -> None:
        (path,) = (path for name, path in self.outputs.items() if name.endswith(OUTCOME_SUFFIX))
        outcome.save(path)


@contextmanager
def current_job() -> Iterator[Job]:
    """The job of this process. Notices go to terminal and log; bad input ends it in one line."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--stage", type=Path, required=True)
    parser.add_argument("--log", type=Path, required=True)
    parser.add_argument("--inputs", type=Path, nargs="*", required=True)
    parser.add_argument("--outputs", type=Path, nargs="*", required=True)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    log.setLevel(logging.INFO)
    spell_missing_signs()
    log.addHandler(logging.StreamHandler())
    logging.raiseExceptions = False  # A full disk is reported once, and not for each line of log.
    try:
        log.addHandler(logging.FileHandler(arguments.log, mode="w", encoding="utf-8"))
        job = Job(
            read_json(arguments.stage)["settings"],
            {path.name: path for path in arguments.inputs},
            {path.name: path for path in arguments.outputs},
            arguments.threads,
        )
        yield job
    except (InputError, OSError) as error:
        log.error("%s", _refusal(error))
        sys.exit(1)


@contextmanager
def refusing() -> Iterator[None]:
    """End the process with one line, if the Snakefile meets bad input or a full disk."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(_refusal(error))


def _refusal(error: InputError | OSError) -> str:
    return f"Error: {system_fault(error) if isinstance(error, OSError) else error}"
