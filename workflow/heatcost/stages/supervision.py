"""What a run does before its first job and after its last. It needs no job of its own."""

import gc
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from heatcost.messages import InputError, listing
from heatcost.provenance.manifest import Manifest
from heatcost.stages.summary import summary, what_changed
from heatcost.stages.telling import BRIEF, FAULT, refusal, tell
from heatcost.workspace import layout
from heatcost.workspace.ledgers import notice_lost_figures
from heatcost.workspace.leftovers import clear_leftovers, drop_damaged_records
from heatcost.workspace.locking import lock_study
from heatcost.workspace.plan import Plan
from heatcost.workspace.receipts import Receipt, stale_rules
from heatcost.workspace.upgrading import upgrade_notice


def announce_upgrade() -> None:
    """For Snakemake's full account. The brief one of `heatcost run` ends with this line instead."""
    if not os.environ.get(BRIEF):
        tell(upgrade_notice(Path()))


@contextmanager
def refusing() -> Iterator[None]:
    """Bad input or a full disk ends the run in one line."""
    try:
        yield
    except (InputError, OSError) as error:
        tell(refusal(error), FAULT)
        sys.exit(1)


class Supervisor:
    """Holds the study's lock while it lives. `stages` and `outputs` go by the rule's name."""

    def __init__(
        self,
        plan: Plan,
        stages: Mapping[str, str],
        outputs: Mapping[str, Iterable[str]],
        targets: Iterable[str | Path],
    ) -> None:
        self.plan = plan
        self.stages = {rule: stage for rule, stage in stages.items() if rule in outputs}
        self.outputs = {
            rule: {Path(one).as_posix() for one in outputs[rule]} for rule in self.stages
        }
        wanted = {Path(target).as_posix() for target in targets}
        self.final_rules = {rule for rule, own in self.outputs.items() if own & wanted}
        self.lock = lock_study()

    def begin(self, *, dry_run: bool) -> None:
        """Leave only those stage files that a receipt vouches for, so that the rest is rebuilt."""
        if self.lock:
            clear_leftovers()
        drop_damaged_records()
        notice_lost_figures()
        if dry_run:
            return
        stale = stale_rules(self.stages, self.outputs)
        receipts = filter(None, map(Receipt.of, sorted(stale)))
        if altered := [name for receipt in receipts for name in receipt.altered_outputs()]:
            tell(f"Not as the last run left it, and so made again: {listing(altered, most=3)}")
        for rule in stale:
            for path in map(Path, self.outputs[rule]):
                if path.is_relative_to(layout.STAGES) and path.is_file():
                    path.unlink()
        if not stale & self.final_rules:  # With nothing to do, Snakemake never calls `finish`.
            Manifest.kept_or_new(self.plan).save()

    def finish(self) -> None:
        if stale_rules(self.stages, self.outputs) & self.final_rules:
            tell("Made what was asked for. A plain `heatcost run` brings the rest up to date")
            return
        before, manifest = Manifest.stored(), Manifest.new(self.plan)
        manifest.save()
        tell("\n" + summary(what_changed(before.outputs if before else {}, manifest.outputs)))
        gc.freeze()  # Spares Snakemake a last collection over all that it loaded.
