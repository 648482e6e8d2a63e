"""`heatcost run`: Snakemake in this process, with brief progress in place of its long account."""

import contextlib
import gc
import io
import logging
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from snakemake.cli import args_to_api, parse_args
from snakemake.exceptions import CliException, WorkflowError, print_exception

from heatcost.cli.progress import Progress, followed_by
from heatcost.files import write_whole
from heatcost.messages import InputError, listing
from heatcost.stages.summary import summary
from heatcost.workspace import layout
from heatcost.workspace.upgrading import upgrade_notice

INTERRUPTED = 130
# The default scheduler starts a solver at every step, which so few jobs do not need.
DEFAULT_OPTIONS = ("--cores", "all", "--rerun-incomplete", "--scheduler", "greedy")
REPEATABLE_OPTIONS = ("--profile",)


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
    elif progress.is_idle and (options.targets or options.until or options.omit_from):
        lines.append("Nothing to do for these targets. A plain `heatcost run` checks all results")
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


def parse_options(arguments: Sequence[str]) -> tuple[ArgumentParser, Namespace]:
    """Parse the arguments with Snakemake's parser, and return that and the options."""
    messages = io.StringIO()
    try:
        with contextlib.redirect_stderr(messages):
            parser, options = parse_args([*DEFAULT_OPTIONS, *arguments])
    except SystemExit:  # Its last line has the fault, after several pages of usage.
        sys.stderr.writelines(messages.getvalue().splitlines(keepends=True)[-1:])
        raise
    except (CliException, WorkflowError) as error:
        raise InputError(str(error)) from None
    _refuse_repeats(parser, arguments)
    if options.executor in (None, "local"):
        options.max_jobs_per_timespan = None  # Its timer would delay the end by up to a second.
    return parser, options


def _refuse_repeats(parser: ArgumentParser, arguments: Sequence[str]) -> None:
    """Refuse an option or a KEY=VALUE that is given twice, since Snakemake keeps only the last."""
    actions = parser._option_string_actions
    given: dict[str, list[str]] = {}
    values: list[str] = []
    for word in arguments:
        if not word.startswith("-"):
            values.append(word)
            continue
        name, _, value = word.partition("=")
        action = actions.get(name) or actions.get(word[:2])  # The second is for -c4.
        values = [value]
        if (
            action
            and action.nargs != 0
            and (name := action.option_strings[0]) not in REPEATABLE_OPTIONS
        ):
            if name in given:
                raise InputError(
                    f"{name} is given more than once, and Snakemake would use only the last. Give "
                    "it once, followed by all its values"
                )
            given[name] = values
    for name, values in given.items():
        keys = Counter(value.partition("=")[0] for value in values if "=" in value)
        if repeated := [key for key, count in keys.items() if count > 1]:
            raise InputError(f"{name} is given twice for {listing(repeated)}")
