"""What a stage hands on, apart from bulk rows. The tables and the report gather these."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from heatcost.files import read_json, write_json
from heatcost.messages import counted

OUTCOME_SUFFIX = ".outcome.json"
Rows = list[dict[str, Any]]


@dataclass
class Outcome:
    correlations: Rows = field(default_factory=list)
    diagnostics: Rows = field(default_factory=list)
    reproduction: Rows = field(default_factory=list)
    files: Rows = field(default_factory=list)
    set_aside: Rows = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def save(self, path: Path) -> None:
        write_json(path, vars(self))

    @classmethod
    def gather(cls, paths: Iterable[Path]) -> Self:
        """The outcomes among these files, one after the other."""
        whole = cls()
        for path in (path for path in paths if path.name.endswith(OUTCOME_SUFFIX)):
            for name, items in read_json(path).items():
                getattr(whole, name).extend(items)
        return whole

    @property
    def totals(self) -> dict[str, int]:
        return {key: sum(file[key] for file in self.files) for key in ("read", "used", "set_aside")}

    @property
    def account(self) -> str:
        read, used, set_aside = self.totals.values()
        return f"{counted(read, 'row')} read: {used:,} used, {set_aside:,} set aside"
