"""Validating settings, with every fault named at once."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from heatcost.io.yaml_file import read_yaml
from heatcost.messages import InputError, suggestion, valid_names, with_folder

Model = TypeVar("Model", bound=BaseModel)
Settings = dict[str, Any]
MOST_OTHER_SECTIONS = 3


def read_model(model: type[Model], path: Path) -> Model:
    """Read a YAML file of raw data as a `model`. Messages name the file with its folder."""
    file = with_folder(path)
    return validated(model, read_yaml(path, file), file)


def validated(model: type[Model], content: object, file: str) -> Model:
    """Validate `content` as a `model`, or raise an `InputError` with a line for each fault."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        faults = [f"{file}: {fault_of(model, details)}" for details in error.errors()]
        raise InputError("\n".join(faults)) from None


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Merge settings key by key. Any value that is no section, such as a list, is replaced."""
    whole = dict(base)
    for key, value in changes.items():
        both_sections = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        whole[key] = merged(base[key], value) if both_sections else value
    return whole


def fault_of(model: type[BaseModel], details: ErrorDetails) -> str:
    """Describe one of pydantic's errors by its key, with a suggestion for an unknown key."""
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
    """Suggest a close key, or the same key in another section, or else list the valid keys."""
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
