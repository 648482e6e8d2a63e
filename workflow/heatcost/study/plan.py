"""What each stage depends on, worked out before any job runs and with no heavy import.

Snakemake re-runs a job when a param changes. So each rule gets one plain param: the name of a file
that holds its settings and the hashes of its raw files and code, and is named by its own hash. A
job sees no other settings, so it cannot depend on one that is not declared here.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypedDict

from heatcost.bundle import PACKAGE, SCRIPTS
from heatcost.config.components import load_components
from heatcost.config.loading import load_config
from heatcost.config.schema import Component, Config
from heatcost.files import file_hash, read_json, value_hash, write_json
from heatcost.messages import InputError
from heatcost.quotes.folder import find_sources, visible_files
from heatcost.study import layout
from heatcost.study.fingerprints import code_hash

# The stages whose results stand in the tables.
COMPUTING_STAGES = ("load_catalogue", "read_quotes", "fit_quotes")


class Stage(TypedDict):
    settings: dict[str, Any]
    files: dict[str, str]
    code: str


@dataclass(frozen=True)
class Plan:
    """The validated config of the study in the working directory."""

    config: Config
    components: dict[str, Component]

    @classmethod
    def load(
        cls, config_files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None
    ) -> Self:
        """Other config files replace the study's own; they are not merged with it."""
        config = load_config([Path(file) for file in config_files] or [layout.CONFIG], overrides)
        return cls(config, load_components(layout.RAW_DATA, config))

    @property
    def table_inputs(self) -> dict[str, Stage]:
        return {name: self.stages[name] for name in COMPUTING_STAGES}

    def save_stages(self) -> dict[str, str]:
        """Write each stage for its job to read, and return the file's name by the rule's."""
        files = {}
        for name, stage in self.stages.items():
            path = layout.STAGE_PLANS / f"{name}-{value_hash(stage)[:16]}.json"
            if not path.exists():
                write_json(path, stage)
            files[name] = path.as_posix()
        return files

    def tables_are_current(self) -> bool:
        return layout.TABLE_INPUTS.exists() and read_json(layout.TABLE_INPUTS) == self.table_inputs

    @cached_property
    def stages(self) -> dict[str, Stage]:
        config = self.config
        sections = {
            name: section.model_dump(mode="json", exclude_unset=True)
            for name, section in config
            if hasattr(section, "model_dump")
        }
        components = self.components.items()
        sections |= {
            "size_units": {name: one.size_unit for name, one in components},
            "labels": {name: one.label or name.replace("_", " ") for name, one in components},
            "money_name": f"{config.money.currency} {config.money.price_year}",
            "level": config.fitting.level,
            "title": config.title,
            "drawing_code": code_hash(PACKAGE / "publishing" / "drawing.py"),
        }

        def stage(name: str, keys: str, files: Iterable[Path] = ()) -> tuple[str, Stage]:
            return name, _stage(name, {key: sections[key] for key in keys.split()}, files)

        money = [layout.RAW_DATA / config.money.price_index, layout.VAT_RATES]
        catalogue = sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES))
        sources, _ = find_sources(layout.QUOTES, config.quotes.files)
        sections["quote_folder"] = list(visible_files(layout.QUOTES))
        quotes = [source.path for source in sources]
        shown = "size_units labels money_name level"
        stages = dict(
            [
                stage("load_catalogue", "published money size_units", [*catalogue, *money]),
                stage("audit_catalogue", "", [layout.D14_STATEMENTS]),
                stage("read_quotes", "quotes money size_units quote_folder", [*quotes, *money]),
                stage("fit_quotes", "fitting"),
                stage("draw_figures", f"figures drawing_code {shown}", [layout.D14_FIGURES]),
                stage("write_report", f"title {shown}"),
            ]
        )
        # The tables record what they were made from, so that commands can tell if they are stale.
        sections["inputs"] = {name: stages[name] for name in COMPUTING_STAGES}
        return stages | dict([stage("write_tables", "level inputs")])


def _stage(name: str, settings: Mapping[str, Any], files: Iterable[Path] = ()) -> Stage:
    hashes = {}
    for path in files:
        try:
            hashes[path.as_posix()] = file_hash(path)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    stage = Stage(settings=dict(settings), files=hashes, code=code_hash(SCRIPTS / f"{name}.py"))
    # Sorted, so that moving a line in the config changes nothing.
    in_order: Stage = json.loads(json.dumps(stage, sort_keys=True))
    return in_order


def notice_lost_figures() -> None:
    """Snakemake knows the figures only by their index, so drop the index if one was deleted."""
    try:
        lost = any(
            not (layout.FIGURES / name).exists() for name in read_json(layout.FIGURE_INDEX)["files"]
        )
    except FileNotFoundError:
        return
    except ValueError:
        lost = True
    if lost:
        layout.FIGURE_INDEX.unlink()
