"""The components that a study can price, and the check that its config names no others."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import RootModel

from heatcost.io.setting_types import Name
from heatcost.io.settings import read_model
from heatcost.messages import InputError, suggestion
from heatcost.quotes.money_settings import Component
from heatcost.workspace.config import Config

COMPONENTS_FILE = "reference/components.yaml"
_Components = RootModel[dict[Name, Component]]


def load_components(raw_data: Path, config: Config) -> dict[str, Component]:
    """The reference list, with the components that the config adds."""
    components = read_model(_Components, raw_data / COMPONENTS_FILE).root | config.components
    faults = [
        f"{key}: '{name}' is not a known component{suggestion(name, components) or '.'} "
        "A new one goes under `components` in the config"
        for key, name in _named_components(config)
        if name is not None and name not in components
    ]
    if faults:
        raise InputError("\n".join(faults))
    return components


def _named_components(config: Config) -> Iterator[tuple[str, str | None]]:
    for section in ("fitting", "blending"):
        for number, rule in enumerate(getattr(config, section).rules, start=1):
            yield f"{section}.rules[{number}].component", rule.component
    for number, entry in enumerate(config.quotes.files, start=1):
        yield f"quotes.files[{number}].values.component", entry.values.component
        yield f"quotes.files[{number}].assume.component", entry.assume.component
