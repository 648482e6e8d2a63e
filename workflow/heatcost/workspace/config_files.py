"""From config files and their includes to a validated `Config`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from heatcost.io.settings import Settings, fault_of, merged
from heatcost.io.yaml_file import read_yaml
from heatcost.messages import InputError
from heatcost.workspace.config import FORMAT_VERSION, Config

MOST_FILES = 200  # Files that include each other twice over would else multiply without bound.


def load_config(paths: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Merge the files in order, each after those that it includes, and then the overrides."""
    files = ", ".join(map(str, paths))
    found = (content for path in paths for content in _with_includes(path, ()))
    contents = list(islice(found, MOST_FILES + 1))
    if len(contents) > MOST_FILES:
        raise InputError(f"{files}: its includes are over the limit of {MOST_FILES} files")
    settings: dict[str, Any] = {}
    for _, content in contents:
        settings = merged(settings, content)
    settings = merged(settings, overrides or {})
    check_format_version(settings.get("format_version"), files)
    try:
        return Config.model_validate(settings)
    except ValidationError as error:
        faults = [
            f"{_file_with(details['loc'], contents) or files}: {fault_of(Config, details)}"
            for details in error.errors()
        ]
        raise InputError("\n".join(faults)) from None


def _with_includes(path: Path, includers: tuple[Path, ...]) -> Iterator[tuple[Path, Settings]]:
    if path.resolve() in includers:
        raise InputError(f"{path}: it includes itself")
    if len(includers) >= MOST_FILES:
        raise InputError(f"{path}: its includes are over the limit of {MOST_FILES} files")
    content = read_yaml(path, str(path), typed_key="user")
    if not isinstance(content, dict):
        raise InputError(f"{path}: a config consists of `key: value` lines")
    names = content.pop("include", None) or []
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{path}: include should be a list of files, as in `[booster.yaml]`")
    for name in names:
        yield from _with_includes(path.parent / name, (*includers, path.resolve()))
    yield path, content


def _file_with(key: Sequence[int | str], contents: Sequence[tuple[Path, Settings]]) -> Path | None:
    """The last of the files that state most of a key."""

    def steps_stated(content: Any) -> int:
        for count, step in enumerate(key):
            if not isinstance(content, dict) or step not in content:
                return count
            content = content[step]
        return len(key)

    path, content = max(reversed(contents), key=lambda pair: steps_stated(pair[1]))
    return path if steps_stated(content) else None


def check_format_version(version: object, file: str) -> None:
    """Comes before all other checks, whose complaints about a newer format would mislead."""
    if str(version).isdecimal() and int(str(version)) > FORMAT_VERSION:
        raise InputError(
            f"{file}: format version {version} is from a newer heatcost; this one reads up to "
            f"version {FORMAT_VERSION}. Upgrade heatcost"
        )
