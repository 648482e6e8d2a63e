"""`heatcost verify`: the causes first, then the rebuild, then what it shows."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from heatcost.cli.running import Progress, follow
from heatcost.messages import InputError, counted
from heatcost.provenance.agreement import Match
from heatcost.provenance.verification import Baseline, changed_origins, compare_outputs
from heatcost.stages.telling import REFUSAL
from heatcost.workspace.plan import Plan

DIFFERS = 3  # 1 is a refusal, and 2 a wrong use of the command.
VERDICTS = {
    Match.SAME_BYTES: "Same bytes: the rebuild matches {}",
    Match.SAME_NUMBERS: "Same numbers: the rebuild matches {} within the tolerance, not in bytes",
    Match.DIFFERENT: "Different: the rebuild does not match {}",
}


def verify_study(release: str | None, *, exact: bool) -> int:
    baseline = Baseline.of_results() if release is None else Baseline.of_release(release)
    origins = changed_origins(baseline, Plan.load())
    for heading, lines in origins.items():
        _print_section(heading, lines, "the same")
    same_origin = not any(lines for heading, lines in origins.items() if heading != "Packages")

    with tempfile.TemporaryDirectory(prefix="heatcost-verify-") as scratch:
        baseline.lay_out_study(Path(scratch))
        progress = Progress(with_notices=False)
        if code := follow(baseline.targets, Path(scratch), progress):
            raise InputError(f"the rebuild failed: {progress.cause(code).removeprefix(REFUSAL)}")
        match, lines = compare_outputs(baseline, Path(scratch), same_origin=same_origin)
    _print_section("Outputs", lines, f"the same, {counted(len(baseline.files), 'file')}")
    print(VERDICTS[match].format(baseline.title))
    return 0 if match <= (Match.SAME_BYTES if exact else Match.SAME_NUMBERS) else DIFFERS


def _print_section(heading: str, lines: Sequence[str], if_none: str) -> None:
    text = "\n  ".join([f"{heading}:", *lines]) if lines else f"{heading}: {if_none}"
    print(text, flush=True)
