"""Making a release of the present results."""

import re
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from heatcost import __version__
from heatcost.files import file_hash, write_json
from heatcost.messages import InputError, system_fault
from heatcost.provenance.manifest import Manifest, hash_files
from heatcost.provenance.origins import present_origins
from heatcost.provenance.releases import (
    OWN_OUTPUTS_FOLDER,
    RELEASE_FILE,
    Release,
    all_releases,
    open_release,
)
from heatcost.workspace import layout
from heatcost.workspace.config import FORMAT_VERSION
from heatcost.workspace.result_tables import table_files
from heatcost.workspace.settings import Settings

NAME = re.compile(r"\w(?:[\w .+-]{0,78}\w)?")
NOT_CURRENT = "the results are not those of the present inputs; `heatcost run` first"


def make_release(name: str, settings: Settings) -> Release:
    """Copy the result tables and the outputs of the user's own rules to a new release.

    The release appears whole or not at all. Each copy is checked against the manifest, so neither
    an edited table nor one that a run has just replaced can get in.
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
    manifest, now = Manifest.read(), present_origins(settings)
    if not manifest or not settings.tables_are_current():
        raise InputError(NOT_CURRENT)
    is_whole_run = (manifest.inputs, manifest.config) == (now.inputs, now.config)
    own_origins, own_outputs = manifest.own_code | manifest.own_inputs, manifest.own_output_hashes
    if hash_files(own_origins) != own_origins or (own_outputs and not is_whole_run):
        raise InputError(NOT_CURRENT)
    tables = {
        Path(path).name: digest
        for path, digest in manifest.outputs.items()
        if Path(path).parent == layout.TABLES and Path(path).name in table_files(settings.papers)
    }
    record = {
        "format_version": FORMAT_VERSION,
        "heatcost_version": __version__,
        "sequence": earlier[-1].sequence + 1 if earlier else 1,
        "tables": tables,
        "own_outputs": own_outputs,
        "inputs": settings.inputs,
        # After a change to a setting of the figures, the release vouches for no figure.
        "manifest": vars(manifest if is_whole_run else now),
    }
    try:
        layout.RELEASES.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(".partial", ".", layout.RELEASES) as scratch:
            draft = Path(scratch) / name
            _copy_checked(tables, layout.TABLES, draft)
            _copy_checked(own_outputs, Path(), draft / OWN_OUTPUTS_FOLDER)
            write_json(draft / RELEASE_FILE, record)
            draft.rename(layout.RELEASES / name)
    except FileNotFoundError:
        raise InputError(NOT_CURRENT) from None
    except OSError as error:
        raise InputError(f"the release was not made: {system_fault(error)}") from None
    return open_release(layout.RELEASES / name)


def _copy_checked(hashes: Mapping[str, str], source: Path, target: Path) -> None:
    for name, digest in hashes.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        if file_hash(shutil.copyfile(source / name, target / name)) != digest:
            raise InputError(f"{source / name} has changed since the run; `heatcost run` first")
