"""`heatcost run`: Snakemake in this process, with brief progress in place of its long account."""

import contextlib
import gc
import logging
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from snakemake.cli import args_to_api
from snakemake.exceptions import print_exception
from snakemake.persistence import PersistenceBase

from heatcost.cli.progress import Progress, followed_by
from heatcost.cli.snakemake_options import parse_options
from heatcost.files import write_whole
from heatcost.stages.summary import summary
from heatcost.workspace import layout
from heatcost.workspace.upgrading import upgrade_notice

INTERRUPTED = 130


def run_study(arguments: Sequence[str], *, details: bool = False) -> int:
    """Run the study in the working directory, and return the exit status.

    Parameters
    ----------
    arguments : Targets and options for Snakemake.
    details : Whether to show Snakemake's own account in place of the brief progress.
    """
    parser, options = parse_options(arguments)
    if details or options.dryrun or options.verbose or options.printshellcmds or options.directory:
        return run_snakemake(parser, options)
    progress, status = Progress(), INTERRUPTED
    with followed_by(progress):
        status = run_snakemake(parser, options)
    if progress.jobs:
        with contextlib.suppress(OSError):  # The disk may be full.
            write_whole(layout.RUN_LOG, progress.account.getvalue().encode())
    lines = []
    if status and progress.jobs:
        lines.append(f"\nThe run stopped, and the next one goes on from here. See {layout.RUN_LOG}")
    if status or progress.refusals:
        lines.append(progress.cause())
    elif progress.is_idle:
        lines.append(summary("Nothing to do: the results are current"))
    elif not progress.jobs:  # As after --unlock or --report.
        print(progress.account.getvalue(), end="", file=sys.stderr)
        return status
    for line in filter(None, [*lines, upgrade_notice(Path())]):
        print(line, file=sys.stderr)
    return INTERRUPTED if progress.was_interrupted else status


def run_snakemake(parser: ArgumentParser, options: Namespace) -> int:
    """Do what the command `snakemake` does with these options, and return its exit status."""
    PersistenceBase._serialize_param = property(_param_serializer)
    logging.raiseExceptions = False  # A full disk is reported once, and not for each line of log.
    try:
        return 0 if args_to_api(options, parser) else 1
    except SystemExit as refusal:  # The Snakefile has refused the config.
        if isinstance(refusal.code, str):
            sys.stderr.write(f"{refusal.code}\n")
        return 1 if refusal.code else 0
    except Exception as error:
        print_exception(error)
        return 1
    finally:
        gc.freeze()  # This spares a last collection over everything that Snakemake loaded.


def _param_serializer(persistence: PersistenceBase) -> object:
    """Spare Snakemake 0.4 s for importing pandas, only to see whether a param is a DataFrame."""
    if "pandas" in sys.modules:
        return persistence._serialize_param_pandas
    return persistence._serialize_param_builtin
