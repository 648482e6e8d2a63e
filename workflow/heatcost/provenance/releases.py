"""Releases: result tables frozen with the settings and the hashes of the inputs behind them."""

import re
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heatcost import __version__
from heatcost.files import file_hash, read_json, write_json
from heatcost.messages import InputError, listing, system_fault
from heatcost.workspace import layout
from heatcost.workspace.config import FORMAT_VERSION
from heatcost.workspace.config_files import check_format_version

RELEASE_FILE = "release.json"
NAME = re.compile(r"\w(?:[\w .+-]{0,78}\w)?")


@dataclass(frozen=True)
class Release:
    """`tables` holds each frozen table's hash. `inputs` is what `Plan.inputs` was.

    `manifest` is that of the results, which the first releases do not have.
    """

    folder: Path
    sequence: int
    tables: dict[str, str]
    inputs: dict[str, Any]
    manifest: dict[str, Any]

    @property
    def name(self) -> str:
        return self.folder.name

    def check_whole(self) -> None:
        damaged = [
            name
            for name, digest in self.tables.items()
            if not (self.folder / name).is_file() or file_hash(self.folder / name) != digest
        ]
        if damaged:
            raise InputError(
                f"{self.folder}: {listing(damaged)} changed since the release was made. Restore "
                f"it from version control, or move the release out of {layout.RELEASES}"
            )


def open_release(folder: Path) -> Release:
    path = folder / RELEASE_FILE
    try:
        record = read_json(path)
        check_format_version(record["format_version"], str(path))
        kinds = {"settings": dict, "files": dict, "code": str}
        inputs = {key: kind(record["inputs"][key]) for key, kind in kinds.items()}
        tables = {Path(name).name: digest for name, digest in dict(record["tables"]).items()}
        sequence = int(record["sequence"])
        return Release(folder, sequence, tables, inputs, dict(record.get("manifest", {})))
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is missing or damaged. Restore it from version control, or move the folder "
            f"out of {layout.RELEASES}"
        ) from None


def all_releases() -> list[Release]:
    """From the first to the latest."""
    folders = [path for path in layout.RELEASES.glob("[!.]*") if path.is_dir()]
    releases = sorted(map(open_release, folders), key=lambda release: release.sequence)
    if len(releases) > 1 and releases[-1].sequence == releases[-2].sequence:
        names = " and ".join(sorted(release.name for release in releases[-2:]))
        raise InputError(
            f"the releases {names} have the same sequence number, as after a merge. Raise "
            f"`sequence` in the {RELEASE_FILE} of the later one"
        )
    return releases


def freeze(name: str, inputs: Mapping[str, Any], of_results: Mapping[str, Any]) -> Release:
    """Copy the result tables to a new release. It appears whole or not at all.

    `of_results` is the manifest of the results.
    """
    if not NAME.fullmatch(name):
        raise InputError(
            f"'{name}' cannot name a release: use letters and digits, with . _ + - or spaces "
            "between them"
        )
    earlier = all_releases()
    if any(path.name.casefold() == name.casefold() for path in layout.RELEASES.glob("*")):
        raise InputError(
            f"the release '{name}' exists, and is never overwritten; choose another name"
        )
    try:
        layout.RELEASES.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(
            prefix=".", suffix=".partial", dir=layout.RELEASES
        ) as scratch:
            draft = Path(scratch) / name
            draft.mkdir()
            for table in layout.TABLE_FILES:
                shutil.copyfile(layout.TABLES / table, draft / table)
            record = {
                "format_version": FORMAT_VERSION,
                "heatcost_version": __version__,
                "sequence": earlier[-1].sequence + 1 if earlier else 1,
                "tables": {path.name: file_hash(path) for path in sorted(draft.iterdir())},
                "inputs": inputs,
                "manifest": of_results,
            }
            write_json(draft / RELEASE_FILE, record)
            draft.rename(layout.RELEASES / name)
    except OSError as error:
        raise InputError(f"the release was not made: {system_fault(error)}") from None
    return open_release(layout.RELEASES / name)
