"""What `heatcost verify` compares a rebuild with, and the copy of the study that it rebuilds."""

import contextlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from heatcost.files import read_json
from heatcost.messages import InputError, listing
from heatcost.provenance.manifest import Manifest, hash_results, lies_in, name_in_study
from heatcost.provenance.releases import OWN_OUTPUTS_FOLDER, Release, all_releases, find_release
from heatcost.reporting.result_tables import SINCE_THE_RELEASE
from heatcost.workspace import layout

# A folder with one of these is a Python environment.
ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")


@dataclass(frozen=True)
class Baseline:
    """The present results, or a release.

    Attributes
    ----------
    files : Where each result is kept, by its path in a study.
    inputs : The settings and hashes that the tables were made from, if they are known.
    releases : The releases that the rebuild needs, to report the same changes.
    """

    title: str
    files: dict[str, Path]
    inputs: Mapping[str, Any]
    manifest: Manifest | None
    is_release: bool = False
    releases: list[Release] = field(default_factory=list)

    @classmethod
    def of_results(cls) -> Self:
        """Take the results in the working directory."""
        if not (manifest := Manifest.read()):
            names = listing([release.name for release in all_releases()])
            hint = f", or name a release: {names}" if names else ""
            raise InputError(f"{layout.MANIFEST} is missing or damaged; `heatcost run` first{hint}")
        inputs = {}
        with contextlib.suppress(OSError, ValueError, TypeError):
            inputs = dict(read_json(layout.TABLE_INPUTS))
        files = {name: Path(name) for name in hash_results() | manifest.own_output_hashes}
        releases = [release for release in all_releases() if release.name == manifest.release]
        return cls("the results", files, inputs, manifest, releases=releases)

    @classmethod
    def of_release(cls, name: str) -> Self:
        """Take a release, without the tables that compare it with the release before."""
        release = find_release(name)
        of_changes = {f"{table.name}.csv" for table in SINCE_THE_RELEASE}
        tables = [table for table in release.tables if table not in of_changes]
        files = {(layout.TABLES / table).as_posix(): release.folder / table for table in tables}
        files |= {path: release.folder / OWN_OUTPUTS_FOLDER / path for path in release.own_outputs}
        manifest = Manifest.from_record(release.manifest)
        before = [one for one in all_releases() if manifest and one.name == manifest.release]
        needed = before if release.own_outputs else []
        return cls(f"the release {name}", files, release.inputs, manifest, True, needed)

    @property
    def own_outputs(self) -> list[str]:
        """The files and folders that the user's own rules made."""
        return self.manifest.own_outputs if self.manifest else []

    @property
    def has_only_tables(self) -> bool:
        return self.is_release and not self.own_outputs

    def copy_study_into(self, scratch: Path) -> Path:
        """Copy the study without its results, so that nothing stored is reused, and say whereto.

        Everything else is copied, since a user's script may read files that no rule names. The copy
        lies as deep in `scratch` as the study does on its disk, so `../` stays within `scratch`.
        """
        folder = scratch.joinpath(*Path.cwd().parts[1:])
        manifests = list(filter(None, [self.manifest, Manifest.read()]))
        # Without its output in raw_data/, the Snakefile would find other raw files.
        outputs = {name for one in manifests for name in [*one.own_outputs, *one.unrecorded]}
        left_out = {Path(name) for name in outputs if not lies_in(name, [layout.RAW_DATA])}
        left_out |= {layout.RESULTS, layout.CONFIG.parent, Path(name_in_study(str(scratch)))}

        def ignore(parent: str, names: list[str]) -> list[str]:
            paths = [Path(parent, name) for name in names]
            return [path.name for path in paths if path in left_out or _is_no_input(path)]

        shutil.copytree(".", folder, ignore=ignore, copy_function=shutil.copy)
        config = layout.CONFIG.parent
        try:  # A config may include files from outside the study.
            (folder / config).symlink_to(config.resolve(), target_is_directory=True)
        except OSError:
            shutil.copytree(config, folder / config)
        read = {name for one in manifests for name in one.own_inputs | one.own_code}
        for release in all_releases():
            if release in self.releases or any(lies_in(name, [release.folder]) for name in read):
                shutil.copytree(release.folder, folder / release.folder)
        for name in read:
            copy = (folder / name).resolve()
            if Path(name).is_file() and copy.is_relative_to(scratch) and not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(name, copy)
        return folder


def _is_no_input(path: Path) -> bool:
    """Tell hidden folders, Python environments, broken links and sockets from a study's files."""
    if path.is_dir():
        return path.name.startswith(".") or any((path / one).exists() for one in ENVIRONMENT_MARKS)
    return not path.is_file()
