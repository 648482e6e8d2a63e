"""The parts that a study has only if its config asks for them, and what their jobs depend on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Need:
    """All that a rule's job depends on, besides its code and the outputs of other rules.

    Attributes
    ----------
    keys : the config sections and derived settings that it takes, with spaces between them.
    files : the raw files that it reads.
    own_settings : further plain values.
    feeds_tables : false for a job that only draws.
    script : the name of its script, if that is not the rule's.
    """

    rule: str
    keys: str
    files: Sequence[Path] = ()
    own_settings: Mapping[str, Any] = field(default_factory=dict)
    feeds_tables: bool = True
    script: str = ""
