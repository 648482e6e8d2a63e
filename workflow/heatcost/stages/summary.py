"""The few lines with which a run ends."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from heatcost.messages import counted, listing
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout
from heatcost.workspace.receipts import Receipt


def summary(headline: str) -> str:
    """The headline, what was set aside, what moved since the release, and what may be handed in."""
    receipt = Receipt.of("write_report")
    try:
        outcome = Outcome.gather(map(Path, receipt.inputs)) if receipt else None
        handing_in = layout.HANDING_IN.read_text("utf-8")
    except (OSError, ValueError):
        return headline
    if not outcome:
        return headline
    reasons = f" (see {layout.TABLES / 'set_aside.csv'})" if outcome.set_aside else ""
    changes = f" (see {layout.TABLES / 'changes.csv'})" if outcome.changes else ""
    lines = [headline, outcome.account + reasons, outcome.news + changes]
    lines += [f"The report is {layout.REPORT}, and the private audit {layout.AUDIT}", handing_in]
    return "\n".join(filter(None, lines))


def what_changed(before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """From the hashes of the outputs. Tables are named, and figures counted."""
    if not before:
        return f"Made {counted(len(after), 'file')} in {layout.RESULTS}/"
    changed = [
        Path(name) for name in sorted({*before, *after}) if before.get(name) != after.get(name)
    ]
    named = [path for path in changed if path.parent in (layout.TABLES, layout.RESULTS)]
    folders = Counter(path.parent.name for path in changed if path not in named)
    parts = [listing([path.name for path in named], most=6)] if named else []
    parts += [f"{counted(count, 'file')} in {folder}/" for folder, count in folders.items()]
    return f"Changed: {'; '.join(parts)}" if parts else "No result changed"
