"""What all jobs share: their arguments, their log, and how a refusal reaches the user."""

import argparse
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from heatcost.files import read_json
from heatcost.messages import InputError
from heatcost.stages.outcome import OUTCOME_SUFFIX, Outcome
from heatcost.stages.telling import FAULT, NOTICE, REFUSAL, refusal, tell
from heatcost.workspace.receipts import write_receipt

log = logging.getLogger("heatcost")


@dataclass(frozen=True)
class Job:
    """The settings and files that a rule declares. The files go by their names."""

    settings: dict[str, Any]
    inputs: dict[str, Path]
    outputs: dict[str, Path]
    threads: int
    # Files that the rule cannot name beforehand. A run makes them again if they are lost.
    also_wrote: list[Path] = field(default_factory=list)

    def earlier(self) -> Outcome:
        """The outcomes among the inputs, joined."""
        return Outcome.gather(self.inputs.values())

    def hand_on(self, outcome: Outcome) -> None:
        (path,) = (path for name, path in self.outputs.items() if name.endswith(OUTCOME_SUFFIX))
        outcome.save(path)


class _Terminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage(), FAULT if record.levelno >= logging.ERROR else NOTICE)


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
    log.addHandler(_Terminal())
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
        write_receipt(arguments.stage, arguments.inputs, [*arguments.outputs, *job.also_wrote])
    except (InputError, OSError) as error:
        log.error("%s", refusal(error))
        sys.exit(1)


def refusals(log_folder: Path, since: float) -> str:
    """What the jobs since a time refused, to repeat below Snakemake's own long account."""
    logs = [path for path in sorted(log_folder.glob("*.log")) if path.stat().st_mtime >= since]
    texts = [path.read_text("utf-8", errors="replace") for path in logs]
    return "".join(dict.fromkeys(text[text.index(REFUSAL) :] for text in texts if REFUSAL in text))
