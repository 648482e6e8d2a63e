"""The end of a run: its manifest, and the few lines that sum it up."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from heatcost.files import PARTIAL_FILES, write_json
from heatcost.messages import counted, listing
from heatcost.provenance.manifest import Manifest, hash_files, hash_results, lies_in
from heatcost.workspace import layout


def finish_run(origins: Manifest) -> str:
    """Write the manifest, remove what a killed run left half written, and return the summary.

    Parameters
    ----------
    origins : The manifest of this run, still without its outputs.
    """
    for path in list(layout.RESULTS.rglob(PARTIAL_FILES)):
        if not path.is_relative_to(layout.RELEASES):  # A release may be in the making.
            path.unlink(missing_ok=True)
    hashes = hash_results() | hash_files(origins.own_outputs)
    names = (name for name in sorted(hashes) if not lies_in(name, origins.unrecorded))
    before = Manifest.read()
    after = replace(origins, outputs={name: hashes[name] for name in names})
    write_json(layout.MANIFEST, vars(after))
    return summary(describe_changes(before.outputs if before else {}, after.outputs))


def summary(headline: str) -> str:
    """Follow a headline with the rows read, the changes, and what may be handed in."""
    if not layout.SUMMARY.exists():
        return headline
    return f"{headline}\n{layout.SUMMARY.read_text('utf-8', errors='replace')}".rstrip()


def describe_changes(before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """Name the changed tables and count the changed figures, from two manifests' `outputs`."""
    if not before:
        return f"Made {counted(len(after), 'file')} in {layout.RESULTS}/"
    changed = [
        Path(name) for name in sorted({*before, *after}) if before.get(name) != after.get(name)
    ]
    named = [path for path in changed if path.parent in (layout.TABLES, layout.RESULTS, Path())]
    folders = Counter(path.parent.name for path in changed if path not in named)
    parts = [listing([path.name for path in named], most=6)] if named else []
    parts += [f"{counted(count, 'file')} in {folder}/" for folder, count in folders.items()]
    return f"Changed: {'; '.join(parts)}" if parts else "No result changed"
