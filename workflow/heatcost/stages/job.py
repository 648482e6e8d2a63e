"""What all jobs share: their settings and tables, their log, and how they refuse bad input."""

import argparse
import json
import logging
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatcost.console import spell_missing_signs
from heatcost.io.result_table import Tables
from heatcost.messages import InputError, system_fault
from heatcost.workspace.settings import Settings

log = logging.getLogger("heatcost")


@dataclass(frozen=True)
class Job:
    """What a rule declares: the values of its settings by name, its input tables and outputs."""

    settings: dict[str, Any]
    tables: Tables
    outputs: list[Path]
    threads: int

    def save(self, tables: Tables) -> None:
        """Hand the tables on, in the outputs that have their names."""
        tables.save(path for path in self.outputs if path.suffix == ".parquet")


def config_options(files: Sequence[Path], overrides: Mapping[str, Any]) -> list[str]:
    """Give the options by which a job finds the same config as Snakemake did."""
    of_files = ["--config-files", *map(str, files)] if files else []
    return [*of_files, *(["--overrides", json.dumps(overrides)] if overrides else [])]


@contextmanager
def current_job() -> Iterator[Job]:
    """Give the job of this process. Its notices and its refusal go to the terminal and its log."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--config-files", type=Path, nargs="*", default=[])
    parser.add_argument("--overrides", type=json.loads, default={})
    parser.add_argument("--settings", nargs="*", required=True)
    parser.add_argument("--tables", type=Path, nargs="*", default=[])
    parser.add_argument("--outputs", type=Path, nargs="*", required=True)
    parser.add_argument("--log", type=Path, required=True)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    log.setLevel(logging.INFO)
    spell_missing_signs()
    log.addHandler(logging.StreamHandler())
    logging.raiseExceptions = False  # A full disk is reported once, and not for each line of log.
    try:
        log.addHandler(logging.FileHandler(arguments.log, mode="w", encoding="utf-8"))
        study = Settings.load(arguments.config_files, arguments.overrides)
        settings = _named_settings(study, arguments.settings)
        yield Job(
            settings, Tables.stored_in(arguments.tables), arguments.outputs, arguments.threads
        )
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


def _named_settings(study: Settings, hashes: list[str]) -> dict[str, Any]:
    """Snakemake records the hashes that it saw at its start, so the job must use those values."""
    names = [one.rpartition("=")[0] for one in hashes]
    if study.hashes(*names) != hashes:
        raise InputError("the config, a raw file or the code changed during the run; run it again")
    return {name.partition(".")[0]: study.value(name) for name in names}


def _refusal(error: InputError | OSError) -> str:
    return f"Error: {system_fault(error) if isinstance(error, OSError) else error}"
