"""The paper's printed figures beside those that its own lines give."""

from collections.abc import Iterator
from dataclasses import asdict

from heatcost.costs.catalogue import MILLION, SpecificCostTable
from heatcost.io.result_table import Tables
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies.pieper import PAPER, Pieper
from heatcost.studies.reproduction import Comparison
from heatcost.studies.statements import check_statements

TOLERANCE_MILLIONS = 0.006


def audit_pieper(*, pieper: Pieper | None) -> Tables:
    """Give the paper's rows of `reproduction.csv`."""
    table, statements = (pieper or Pieper()).paths
    comparisons = [
        *table_comparisons(SpecificCostTable.read(table)),
        *check_statements(PAPER.label, statements),
    ]
    return Tables({REPRODUCTION: list(map(asdict, comparisons))})


def table_comparisons(table: SpecificCostTable) -> Iterator[Comparison]:
    """Each printed value beside the line that was fitted to it, which makes it `calibrated`."""
    unit = f"M{table.currency}/{table.size_unit}"
    for source, printed in table.millions_per_unit.items():
        line = table.line(source)
        for size, value in zip(table.sizes, printed, strict=True):
            computed = float(line.cost(size)) / size / MILLION
            yield Comparison(
                study="pieper",
                item=f"Table 2: {source} at {size:g} {table.size_unit}",
                unit=unit,
                role="calibrated",
                note=f"Two coefficients are fitted to this heat source's {len(printed)} values",
                published=value,
                computed=computed,
            ).judged(absolute=TOLERANCE_MILLIONS)
