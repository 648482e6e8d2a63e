"""What a stage hands on, apart from bulk rows. The tables and the report gather these."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from heatcost.files import read_json, write_json
from heatcost.messages import counted, row_account

if TYPE_CHECKING:
    from heatcost.costs.correlation import Correlation

OUTCOME_SUFFIX = ".outcome.json"
Rows = list[dict[str, Any]]


@dataclass
class Outcome:
    correlations: Rows = field(default_factory=list)
    diagnostics: Rows = field(default_factory=list)
    reproduction: Rows = field(default_factory=list)
    files: Rows = field(default_factory=list)
    set_aside: Rows = field(default_factory=list)
    project_costs: Rows = field(default_factory=list)
    project_specific_costs: Rows = field(default_factory=list)
    project_shares: Rows = field(default_factory=list)
    project_checks: Rows = field(default_factory=list)
    monitoring: Rows = field(default_factory=list)
    monitored_sites: Rows = field(default_factory=list)
    booster: Rows = field(default_factory=list)
    booster_details: Rows = field(default_factory=list)
    blocks: Rows = field(default_factory=list)
    scenarios: Rows = field(default_factory=list)
    combisystem: Rows = field(default_factory=list)
    combisystem_details: Rows = field(default_factory=list)
    bills: Rows = field(default_factory=list)
    comparisons: Rows = field(default_factory=list)
    sensitivities: Rows = field(default_factory=list)
    next_quotes: Rows = field(default_factory=list)
    pricing_details: Rows = field(default_factory=list)
    sweeps: Rows = field(default_factory=list)
    best_designs: Rows = field(default_factory=list)
    sweep_details: Rows = field(default_factory=list)
    releases: Rows = field(default_factory=list)
    changes: Rows = field(default_factory=list)
    new_quotes: Rows = field(default_factory=list)
    anonymous_changes: Rows = field(default_factory=list)
    exposures: Rows = field(default_factory=list)
    priced_by: Rows = field(default_factory=list)
    withheld: Rows = field(default_factory=list)
    charts: Rows = field(default_factory=list)
    d14_figures: Rows = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    # Those of the readers name files and rows, and quote cells.
    private_notices: list[str] = field(default_factory=list)

    def save(self, path: Path) -> None:
        write_json(path, vars(self))

    @classmethod
    def gather(cls, paths: Iterable[Path]) -> Self:
        """The outcomes among these files, one after the other."""
        own = (path for path in paths if path.name.endswith(OUTCOME_SUFFIX))
        return cls.joined(cls(**read_json(path)) for path in own)

    @classmethod
    def joined(cls, outcomes: Iterable[Self]) -> Self:
        whole = cls()
        for outcome in outcomes:
            for name, items in vars(outcome).items():
                getattr(whole, name).extend(items)
        return whole

    def sorted_correlations(self) -> list["Correlation"]:
        """By subject, with the lines of projects last."""
        from heatcost.costs.correlation import Correlation  # The Snakefile needs no NumPy.

        correlations = map(Correlation.from_record, self.correlations)
        return sorted(correlations, key=lambda one: (bool(one.category), one.subject))

    @property
    def news(self) -> str:
        """Empty before the first release."""
        moved = f"{counted(len(self.changes), 'value')} changed" if self.changes else "No change"
        return "".join(f"{moved} since the release {release['name']}" for release in self.releases)

    @property
    def totals(self) -> dict[str, int]:
        return {key: sum(file[key] for file in self.files) for key in ("read", "used", "set_aside")}

    @property
    def account(self) -> str:
        return row_account(**self.totals)
