"""From config files to a validated `Config`, with every fault named at once."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from heatcost.config.schema import FORMAT_VERSION, Config
from heatcost.config.yaml_file import read_yaml
from heatcost.messages import InputError, suggestion, valid_names, with_folder

Model = TypeVar("Model", bound=BaseModel)
Settings = dict[str, Any]
MOST_FILES = 200  # Files that include each other twice over would else multiply without bound.
MOST_OTHER_SECTIONS = 3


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
    content = read_yaml(path, str(path))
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


def read_model(model: type[Model], path: Path) -> Model:
    """A YAML file of raw data, which messages name with its folder."""
    file = with_folder(path)
    return validated(model, read_yaml(path, file), file)


def validated(model: type[Model], content: object, file: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        faults = [f"{file}: {fault_of(model, details)}" for details in error.errors()]
        raise InputError("\n".join(faults)) from None


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Sections merge key by key; any other value, such as a list, is replaced."""
    whole = dict(base)
    for key, value in changes.items():
        both_sections = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        whole[key] = merged(base[key], value) if both_sections else value
    return whole


def fault_of(model: type[BaseModel], details: ErrorDetails) -> str:
    steps = [step for step in details["loc"] if step != "[key]"]
    key = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)
    key = key.lstrip(".")
    if details["type"] == "extra_forbidden":
        return f"{key} is an unknown key{_nearest_key(model, steps)}"
    if details["type"] == "missing":
        return f"{key} is missing"
    if details["type"] == "value_error":
        return ": ".join(filter(None, [key, str(details["ctx"]["error"])]))
    if details["type"] in ("model_type", "dict_type"):
        return f"{key} should hold `key: value` lines, not {details['input']!r}"
    expected = details["msg"].removeprefix("Input ").removeprefix("String ")
    given = "nothing" if details["input"] is None else repr(details["input"])
    return f"{key} {expected}; it is {given}"


def _nearest_key(model: type[BaseModel], steps: list[int | str]) -> str:
    """A close key of the same section, the very key in another one, or else the valid keys."""
    *parents, word = map(str, steps)
    section = model
    for parent in parents:
        if parent in section.model_fields:
            section = next(_models_in(section.model_fields[parent].annotation), section)
    if near := suggestion(word, section.model_fields):
        return near
    if elsewhere := [".".join(path) for path in _all_keys(model) if path[-1] == word]:
        return f"; did you mean {' or '.join(map(repr, elsewhere[:MOST_OTHER_SECTIONS]))}?"
    return valid_names("keys here", section.model_fields)


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _all_keys(model: type[BaseModel]) -> Iterator[list[str]]:
    yield from ([name] for name in model.model_fields)
    for name, field in model.model_fields.items():
        for inner in _models_in(field.annotation):
            yield from ([name, *path] for path in _all_keys(inner))
