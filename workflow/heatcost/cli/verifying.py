"""`heatcost verify`: first the causes of a difference, then the rebuild, then what it shows."""

import contextlib
import tempfile
from collections.abc import Sequence
from pathlib import Path

from heatcost.cli.progress import Progress, followed_by
from heatcost.cli.running import parse_options, run_snakemake
from heatcost.messages import InputError, counted, listing
from heatcost.provenance.agreement import Match
from heatcost.provenance.baseline import Baseline
from heatcost.provenance.manifest import name_in_study
from heatcost.provenance.verification import changed_origins, compare_outputs
from heatcost.workspace import layout
from heatcost.workspace.settings import Settings

DIFFERS = 3  # 1 is a refusal, and 2 a wrong use of the command.
VERDICTS = {
    Match.SAME_BYTES: "Same bytes: the rebuild matches {}",
    Match.SAME_NUMBERS: "Same numbers: the rebuild matches {} within the tolerance, not in bytes",
    Match.DIFFERENT: "Different: the rebuild does not match {}",
}


def verify_study(release: str | None, *, exact: bool) -> int:
    """Rebuild the study in a temporary folder, print what differs, and return the exit status.

    Parameters
    ----------
    release : The release to compare with, or None for the present results.
    exact : Whether only the same bytes count as a match.
    """
    baseline = Baseline.of_results() if release is None else Baseline.of_release(release)
    origins = changed_origins(baseline, Settings.load())
    for heading, lines in origins.items():
        _print_section(heading, lines, "the same")
    same_origin = not any(lines for heading, lines in origins.items() if heading != "Packages")

    with tempfile.TemporaryDirectory(prefix="heatcost-verify-") as scratch:
        folder = baseline.copy_study_into(Path(scratch).resolve())
        with contextlib.chdir(folder):
            made, left_out = _rebuild(baseline, Path(scratch).resolve())
        found = compare_outputs(baseline, folder, made, left_out, same_origin=same_origin)
    _print_section("Outputs", found.lines, f"the same, {counted(found.compared, 'file')}")
    if found.unchecked:
        lines = [f"{why}: {listing(own, most=len(own))}" for why, own in found.unchecked.items()]
        _print_section("Not checked", lines, "")
    print(VERDICTS[found.match].format(baseline.title))
    return 0 if found.match <= (Match.SAME_BYTES if exact else Match.SAME_NUMBERS) else DIFFERS


def _rebuild(baseline: Baseline, scratch: Path) -> tuple[set[str], set[str]]:
    """Run the copied study, without any rule that would write outside `scratch`.

    Returns the outputs of the jobs that ran, and those of the jobs that were left out.
    """
    planned = _run(["--dry-run"], show_jobs=False)
    escaping = [
        job.rule_name
        for job in planned.jobs
        if not all(Path(path).resolve().is_relative_to(scratch) for path in [*job.output, *job.log])
    ]
    outputs = _outputs(planned)
    targets: set[str] = set()
    if baseline.has_only_tables:
        targets = outputs = outputs & {layout.TABLE_INPUTS.as_posix(), *baseline.files}
    elif escaping and any(job.is_checkpoint for job in planned.jobs):
        targets = outputs | set(baseline.own_outputs)  # The dry run cannot see past a checkpoint.
    arguments = [*sorted(targets), *(["--omit-from", *escaping] if escaping else [])]
    made = _outputs(_run(arguments, show_jobs=True))
    return made, outputs - made


def _run(arguments: Sequence[str], *, show_jobs: bool) -> Progress:
    # The user's `onsuccess` might publish what is only a rebuild.
    parsed = parse_options(["--no-hooks", "--forceall", *arguments])
    progress, status = Progress(show_jobs=show_jobs, show_notices=False), 1
    with followed_by(progress):
        status = run_snakemake(*parsed)
    if status:
        raise InputError(f"the rebuild failed: {progress.cause().removeprefix('Error: ')}")
    return progress


def _outputs(progress: Progress) -> set[str]:
    paths = (path.removesuffix(" (update)") for job in progress.jobs for path in job.output)
    return set(map(name_in_study, paths))


def _print_section(heading: str, lines: Sequence[str], if_none: str) -> None:
    text = "\n  ".join([f"{heading}:", *lines]) if lines else f"{heading}: {if_none}"
    print(text, flush=True)
