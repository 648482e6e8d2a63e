"""Each job's receipt: the plan that it followed, and the hashes of what it read and wrote.

Snakemake takes any file that exists for whole, and without its metadata it takes it for current.
A receipt is written last, so it vouches for both.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Self

from heatcost.files import hash_if_readable, read_json, write_json
from heatcost.workspace import layout
from heatcost.workspace.ledgers import ledgers_beside

Hashes = dict[str, str | None]


@dataclass(frozen=True)
class Receipt:
    stage: str
    inputs: Hashes
    outputs: Hashes

    @classmethod
    def of(cls, rule: str) -> Self | None:
        try:
            stored = read_json(_path_of(rule))
            return cls(stored["stage"], dict(stored["inputs"]), dict(stored["outputs"]))
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def altered_outputs(self) -> list[str]:
        """Those that exist, but not as the job left them."""
        now = _hashes([Path(name) for name in self.outputs])
        return [name for name, digest in now.items() if digest not in (None, self.outputs[name])]


def write_receipt(stage: Path, inputs: Collection[Path], outputs: Collection[Path]) -> None:
    # An output that only marks the job as done is made afterwards, by Snakemake.
    written = [path for path in [*outputs, *ledgers_beside(outputs)] if path.is_file()]
    receipt = Receipt(stage.as_posix(), _hashes(inputs), _hashes(written))
    write_json(_path_of(stage.stem.rpartition("-")[0]), vars(receipt))


def were_edited(*rules: str) -> bool:
    return any(receipt.altered_outputs() for rule in rules if (receipt := Receipt.of(rule)))


def stale_rules(stages: Mapping[str, str], outputs: Mapping[str, Collection[str]]) -> set[str]:
    """The rules that no receipt vouches for, and all that rest on them.

    `stages` holds the file of each rule's present plan, and `outputs` what it makes.
    """
    present_hash = cache(lambda name: hash_if_readable(Path(name)))
    receipts = {rule: receipt for rule in stages if (receipt := Receipt.of(rule))}
    sound = {
        rule: one
        for rule, one in receipts.items()
        if one.stage == stages[rule]
        and all(present_hash(name) == digest for name, digest in (one.inputs | one.outputs).items())
    }
    while True:
        doubted = {name for rule in stages.keys() - sound for name in outputs[rule]}
        resting = [rule for rule, one in sound.items() if doubted & one.inputs.keys()]
        if not resting:
            return stages.keys() - sound.keys()
        for rule in resting:
            del sound[rule]


def _path_of(rule: str) -> Path:
    return layout.RECEIPTS / f"{rule}.json"


def _hashes(paths: Collection[Path]) -> Hashes:
    return {path.as_posix(): hash_if_readable(path) for path in paths}
