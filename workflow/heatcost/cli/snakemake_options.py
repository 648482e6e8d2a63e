"""The arguments that `heatcost run` hands to Snakemake, which keeps only an option's last value."""

from collections import Counter
from collections.abc import Sequence

from heatcost.messages import InputError, listing

# The other names of its options that take a value. Importing its parser would cost a second.
ALIASES = {
    **{"-s": "--snakefile", "-c": "--cores", "-j": "--jobs", "-C": "--config", "-d": "--directory"},
    **{"-e": "--executor", "-R": "--forcerun", "-P": "--prioritize", "-U": "--until"},
    **{"-O": "--omit-from", "-q": "--quiet", "-w": "--latency-wait", "-T": "--retries"},
    **{"--configfiles": "--configfile", "--res": "--resources"},
}
REPEATABLE = ("--profile",)


def refuse_repeats(arguments: Sequence[str]) -> None:
    """Refuse an option with a value, or a KEY=VALUE after one, that is given twice."""
    seen = set()
    for name, values in _options(arguments):
        if not values or name in REPEATABLE:
            continue
        if name in seen:
            raise InputError(
                f"{name} is given more than once, and Snakemake would use only the last. Give it "
                "once, followed by all its values"
            )
        seen.add(name)
        keys = Counter(value.partition("=")[0] for value in values if "=" in value)
        if repeated := [key for key, count in keys.items() if count > 1]:
            raise InputError(f"{name} is given twice for {listing(repeated)}")


def _options(arguments: Sequence[str]) -> list[tuple[str, list[str]]]:
    """Each option by its long name, with the words that follow it."""
    options: list[tuple[str, list[str]]] = []
    for word in arguments:
        if word.startswith("-"):
            name, _, value = word.partition("=")
            if word[:2] in ALIASES:  # As in -c4.
                name, value = word[:2], word[2:]
            options.append((ALIASES.get(name, name), [value] if value else []))
        elif options:
            options[-1][1].append(word)
    return options
