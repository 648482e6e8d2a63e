"""Comparing a rebuilt study, and what it was made from, with the results or a release."""

import csv
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from heatcost.files import hash_if_readable
from heatcost.messages import counted, listing
from heatcost.provenance.agreement import ITERATED, Agreement, Match, cells_agree, compare_tables
from heatcost.provenance.baseline import Baseline
from heatcost.provenance.changes.snapshot import setting_changes
from heatcost.provenance.manifest import hash_files, hash_results, lies_in
from heatcost.provenance.origins import present_origins
from heatcost.workspace import layout
from heatcost.workspace.settings import Settings

MOST_DIFFERENCES_SHOWN = 10


@dataclass
class Comparison:
    """How a rebuild compares with a baseline.

    Attributes
    ----------
    match : The worst match among the `compared` files.
    lines : What differs, for each file that does not have the same bytes.
    unchecked : The files that were not compared, by the reason.
    """

    match: Match = Match.SAME_BYTES
    compared: int = 0
    lines: list[str] = field(default_factory=list)
    unchecked: dict[str, list[str]] = field(default_factory=dict)


def changed_origins(baseline: Baseline, study: Settings) -> dict[str, list[str]]:
    """List what has changed since the baseline among the inputs, settings, code and packages."""
    old, now = baseline.manifest, present_origins(study)
    settings = baseline.inputs.get("settings", study.inputs["settings"])
    detailed = {
        section: list(setting_changes(settings.get(section), present, section))
        for section, present in (dict.fromkeys(settings) | study.inputs["settings"]).items()
    }
    lines = [line.removeprefix("setting ") for own in detailed.values() for line in own]
    if not old:
        same_code = baseline.inputs["code"] == study.inputs["code"]
        return {
            "Inputs": _changes(baseline.inputs["files"], study.inputs["files"]),
            "Settings": lines,
            "Code and packages": [] if same_code else ["changed; the release does not say which"],
        }
    # The sections that no line explains are compared by their hashes.
    before = {name: digest for name, digest in old.config.items() if not detailed.get(name)}
    after = {name: digest for name, digest in now.config.items() if not detailed.get(name)}
    own_code = _changes(old.own_code, hash_files(old.own_code))
    return {
        "Inputs": _changes(old.inputs | old.own_inputs, now.inputs | hash_files(old.own_inputs)),
        "Settings": [*lines, *_changes(before, after)],
        "Code": [*_changes(old.code, now.code), *(f"your own {line}" for line in own_code)],
        "Packages": [
            f"{name} {old.packages.get(name, 'absent')} → {now.packages.get(name, 'absent')}"
            for name in old.packages | now.packages
            if old.packages.get(name) != now.packages.get(name)
        ],
    }


def compare_outputs(
    baseline: Baseline,
    rebuilt: Path,
    made: Collection[str] = (),
    left_out: Collection[str] = (),
    *,
    same_origin: bool,
) -> Comparison:
    """Compare each file of the baseline with that of the rebuild.

    Parameters
    ----------
    rebuilt : The folder of the rebuilt study.
    made, left_out : The outputs of the jobs that the rebuild ran, and of those that it left out.
    same_origin : Whether inputs, settings and code are unchanged. Only then does a figure or
        document of heatcost's pass with other bytes. An output of the user's rules never does.
    """
    recorded = baseline.manifest.outputs if baseline.manifest else {}
    unrecorded = baseline.manifest.unrecorded if baseline.manifest else []
    made = [name for name in made if not lies_in(name, (layout.RESULTS, layout.SNAKEMAKE))]
    new = hash_results(rebuilt) | hash_files(made, rebuilt)
    if baseline.is_release:
        new = {name: digest for name, digest in new.items() if name in baseline.files}
    found, groups = Comparison(), dict[str, list[str]]()
    for name in sorted({*baseline.files, *new, *unrecorded}):
        kept, is_own = baseline.files.get(name), lies_in(name, baseline.own_outputs)
        if lies_in(name, unrecorded):
            reason = "Made after the manifest, or outside the study"
        elif lies_in(name, left_out):
            reason = "Left out, as its rule or an earlier one writes outside the rebuild"
        elif name not in new and not is_own and not lies_in(name, (layout.TABLES, layout.FIGURES)):
            reason = "A plain run does not make them"
        else:
            reason = ""
        if reason:
            found.unchecked.setdefault(reason, []).append(name)
            continue
        found.compared += 1
        digest = hash_if_readable(kept) if kept else None
        if digest == new.get(name) or (name not in new and not is_own and _has_no_rows(kept)):
            continue
        match, remark = Match.DIFFERENT, ""
        if not (kept and digest and name in new):
            remark = f"{'Only' if name in new else 'Not'} in the rebuild"
        elif name.endswith(".csv") and (is_own or Path(name).parent == layout.TABLES):
            agreement = (_compare_cells if is_own else compare_tables)(kept, rebuilt / name)
            match = agreement.match
            found.lines += _describe(name, agreement)
        elif digest != recorded.get(name):
            remark = "Altered since the run"
        elif is_own:
            remark = "Other bytes from your own rules"
        else:
            match = Match.SAME_NUMBERS if same_origin else Match.DIFFERENT
            remark = "Other bytes, not compared by number"
        found.match = max(found.match, match)
        groups.setdefault(remark, []).append(name)
    found.lines += [f"{what}: {listing(own, most=5)}" for what, own in groups.items() if what]
    return found


def _has_no_rows(table: Path | None) -> bool:
    return bool(table and table.suffix == ".csv" and len(table.read_bytes().splitlines()) <= 1)


def _compare_cells(kept: Path, rebuilt: Path) -> Agreement:
    """Compare a user's table cell by cell, since nothing says which columns name its rows."""
    texts = (path.read_text("utf-8", errors="backslashreplace") for path in (kept, rebuilt))
    tables = (csv.reader(text.splitlines(keepends=True)) for text in texts)
    return Agreement(
        [
            f"row {row}, column {column}: {old or 'empty'} → {new or 'empty'}"
            for row, cells in enumerate(zip_longest(*tables, fillvalue=()), start=1)
            for column, (old, new) in enumerate(zip_longest(*cells, fillvalue=""), start=1)
            if not cells_agree(old, new, ITERATED)
        ]
    )


def _describe(name: str, agreement: Agreement) -> Iterator[str]:
    count = len(agreement.differences)
    verdict = counted(count, "difference") if count else "the same numbers, within the tolerance"
    yield f"{name}: {verdict}"
    yield from (f"  {line}" for line in agreement.differences[:MOST_DIFFERENCES_SHOWN])
    if count > MOST_DIFFERENCES_SHOWN:
        yield f"  and {count - MOST_DIFFERENCES_SHOWN:,} more"
    yield from (f"  {line}" for line in agreement.remarks)


def _changes(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """Say which names were added, changed or removed, from their hashes."""
    return [
        f"{name} {'added' if name not in before else 'changed' if name in after else 'removed'}"
        for name in sorted({*before, *after})
        if before.get(name) != after.get(name)
    ]
