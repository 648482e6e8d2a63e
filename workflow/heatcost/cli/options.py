"""The options that several commands share, and the check of every command's options."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from typer import Option
from typer.core import TyperGroup, TyperOption

from heatcost.messages import InputError, suggestion, valid_names

Csv = Annotated[bool, Option("--csv", help="Print plain CSV.")]
Sheet = Annotated[str | None, Option(help="The sheet, where several fit.")]
Decimal = Annotated[
    str | None, Option(metavar=".|,", help="The decimal mark, where it is ambiguous.")
]
TABLE_HELP = "A CSV, TSV, xlsx, xls or ods file."


def decimal_mark(option: str | None) -> Literal[".", ","] | None:
    """Check the value of `--decimal`."""
    if option not in (None, ".", ","):
        raise InputError(f"--decimal is . or , and not '{option}'")
    return None if option is None else "." if option == "." else ","


class StrictGroup(TyperGroup):
    """Refuses a repeated or unknown option before a command reads it, and suggests close names.

    Typer's contexts come from Click or from its own copy of it, so they are typed as Any.
    """

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands:
            hint = suggestion(args[0], self.commands) or valid_names("commands", self.commands)
            ctx.fail(f"No such command '{args[0]}'{hint}")
        name, command, arguments = super().resolve_command(ctx, args)
        assert command
        context = command.context_class(command, ctx, name, **command.context_settings)
        _check_options(context, arguments)
        return name, command, arguments


def _check_options(context: Any, arguments: Sequence[str]) -> None:
    hands_on_unknown, context.ignore_unknown_options = context.ignore_unknown_options, True
    _, others, given = context.command.make_parser(context).parse_args(list(arguments))
    for option, count in Counter(given).items():
        is_single = isinstance(option, TyperOption) and not (option.multiple or option.is_flag)
        if is_single and count > 1:
            context.fail(f"{option.opts[0]} takes one value, and is given {count} times.")

    unknown = [word.partition("=")[0] for word in others if word.startswith("--")]
    if unknown and not hands_on_unknown and "--" not in arguments:
        names = [name for one in context.command.get_params(context) for name in one.opts]
        known = [name for name in names if name.startswith("--")]
        hint = suggestion(unknown[0], known) or valid_names("options", known)
        context.fail(f"No such option: {unknown[0]}{hint}")
