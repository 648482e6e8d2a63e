"""The manifest: what the results were made from, and what they are. See docs/provenance.md.

The job that writes the manifest imports this module, so it imports no settings and no library.
"""

import os
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from heatcost.files import file_hash, read_json
from heatcost.workspace import layout

FORMAT_VERSION = 1
NO_OUTPUTS = (
    *(layout.LOGS, layout.STAGES, layout.RELEASES, layout.MANIFEST),
    *(layout.RESULTS / name for name in ("README.md", "benchmarks.csv")),
)
# Hidden files, lock files of open documents, and what systems and Python leave in folders.
STRAY_PREFIXES = (".", "~$", "Thumbs.db", "desktop.ini", "__pycache__")


@dataclass(frozen=True)
class Manifest:
    """The SHA-256 hashes of a study's results, and of everything that they were made from.

    Attributes
    ----------
    release : The release that the results were compared with, if any.
    inputs, outputs : The hash of each raw file, and of each result.
    config, code : The hash of each section of the config, and of each folder of heatcost.
    packages : The version of Python and of each library.
    own_code, own_inputs : The hash of each Snakefile and script of the user's own rules, and of
        each file that these rules read and that no rule makes.
    own_outputs : The files and folders that the user's own rules make. `outputs` has their hashes.
    unrecorded : Their further outputs, which lie outside the study or are made after the manifest.
    """

    format_version: int
    release: str
    inputs: dict[str, str]
    config: dict[str, str]
    code: dict[str, str]
    packages: dict[str, str]
    outputs: dict[str, str]
    own_code: dict[str, str] = field(default_factory=dict)
    own_inputs: dict[str, str] = field(default_factory=dict)
    own_outputs: list[str] = field(default_factory=list)
    unrecorded: list[str] = field(default_factory=list)

    @classmethod
    def read(cls) -> Self | None:
        """Read the manifest of the study in the working directory, unless it is lost or damaged."""
        try:
            return cls.from_record(read_json(layout.MANIFEST))
        except (OSError, ValueError):
            return None

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self | None:
        """Make a manifest of its JSON form, unless a key is missing or unknown."""
        try:
            return cls(**record)
        except TypeError:
            return None

    @property
    def own_output_hashes(self) -> dict[str, str]:
        """The part of `outputs` that the user's own rules made."""
        return {
            name: digest for name, digest in self.outputs.items() if lies_in(name, self.own_outputs)
        }


def hash_results(root: Path = Path()) -> dict[str, str]:
    """Hash every file in the `results/` of the study at `root`, but logs, stages and releases."""
    tops = (top.relative_to(root) for top in root.glob(f"{layout.RESULTS}/*"))
    hashes = hash_files([top for top in tops if top not in NO_OUTPUTS and _is_visible(top)], root)
    return {name: digest for name, digest in hashes.items() if not _is_compiled_paper(Path(name))}


def hash_files(names: Iterable[str | Path], root: Path = Path()) -> dict[str, str]:
    """Hash those of the named files that exist below `root`. A folder stands for its files."""
    hashes = {}
    for name in names:
        inner = (path.relative_to(root / name) for path in (root / name).rglob("*"))
        for path in [Path(name), *(name / path for path in inner if _is_visible(path))]:
            if (root / path).is_file():
                hashes[unicodedata.normalize("NFC", path.as_posix())] = file_hash(root / path)
    return dict(sorted(hashes.items()))


def lies_in(name: str | Path, places: Iterable[str | Path]) -> bool:
    """Tell whether a file is one of `places`, or lies in one of them."""
    return any(map(Path(name).is_relative_to, places))


def is_in_study(path: str) -> bool:
    """Tell whether a path, which may be absolute, leads into the working directory."""
    return Path(os.path.normpath(Path.cwd() / path)).is_relative_to(Path.cwd())


def name_in_study(path: str) -> str:
    """Name a rule's file from the working directory, or as the rule does if it lies elsewhere."""
    return Path(os.path.relpath(path) if is_in_study(path) else path).as_posix()


def _is_visible(path: Path) -> bool:
    return not any(part.startswith(STRAY_PREFIXES) for part in path.parts)


def _is_compiled_paper(path: Path) -> bool:
    return path.parent == layout.LATEX and path.match("paper.*") and path.suffix != ".tex"
