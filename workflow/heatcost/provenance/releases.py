"""Releases: result tables frozen with the settings and the hashes of the inputs behind them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatcost.files import hash_if_readable, read_json
from heatcost.messages import InputError, listing
from heatcost.workspace import layout
from heatcost.workspace.config import check_format_version

RELEASE_FILE = "release.json"
OWN_OUTPUTS_FOLDER = "own_outputs"


@dataclass(frozen=True)
class Release:
    """The record of a release, whose files lie in `folder`.

    Attributes
    ----------
    sequence : The place among the study's releases, from 1.
    tables : The hash of each result table, by its file name.
    own_outputs : The hash of each output of the user's own rules, by its path in the study.
    inputs : The settings, and the hashes of raw files and code, that the tables were made from.
    manifest : The manifest of the results. The first releases have none.
    """

    folder: Path
    sequence: int
    tables: dict[str, str]
    own_outputs: dict[str, str]
    inputs: dict[str, Any]
    manifest: dict[str, Any]

    @property
    def name(self) -> str:
        return self.folder.name

    def check_whole(self) -> None:
        """Refuse the release if one of its files is lost or was changed."""
        own = {f"{OWN_OUTPUTS_FOLDER}/{name}": digest for name, digest in self.own_outputs.items()}
        hashes = self.tables | own
        damaged = [name for name in hashes if hash_if_readable(self.folder / name) != hashes[name]]
        if damaged:
            raise InputError(
                f"{self.folder}: {listing(damaged)} changed since the release was made. Restore "
                f"it from version control, or move the release out of {layout.RELEASES}"
            )


def open_release(folder: Path) -> Release:
    """Read the record of the release in `folder`, and refuse one that is damaged or too new."""
    path = folder / RELEASE_FILE
    try:
        record = read_json(path)
        check_format_version(record["format_version"], str(path))
        kinds = {"settings": dict, "files": dict, "code": str}
        inputs = {key: kind(record["inputs"][key]) for key, kind in kinds.items()}
        tables = {Path(name).name: digest for name, digest in dict(record["tables"]).items()}
        own_outputs, manifest = (dict(record.get(key, {})) for key in ("own_outputs", "manifest"))
        return Release(folder, int(record["sequence"]), tables, own_outputs, inputs, manifest)
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is missing or damaged. Restore it from version control, or move the folder "
            f"out of {layout.RELEASES}"
        ) from None


def find_release(name: str) -> Release:
    """Open the release of this name, and refuse one that is not whole."""
    releases = {release.name: release for release in all_releases()}
    if not (release := releases.get(name)):
        known = f"the study has {listing(list(releases))}" if releases else "the study has none"
        raise InputError(f"there is no release '{name}'; {known}")
    release.check_whole()
    return release


def latest_release_files() -> list[Path]:
    """List the tables and the record of the release that a run compares with."""
    return [path for one in all_releases()[-1:] for path in sorted(one.folder.glob("[!.~]*.*"))]


def all_releases() -> list[Release]:
    """Open the releases of the study in the working directory, from the first to the latest."""
    folders = [path for path in layout.RELEASES.glob("[!.]*") if path.is_dir()]
    releases = sorted(map(open_release, folders), key=lambda release: release.sequence)
    if len(releases) > 1 and releases[-1].sequence == releases[-2].sequence:
        names = " and ".join(sorted(release.name for release in releases[-2:]))
        raise InputError(
            f"the releases {names} have the same sequence number, as after a merge. Raise "
            f"`sequence` in the {RELEASE_FILE} of the later one"
        )
    return releases
