"""The brief progress of a run, from Snakemake's log records and the notices of its jobs."""

import contextlib
import errno
import io
import logging
import os
import re
import sys
import textwrap
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO

from snakemake.common import NOTHING_TO_BE_DONE_MSG
from snakemake.exceptions import LockException
from snakemake.logging import ColorizingTextHandler, logger
from snakemake_interface_logger_plugins.common import LogEvent

from heatcost.cli.upgrading import RUN_AT_WORK
from heatcost.console import SPELL
from heatcost.messages import system_fault
from heatcost.provenance.manifest import lies_in
from heatcost.workspace import layout

LONGEST_SILENCE_S = 10
# These rules do no work of their own.
UNSHOWN = ("all", "start_records", "note_figure_settings")
STDERR = 2
REFUSAL = re.compile(r"^(?=Error: )", re.MULTILINE)
DAMAGE_ADVICE = (
    f"If a file in {layout.STAGES}/ or {layout.SNAKEMAKE}/ may be damaged, delete these two "
    "folders and type `heatcost run`"
)


@dataclass
class Progress:
    """Shows each job's start and its notices, and holds the faults back so that they stand last.

    Attributes
    ----------
    account : Snakemake's full account, with everything that the jobs wrote to standard error.
    jobs : Snakemake's log record of each job that has started.
    running : The rule and the starting time of each unfinished job, by its number.
    refusals, errors : The faults in heatcost's words, and those in Snakemake's.
    suspects_damage : Whether a damaged stage file or record of Snakemake's could explain a fault.
    """

    show_jobs: bool = True
    show_notices: bool = True
    terminal: TextIO = field(default_factory=lambda: sys.stderr)
    account: io.StringIO = field(default_factory=io.StringIO)
    jobs: list[Any] = field(default_factory=list)
    total: int = 0
    running: dict[int, tuple[str, float]] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    suspects_damage: bool = False
    is_idle: bool = False
    was_interrupted: bool = False
    last_shown_s: float = field(default_factory=time.monotonic)

    def read_record(self, record: Any) -> None:
        """Take note of one of Snakemake's log records."""
        self.is_idle |= record.msg == NOTHING_TO_BE_DONE_MSG
        self.was_interrupted |= isinstance(sys.exception(), KeyboardInterrupt)
        match getattr(record, "event", None):
            case LogEvent.RUN_INFO:
                self.total = record.stats["total"] - sum(
                    record.stats.get(one, 0) for one in UNSHOWN
                )
            case LogEvent.JOB_INFO if record.rule_name not in UNSHOWN:
                self.jobs.append(record)
                self.running[record.jobid] = record.rule_name, time.monotonic()
                count = len(self.jobs)
                self._show(f"[{count}/{max(self.total, count)}] {record.rule_name}")
            case LogEvent.JOB_FINISHED:
                self.running.pop(record.job_id, None)
            case LogEvent.JOB_ERROR:
                self.running.pop(record.jobid, None)
                for log in filter(Path.is_file, map(Path, record.log)):  # Of a job on a cluster.
                    self.refusals += REFUSAL.split(log.read_text("utf-8", errors="replace"))[1:]
                self.suspects_damage |= any(lies_in(name, [layout.STAGES]) for name in record.input)
            case LogEvent.ERROR:
                self.errors.append(record.msg)
                self.suspects_damage |= isinstance(sys.exception(), ValueError)
                self.refusals += _explained(sys.exception())

    def read_text(self, text: str) -> None:
        """Take what a job wrote to standard error in one piece. A refusal reaches to its end."""
        self.account.write(text)
        notices, *refusals = REFUSAL.split(text)
        self.refusals += refusals
        if notices and self.show_notices and not self.was_interrupted:
            is_notice = self.jobs and self.jobs[-1].rule_name != "write_manifest"
            self._show(textwrap.indent(notices.removesuffix("\n"), "  " if is_notice else ""))

    def break_silence(self, now_s: float) -> None:
        """Name the running jobs, if nothing was shown for a long time."""
        if now_s - self.last_shown_s >= LONGEST_SILENCE_S and (jobs := [*self.running.values()]):
            times = (f"{rule} ({now_s - started_s:.0f} s)" for rule, started_s in jobs)
            self._show(f"  Still at work: {', '.join(times)}")

    def cause(self) -> str:
        """Say why the run failed: in heatcost's words if there are any, else in Snakemake's."""
        if self.was_interrupted:
            return "Interrupted"
        advice = [DAMAGE_ADVICE] if self.suspects_damage else []
        faults = self.refusals or [*self.errors, *advice]
        return "\n".join(dict.fromkeys(fault.rstrip() for fault in faults))

    def _show(self, text: str) -> None:
        self.last_shown_s = time.monotonic()
        if self.show_jobs:
            self.terminal.write(f"{text}\n")
            self.terminal.flush()


@contextlib.contextmanager
def followed_by(progress: Progress) -> Iterator[None]:
    """Send Snakemake's log and this process's standard error, which jobs inherit, to `progress`."""

    def follow(record: logging.LogRecord) -> bool:
        # This is a filter, because Snakemake replaces the logger's handlers when it starts.
        for handler in logger.handlers:
            if isinstance(handler, ColorizingTextHandler):
                handler.setStream(progress.account)
        progress.read_record(record)
        return True

    def watch_silence() -> None:
        while not has_ended.wait(1):
            progress.break_silence(time.monotonic())

    has_ended = threading.Event()
    threading.Thread(target=watch_silence, daemon=True).start()
    logger.addFilter(follow)
    try:
        with _stderr_piped_to(progress):
            yield
    except KeyboardInterrupt:
        progress.was_interrupted = True
    finally:
        logger.removeFilter(follow)
        has_ended.set()


@contextlib.contextmanager
def _stderr_piped_to(progress: Progress) -> Iterator[None]:
    def read() -> None:
        pending = b""
        while piece := os.read(read_end, io.DEFAULT_BUFFER_SIZE):
            pending += piece
            if pending.endswith(b"\n"):
                progress.read_text(pending.decode(errors="replace"))
                pending = b""
        progress.read_text(pending.decode(errors="replace"))
        os.close(read_end)

    os.environ["PYTHONIOENCODING"] = "utf-8"
    read_end, write_end = os.pipe()
    reader = threading.Thread(target=read, daemon=True)
    with (
        os.fdopen(os.dup(STDERR), "w", encoding=sys.stderr.encoding, errors=SPELL) as terminal,
        os.fdopen(write_end, "w", encoding="utf-8", buffering=1) as pipe,
        contextlib.redirect_stderr(pipe),
    ):
        progress.terminal = terminal
        os.dup2(write_end, STDERR)
        reader.start()
        try:
            yield
        finally:
            os.dup2(terminal.fileno(), STDERR)
            pipe.close()
            reader.join()


def _explained(error: BaseException | None) -> list[str]:
    """Put a lock or a full disk in heatcost's words, also where it caused another error."""
    if isinstance(error, LockException):
        return [f"Error: {RUN_AT_WORK}"]
    if isinstance(error, FileNotFoundError) and "No usable temporary directory" in str(error):
        error = OSError(errno.ENOSPC, error.strerror)  # Python could write in none of them.
    if isinstance(error, OSError) and error.errno and not isinstance(error, FileNotFoundError):
        return [f"Error: {system_fault(error)}"]
    return _explained(error.__context__) if error else []
