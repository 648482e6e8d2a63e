"""The arguments that `heatcost run` hands to Snakemake."""

import contextlib
import io
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence

from snakemake.cli import parse_args
from snakemake.exceptions import CliException, WorkflowError

from heatcost.messages import InputError, listing

# The default scheduler starts a solver at every step, which so few jobs do not need.
DEFAULTS = ("--cores", "all", "--rerun-incomplete", "--scheduler", "greedy")
REPEATABLE = ("--profile",)


def parse_options(arguments: Sequence[str]) -> tuple[ArgumentParser, Namespace]:
    """Parse the arguments with Snakemake's parser, and return that and the options."""
    messages = io.StringIO()
    try:
        with contextlib.redirect_stderr(messages):
            parser, options = parse_args([*DEFAULTS, *arguments])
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
        if action and action.nargs != 0 and (name := action.option_strings[0]) not in REPEATABLE:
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
