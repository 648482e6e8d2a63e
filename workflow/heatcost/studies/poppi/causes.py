"""Why a variation's investment limit moved since a release."""

from collections.abc import Iterator, Mapping

from heatcost.provenance.changes.result_causes import CONDITIONS, ResultCauses
from heatcost.systems.scenarios import PRICING


def depends_on(row: Mapping[str, str]) -> tuple[str, ...]:
    """All rows of `combisystem.csv` share their causes, so `causes_of` needs no cell."""
    return ()


def causes_of(search: ResultCauses) -> Iterator[str]:
    """List each changed setting and file that the variations depend on. No price is among them."""
    for section in ("variations", "scenarios", "scenario_parts"):
        changes = search.causes.changed_settings(section)
        yield from (one for one in changes if f".{PRICING}" not in one)
    yield from search.causes.changed_files(*CONDITIONS)
