"""Each drawing job's ledger of the figures that it made."""

from collections.abc import Collection, Iterator
from pathlib import Path

from heatcost.files import hash_if_readable, read_json
from heatcost.workspace import layout

DRAWN_SUFFIX = "_drawn.outcome.json"


def ledger_of(group: str) -> Path:
    return layout.STAGES / f"{group}.ledger"


def ledgers_beside(outputs: Collection[Path]) -> list[Path]:
    """The ledgers of the job that has these outputs."""
    ledgers = (ledger_of(path.name.removesuffix(DRAWN_SUFFIX)) for path in outputs)
    return [ledger for ledger in ledgers if ledger.exists()]


def notice_lost_figures() -> None:
    """Snakemake knows a job's figures only by its outcome, so drop that if one is not as drawn."""
    for _, outcome, figures in _ledgers():
        if any(hash_if_readable(figure) != digest for figure, digest in figures.items()):
            outcome.unlink(missing_ok=True)


def remove_figures_of_other_jobs(outcomes: Collection[Path]) -> None:
    """A part that has left the config takes its figures with it."""
    for ledger, outcome, figures in _ledgers():
        if outcome not in outcomes:
            for path in [*figures, outcome, ledger]:
                path.unlink(missing_ok=True)


def _ledgers() -> Iterator[tuple[Path, Path, dict[Path, str]]]:
    for ledger in sorted(layout.STAGES.glob("*.ledger")):
        try:
            entries = dict(read_json(ledger)).items()
            figures = {layout.FIGURES / Path(name).name: digest for name, (_, digest) in entries}
        except (OSError, ValueError, TypeError):
            continue
        yield ledger, layout.STAGES / f"{ledger.stem}{DRAWN_SUFFIX}", figures
