"""Running Snakemake, with brief progress in place of its long account of each job."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from heatcost.cli.snakemake_options import refuse_repeats
from heatcost.files import write_whole
from heatcost.messages import system_fault
from heatcost.stages.summary import summary
from heatcost.stages.telling import BRIEF, FAULT, NOTICE, REFUSAL
from heatcost.workspace import layout
from heatcost.workspace.upgrading import upgrade_notice

# The default scheduler starts a solver at every step, which so few jobs do not need.
OPTIONS = ("--cores", "all", "--rerun-incomplete", "--scheduler", "greedy")
# These ask for Snakemake's own account, or move the study away from this folder.
SHOWN_IN_FULL = {
    *("-n", "--dry-run", "--dryrun", "--verbose", "-p", "--printshellcmds"),
    *("-d", "--directory"),
}
LONGEST_SILENCE_S = 10
INTERRUPTED = 130

TOTAL = re.compile(r"total +(\d+)")
STARTED = re.compile(r"(?:local)?rule (\w+):")
ENDED = re.compile(r"Finished jobid: \d+ \(Rule: (\w+)\)|Error in rule (\w+):")
SYSTEM_ERROR = re.compile(r"(?:OS|Permission)Error: \[Errno (\d+)\]")
TROUBLE = re.compile(r"Traceback|\w*(?:Error|Exception)\b|.*: error: ")


def run_study(arguments: Sequence[str], *, details: bool = False) -> int:
    refuse_repeats(arguments)
    if details or SHOWN_IN_FULL & {word.partition("=")[0] for word in arguments}:
        return subprocess.run(_command(arguments), check=False).returncode
    progress = Progress()
    code = follow(arguments, Path(), progress)
    if progress.started:
        with contextlib.suppress(OSError):  # The disk may be full.
            write_whole(layout.RUN_LOG, "\n".join([*progress.account, ""]).encode())
    if code:
        if progress.started:
            _show(f"\nThe run stopped, and the next one goes on from here. See {layout.RUN_LOG}")
        _show(progress.cause(code))
    elif not progress.started:
        idle = any(line.startswith("Nothing to be done") for line in progress.account)
        _show(
            summary("Nothing to do: the results are current")
            if idle
            else "\n".join(progress.account)
        )
    if notice := upgrade_notice(Path()):
        _show(notice)
    return code


@dataclass
class Progress:
    """Reads Snakemake's account line by line. Faults are held back, to stand last."""

    with_notices: bool = True
    account: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    running: dict[str, float] = field(default_factory=dict)
    started: int = 0
    total: int = 0
    last_shown: float = field(default_factory=time.monotonic)

    def read(self, line: str) -> None:
        text = line.lstrip(NOTICE + FAULT)
        self.account.append(text)
        if line.startswith(FAULT):
            self.faults.append(text)
        elif line.startswith(NOTICE):
            if self.with_notices:
                self._show(f"  {text}" if self.running else text)
        elif match := TOTAL.fullmatch(line):
            self.total = int(match[1]) - any(row.startswith("all ") for row in self.account)
        elif (match := STARTED.fullmatch(line)) and match[1] != "all":
            self.started += 1
            self.running[match[1]] = time.monotonic()
            self._show(f"[{self.started}/{max(self.total, self.started)}] {match[1]}")
        elif match := ENDED.fullmatch(line):
            self.running.pop(match[1] or match[2], None)

    def break_silence(self, now: float) -> None:
        if now - self.last_shown >= LONGEST_SILENCE_S and (running := dict(self.running)):
            times = (f"{rule} ({now - since:.0f} s)" for rule, since in running.items())
            self._show(f"  Still at work: {', '.join(times)}")

    def cause(self, code: int) -> str:
        """Why the run failed: in our words if we have any, else in Snakemake's."""
        if self.faults:
            return "\n".join(dict.fromkeys(self.faults))
        if code == INTERRUPTED:
            return "Interrupted"
        if match := SYSTEM_ERROR.search("\n".join(self.account)):
            return REFUSAL + system_fault(OSError(int(match[1]), os.strerror(int(match[1]))))
        first = next((at for at, line in enumerate(self.account) if TROUBLE.match(line)), None)
        return "\n".join(self.account[first:]) or f"{REFUSAL}Snakemake ended with status {code}"

    def _show(self, text: str) -> None:
        self.last_shown = time.monotonic()
        _show(text)


def follow(arguments: Sequence[str], study: Path, progress: Progress) -> int:
    """Run Snakemake in `study` to its end, and return its exit status."""
    process = subprocess.Popen(
        _command(arguments),
        cwd=study,
        env=os.environ | {BRIEF: "1", "PYTHONIOENCODING": "utf-8"},
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    )

    def read() -> None:
        assert process.stderr
        with process.stderr:
            for line in process.stderr:
                progress.read(line.rstrip("\n"))

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    usual = signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    try:
        while reader.is_alive():
            reader.join(1)
            progress.break_silence(time.monotonic())
    except KeyboardInterrupt:  # Snakemake has had it too, and clears up after its jobs.
        process.wait()
        return INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, usual)
    return process.wait()


def _command(arguments: Sequence[str]) -> list[str]:
    return [sys.executable, "-m", "snakemake", *OPTIONS, *arguments]


def _show(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
