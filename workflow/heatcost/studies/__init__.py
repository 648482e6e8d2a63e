"""The published studies that heatcost reproduces, each in a folder of its own."""

from pathlib import Path
from typing import TYPE_CHECKING

from heatcost.io.setting_types import Section
from heatcost.workspace import layout

if TYPE_CHECKING:
    from heatcost.workspace.config import Config


class PaperFiles(Section):
    """A section of the config that switches a paper on, and names its files in `raw_data/`."""

    @property
    def paths(self) -> list[Path]:
        return [layout.RAW_DATA / name for _, name in self]

    @classmethod
    def is_included(cls, config: "Config", key: str) -> bool:
        # Format 1 had no such sections, and every study with a paper's files showed it.
        in_format_1 = config.format_version == 1 and all(map(Path.exists, cls().paths))
        return bool(getattr(config, key) or in_format_1)
