"""What each stage depends on, worked out before any job runs and with no heavy import.

Snakemake re-runs a job when a param changes. So each rule gets one plain param: the name of a file
that holds its settings and the hashes of its raw files and code, and is named by its own hash. A
job sees no other settings, so it cannot depend on one that is not declared here.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypedDict

from heatcost.bundle import PACKAGE, SCRIPTS
from heatcost.economics.pricing.priced_scenario import PricedScenario, load_all_priced
from heatcost.files import file_hash, read_json, value_hash, write_json
from heatcost.io.setting_types import Section
from heatcost.messages import InputError
from heatcost.provenance.releases import all_releases
from heatcost.quotes.folder import find_sources, visible_files
from heatcost.quotes.money_settings import Component
from heatcost.systems.scenarios import Scenario, load_scenarios
from heatcost.workspace import layout
from heatcost.workspace.components import COMPONENTS_FILE, load_components
from heatcost.workspace.config import PRESENTATION, Config
from heatcost.workspace.config_files import load_config
from heatcost.workspace.fingerprints import code_hash
from heatcost.workspace.parts import (
    Need,
    booster,
    monitoring,
    pricing,
    publishing,
    simulation,
    sweeps,
    trihp,
    variations,
)
from heatcost.workspace.parts.money import money_files
from heatcost.workspace.parts.sweeps import CheckedSweep, load_sweeps


class Stage(TypedDict):
    settings: dict[str, Any]
    files: dict[str, str]
    code: str


@dataclass(frozen=True)
class Plan:
    """The validated config of the study in the working directory."""

    config: Config
    components: dict[str, Component]
    scenarios: dict[str, Scenario]

    @classmethod
    def load(
        cls, config_files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None
    ) -> Self:
        """Other config files replace the study's own; they are not merged with it."""
        config = load_config([Path(file) for file in config_files] or [layout.CONFIG], overrides)
        return cls(config, load_components(layout.RAW_DATA, config), load_scenarios(config))

    @cached_property
    def priced(self) -> list[PricedScenario]:
        return load_all_priced(self.config, self.config.pricing, self.scenarios)

    @cached_property
    def sweeps(self) -> list[CheckedSweep]:
        return load_sweeps(self.config)

    def settings_of(self, keys: str) -> dict[str, Any]:
        """What a job would get that needs these, with spaces between them."""
        return {key: self._settings[key] for key in keys.split()}

    def save_stages(self) -> dict[str, str]:
        """Write each stage for its job to read, and return the file's name by the rule's."""
        files = {}
        for name, stage in self.stages.items():
            path = layout.STAGE_PLANS / f"{name}-{value_hash(stage)[:16]}.json"
            if not _holds(path, stage):
                write_json(path, stage)
            files[name] = path.as_posix()
        return files

    def tables_are_current(self) -> bool:
        return _holds(layout.TABLE_INPUTS, self.inputs)

    @cached_property
    def stages(self) -> dict[str, Stage]:
        latest = next(reversed(all_releases()), None)
        frozen = sorted(latest.folder.glob("[!.~]*.*")) if latest else []
        settings = self._settings | {"inputs": self.inputs, "release": latest and latest.name}
        settings |= publishing.settings(self.config)
        shown, drawn = "size_units labels money_name", "figures drawing_code disclosure"
        needs = [
            *(need for need in self._needs_of_parts if not need.feeds_tables),
            Need("write_tables", "level inputs"),
            Need("compare_release", f"release inputs {drawn} {shown}", frozen),
            Need("draw_cost_figures", f"level {drawn} {shown}", [layout.D14_FIGURES]),
            Need("draw_project_figures", f"projects category_order money_name {drawn}"),
            Need(
                "write_report",
                "title level labels money_name category_order disclosure stated_sizes "
                "shown_settings private_settings",
            ),
        ]
        return self._computing_stages | {need.rule: _stage(need, settings) for need in needs}

    @cached_property
    def _computing_stages(self) -> dict[str, Stage]:
        config = self.config
        money = money_files(config.money)
        catalogue = [*sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES)), layout.PIEPER_TABLE]
        statements = [layout.D14_STATEMENTS, layout.PIEPER_STATEMENTS, layout.PIEPER_TABLE]
        quotes = [one.path for one in find_sources(layout.QUOTES, config.quotes.files)[0]]
        projects = [one.path for one in find_sources(layout.PROJECTS, config.projects.files)[0]]
        needs = [
            Need("load_catalogue", "published money size_units", catalogue + money),
            Need("audit_catalogue", "", statements),
            Need("read_quotes", "quotes money size_units quote_folder", quotes + money),
            Need("fit_quotes", "fitting blending"),
            Need(
                "allocate_projects",
                "projects category_order money thresholds project_folder",
                projects + money,
            ),
            *(need for need in self._needs_of_parts if need.feeds_tables),
        ]
        return {need.rule: _stage(need, self._settings) for need in needs}

    @cached_property
    def _needs_of_parts(self) -> list[Need]:
        needs = [need for part in (monitoring, booster) for need in part.needs(self.config)]
        needs += variations.needs(self.config, self.scenarios)
        needs += trihp.needs(self.scenarios)
        needs += simulation.needs(self.scenarios)
        needs += sweeps.needs(self.sweeps)
        return [*needs, *pricing.needs(self.config, self.priced, self.sweeps)]

    @cached_property
    def _settings(self) -> dict[str, Any]:
        """The config's sections, and what is derived from them, for the stages to choose from."""
        config, components = self.config, self.components.items()
        sections = {
            name: section.model_dump(mode="json", exclude_unset=True)
            for name, section in config
            if isinstance(section, Section)
        }
        return sections | {
            "size_units": {name: one.size_unit for name, one in components},
            "labels": {name: one.label or name.replace("_", " ") for name, one in components},
            "money_name": f"{config.money.currency} {config.money.price_year}",
            # The level applies when intervals are shown, so no fit depends on it.
            "fitting": config.fitting.model_dump(
                mode="json", exclude_unset=True, exclude={"level"}
            ),
            "level": config.fitting.level,
            "thresholds": config.fitting.diagnostics.model_dump(),
            # Hashes ignore the order of keys, which here is the order in tables and figures.
            "category_order": list(config.projects.categories),
            "title": config.title,
            "drawing_code": code_hash(PACKAGE / "reporting" / "charts" / "gallery.py"),
            "quote_folder": list(visible_files(layout.QUOTES)),
            "project_folder": list(visible_files(layout.PROJECTS)),
        }

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """All that the result tables are made from. A release stores this, so its form is fixed."""
        stages = self._computing_stages
        settings = self.config.model_dump(mode="json", exclude_unset=True, exclude=PRESENTATION)
        files = {name: digest for one in stages.values() for name, digest in one["files"].items()}
        components = layout.RAW_DATA / COMPONENTS_FILE
        return {
            "settings": settings,
            "files": dict(sorted((files | {components.as_posix(): file_hash(components)}).items())),
            "code": value_hash([one["code"] for one in stages.values()]),
        }


def study_root() -> Path:
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "Snakefile").exists() and (folder / layout.CONFIG).exists():
            return folder
    raise InputError("this folder is in no study; make one with `heatcost init DIR`")


def _holds(path: Path, value: object) -> bool:
    try:
        return value_hash(read_json(path)) == value_hash(value)
    except (OSError, ValueError):
        return False


def _stage(need: Need, settings: Mapping[str, Any]) -> Stage:
    hashes = {}
    for path in need.files:
        if path.is_absolute() or ".." in path.parts:
            raise InputError(f"{path}: a study reads only files within {layout.RAW_DATA}/")
        try:
            hashes[unicodedata.normalize("NFC", path.as_posix())] = file_hash(path)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    own = {key: settings[key] for key in need.keys.split()} | dict(need.own_settings)
    script = SCRIPTS / f"{need.script or need.rule}.py"
    return Stage(settings=own, files=hashes, code=code_hash(script))
