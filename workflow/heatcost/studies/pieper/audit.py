"""The paper's printed figures beside those that its own lines give."""

from collections.abc import Iterator

from heatcost.costs.specific_cost_table import MILLION, SpecificCostTable
from heatcost.studies.reproduction import Comparison

TOLERANCE_MILLIONS = 0.006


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
