"""The five total lines of Pieper et al., derived from the specific costs that the paper prints."""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import model_validator

from heatcost.config.loading import read_model
from heatcost.config.projects import TOTAL
from heatcost.config.schema import Published
from heatcost.config.values import Name, Positive, RisingSizes, Unit
from heatcost.correlations.catalogue import PublishedPrices
from heatcost.correlations.correlation import Correlation
from heatcost.correlations.line import Line
from heatcost.correlations.reproduction import Comparison
from heatcost.messages import InputError
from heatcost.quotes.money import Converter

MILLION = 1e6
TOLERANCE_MILLIONS = 0.006


class SpecificCostTable(PublishedPrices):
    component: Name
    size_unit: Unit
    sizes: RisingSizes
    millions_per_unit: dict[Name, list[Positive]]

    @model_validator(mode="after")
    def _is_full(self) -> Self:
        if {len(costs) for costs in self.millions_per_unit.values()} != {max(len(self.sizes), 2)}:
            raise ValueError("each heat source needs a cost for each of two or more sizes")
        return self

    @classmethod
    def read(cls, path: Path) -> Self:
        return read_model(cls, path)

    def line(self, heat_source: str) -> Line:
        """Specific cost is slope + intercept / size, so least squares on 1 / size gives both."""
        sizes = np.array(self.sizes)
        intercept, slope = np.polyfit(1 / sizes, self.millions_per_unit[heat_source], 1) * MILLION
        return Line("linear", float(intercept), float(slope), self.sizes[0], self.sizes[-1])


def total_lines(
    table: SpecificCostTable, settings: Published, converter: Converter
) -> Iterator[Correlation]:
    try:
        money = table.money(settings, converter)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None
    for source in table.millions_per_unit:
        name = f"{table.component}-{table.country}-{source}"
        yield Correlation(
            correlation=name,
            curve=name,
            component=table.component,
            country=table.country,
            scope="installed",
            basis="published",
            line=table.line(source),
            size_unit=table.size_unit,
            source=table.source,
            category=TOTAL,
            heat_source=source,
            note="Derived from the table's rounded specific costs",
            **money,
        )


def table_comparisons(table: SpecificCostTable) -> Iterator[Comparison]:
    """Each printed value beside the line that was fitted to it, which makes it `calibrated`."""
    unit = f"M{table.currency}/{table.size_unit}"
    for source, printed in table.millions_per_unit.items():
        line = table.line(source)
        for size, value in zip(table.sizes, printed, strict=True):
            computed = float(line.cost(size)) / size / MILLION
            agrees = abs(computed - value) <= TOLERANCE_MILLIONS
            yield Comparison(
                study="pieper",
                item=f"Table 2: {source} at {size:g} {table.size_unit}",
                unit=unit,
                role="calibrated",
                status="agrees" if agrees else "differs",
                note=f"Two coefficients are fitted to this heat source's {len(printed)} values",
                published=value,
                computed=computed,
            )
