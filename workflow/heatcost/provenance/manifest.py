"""The manifest: what the results were made from, and what they are. See docs/provenance.md."""

import contextlib
import platform
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from heatcost import __version__
from heatcost.bundle import PACKAGE, SCRIPTS
from heatcost.files import file_hash, read_json, value_hash, write_json
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import LIBRARIES

if TYPE_CHECKING:
    from heatcost.workspace.plan import Plan

FORMAT_VERSION = 1
FURTHER_PACKAGES = ("fonttools", "llvmlite", "pillow", "pydantic", "PyYAML", "snakemake", "xlrd")
NO_OUTPUTS = (
    *(layout.LOGS, layout.STAGES, layout.RELEASES, layout.MANIFEST),
    *(layout.RESULTS / name for name in ("README.md", "benchmarks.csv")),
)
# Hidden files, lock files of open documents, and what systems and Python leave in folders.
STRAY_PREFIXES = (".", "~$", "Thumbs.db", "desktop.ini", "__pycache__")


@dataclass(frozen=True)
class Manifest:
    """Hashes by file (`inputs`, `outputs`), by section (`config`) and by folder (`code`).

    `packages` holds versions. `release` names the one that the results were compared with.
    """

    format_version: int
    release: str
    inputs: dict[str, str]
    config: dict[str, str]
    code: dict[str, str]
    packages: dict[str, str]
    outputs: dict[str, str]

    @classmethod
    def new(cls, plan: "Plan") -> Self:
        """Of the files and the installation as they are now."""
        release = plan.stages["compare_release"]["settings"]["release"] or ""
        made_from = _inputs(plan), _config(plan), _code(), _packages()
        return cls(FORMAT_VERSION, release, *made_from, output_hashes(Path()))

    @classmethod
    def kept_or_new(cls, plan: "Plan") -> Self:
        """The stored one while it is true, for it names the packages that made the results."""
        kept, new = cls.stored(), cls.new(plan)
        same = ("release", "inputs", "config", "outputs")
        return kept if kept and all(vars(kept)[key] == vars(new)[key] for key in same) else new

    @classmethod
    def for_release(cls, plan: "Plan") -> Self:
        """If no whole run was made of these inputs, the figures may be older, and are left out."""
        kept, new = cls.stored(), cls.new(plan)
        if kept and (kept.inputs, kept.config) == (new.inputs, new.config):
            tables = [name for name in new.outputs if Path(name).parent == layout.TABLES]
            if all(kept.outputs.get(name) == new.outputs[name] for name in tables):
                return kept
        return replace(new, outputs={})

    @classmethod
    def stored(cls, root: Path = Path()) -> Self | None:
        try:
            return cls.parsed(read_json(root / layout.MANIFEST))
        except (OSError, ValueError):
            return None

    @classmethod
    def parsed(cls, record: Mapping[str, Any]) -> Self | None:
        try:
            hashes = (dict(record[field.name]) for field in fields(cls)[2:])
            return cls(int(record["format_version"]), str(record["release"]), *hashes)
        except (KeyError, TypeError, ValueError):
            return None

    def save(self) -> None:
        if self != self.stored():
            write_json(layout.MANIFEST, vars(self))


def output_hashes(root: Path) -> dict[str, str]:
    """Of every file in results/ that is a result, whichever job made it."""
    tops = [
        top for top in root.glob(f"{layout.RESULTS}/*") if top.relative_to(root) not in NO_OUTPUTS
    ]
    paths = {path for top in tops for path in [top, *top.rglob("*")]}
    compiled = {path for path in (root / layout.LATEX).glob("paper.*") if path.suffix != ".tex"}
    return _hashes(list(paths - compiled), root)


def _hashes(paths: list[Path], root: Path) -> dict[str, str]:
    hashes = {}
    for path in paths:
        name = path.relative_to(root)
        if path.is_file() and not any(part.startswith(STRAY_PREFIXES) for part in name.parts):
            hashes[unicodedata.normalize("NFC", name.as_posix())] = file_hash(path)
    return dict(sorted(hashes.items()))


def _inputs(plan: "Plan") -> dict[str, str]:
    files = dict(plan.inputs["files"])
    for stage in plan.stages.values():
        files |= stage["files"]
    raw = (name for name in sorted(files) if not Path(name).is_relative_to(layout.RESULTS))
    return {name: files[name] for name in raw}


def _config(plan: "Plan") -> dict[str, str]:
    sections = plan.config.model_dump(mode="json", exclude_unset=True)
    return {name: value_hash(sections[name]) for name in sorted(sections)}


def _code() -> dict[str, str]:
    folders = [path for path in PACKAGE.iterdir() if (path / "__init__.py").exists()]
    folders += [SCRIPTS, SCRIPTS.with_name("rules")]
    hashes = {one.name: value_hash(_hashes(list(one.rglob("*")), one)) for one in sorted(folders)}
    hashes[PACKAGE.name] = value_hash(_hashes(list(PACKAGE.glob("*.py")), PACKAGE))
    return dict(sorted(hashes.items()))


def _packages() -> dict[str, str]:
    versions = {"python": platform.python_version(), "heatcost": __version__}
    for name in sorted({*LIBRARIES.values(), *FURTHER_PACKAGES}, key=str.lower):
        with contextlib.suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions
