"""Setting a rebuilt study beside its results or a release."""

import contextlib
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from heatcost.files import hash_if_readable, read_json
from heatcost.messages import InputError, counted, listing
from heatcost.provenance.agreement import Match, compare_tables
from heatcost.provenance.changes.snapshot import setting_changes
from heatcost.provenance.manifest import Manifest, output_hashes
from heatcost.provenance.releases import Release, all_releases
from heatcost.workspace import layout
from heatcost.workspace.plan import Plan

MOST_DIFFERENCES_SHOWN = 10


@dataclass(frozen=True)
class Baseline:
    """What a rebuild is compared with.

    Attributes
    ----------
    files : where each is kept, by its name in a study.
    inputs : what `Plan.inputs` was, if that is known.
    releases : those that the rebuild needs, to tell the same changes.
    targets : what to rebuild; none for everything.
    """

    title: str
    files: dict[str, Path]
    inputs: Mapping[str, Any]
    manifest: Manifest | None
    releases: list[Release] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)

    @classmethod
    def of_results(cls) -> Self:
        if not (manifest := Manifest.stored()):
            names = listing([release.name for release in all_releases()])
            hint = f", or name a release: {names}" if names else ""
            raise InputError(f"{layout.MANIFEST} is missing or damaged; `heatcost run` first{hint}")
        inputs = {}
        with contextlib.suppress(OSError, ValueError, TypeError):
            inputs = dict(read_json(layout.TABLE_INPUTS))
        files = {name: Path(name) for name in output_hashes(Path())}
        releases = [release for release in all_releases() if release.name == manifest.release]
        return cls("the results", files, inputs, manifest, releases)

    @classmethod
    def of_release(cls, name: str) -> Self:
        """Its tables, but for those that compare it with the release before."""
        releases = {release.name: release for release in all_releases()}
        if not (release := releases.get(name)):
            known = f"the study has {listing(list(releases))}" if releases else "the study has none"
            raise InputError(f"there is no release '{name}'; {known}")
        release.check_whole()
        tables = [table for table in release.tables if table not in layout.CHANGE_TABLES]
        files = {(layout.TABLES / table).as_posix(): release.folder / table for table in tables}
        made = [layout.TABLES / table for table in tables if table in layout.TABLE_FILES]
        targets = [path.as_posix() for path in [layout.TABLE_INPUTS, *made]]
        manifest = Manifest.parsed(release.manifest)
        return cls(f"the release {name}", files, release.inputs, manifest, targets=targets)

    def lay_out_study(self, folder: Path) -> None:
        """A study with these inputs and no results, so that nothing stored is reused."""
        shutil.copyfile("Snakefile", folder / "Snakefile")
        for inputs in (layout.CONFIG.parent, layout.RAW_DATA):
            try:  # A run only reads these, and a config may include files from beside its folder.
                (folder / inputs).symlink_to(inputs.resolve(), target_is_directory=True)
            except OSError:
                shutil.copytree(inputs, folder / inputs)
        for release in self.releases:
            shutil.copytree(release.folder, folder / release.folder)


def changed_origins(baseline: Baseline, plan: Plan) -> dict[str, list[str]]:
    """What differs among the inputs, settings, code and packages, in this order."""
    old, now = baseline.manifest, Manifest.new(plan)
    settings = baseline.inputs.get("settings", plan.inputs["settings"])
    detailed = {
        section: list(setting_changes(settings.get(section), present, section))
        for section, present in (dict.fromkeys(settings) | plan.inputs["settings"]).items()
    }
    lines = [line.removeprefix("setting ") for own in detailed.values() for line in own]
    if not old:
        same_code = baseline.inputs["code"] == plan.inputs["code"]
        return {
            "Inputs": list(_unlike(baseline.inputs["files"], plan.inputs["files"])),
            "Settings": lines,
            "Code and packages": [] if same_code else ["changed; the release does not say which"],
        }
    undetailed = {name: digest for name, digest in now.config.items() if detailed.get(name)}
    before = {name: one for name, one in old.config.items() if not detailed.get(name)} | undetailed
    return {
        "Inputs": list(_unlike(old.inputs, now.inputs)),
        "Settings": [*lines, *_unlike(before, now.config)],
        "Code": list(_unlike(old.code, now.code)),
        "Packages": [
            f"{name} {old.packages.get(name, 'absent')} → {now.packages.get(name, 'absent')}"
            for name in old.packages | now.packages
            if old.packages.get(name) != now.packages.get(name)
        ],
    }


def compare_outputs(
    baseline: Baseline, rebuilt: Path, *, same_origin: bool
) -> tuple[Match, list[str]]:
    """The worst match among the files, and lines on each that is not the same in its bytes.

    Only tables are compared by number. A figure or document with other bytes passes if it is as
    its run left it, and was made from the same inputs, settings and code (`same_origin`).
    """
    new, lines = output_hashes(rebuilt), []
    recorded = baseline.manifest.outputs if baseline.manifest else {}
    names = baseline.files.keys() if baseline.targets else baseline.files.keys() | new.keys()
    groups: dict[tuple[Match, str], list[str]] = {}
    matches = [Match.SAME_BYTES]
    for name in sorted(names):
        digest = hash_if_readable(baseline.files[name]) if name in baseline.files else None
        if digest == new.get(name):
            continue
        if name not in new and not baseline.targets and not _is_built(name):
            verdict = Match.SAME_BYTES, "Not checked, as a plain run does not make them"
        elif name not in new or not digest:
            verdict = Match.DIFFERENT, f"{'Only' if name in new else 'Not'} in the rebuild"
        elif Path(name).parent == layout.TABLES and name.endswith(".csv"):
            match, own = _table_lines(name, baseline.files[name], rebuilt / name)
            matches.append(match)
            lines += own
            continue
        elif digest != recorded.get(name):
            verdict = Match.DIFFERENT, "Altered since the run"
        else:
            match = Match.SAME_NUMBERS if same_origin else Match.DIFFERENT
            verdict = match, "Other bytes, not compared by number"
        groups.setdefault(verdict, []).append(name)
    lines += [f"{what}: {listing(own, most=5)}" for (_, what), own in groups.items()]
    return max(*matches, *(match for match, _ in groups), Match.SAME_BYTES), lines


def _is_built(name: str) -> bool:
    return Path(name).parent in (layout.TABLES, layout.FIGURES)


def _table_lines(name: str, kept: Path, rebuilt: Path) -> tuple[Match, list[str]]:
    agreement = compare_tables(kept, rebuilt)
    count = len(agreement.differences)
    verdict = counted(count, "difference") if count else "the same numbers, within the tolerance"
    details = [*agreement.differences[:MOST_DIFFERENCES_SHOWN], *agreement.remarks]
    if count > MOST_DIFFERENCES_SHOWN:
        details.insert(MOST_DIFFERENCES_SHOWN, f"and {count - MOST_DIFFERENCES_SHOWN:,} more")
    return agreement.match, [f"{name}: {verdict}", *(f"  {line}" for line in details)]


def _unlike(before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[str]:
    for name in sorted({*before, *after}):
        if before.get(name) != after.get(name):
            how = "added" if name not in before else "changed" if name in after else "removed"
            yield f"{name} {how}"
