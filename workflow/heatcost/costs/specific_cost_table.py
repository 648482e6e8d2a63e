"""Lines of total project cost, derived from a published table of specific costs."""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import model_validator

from heatcost.costs.catalogue import PublishedPrices
from heatcost.costs.correlation import Correlation
from heatcost.costs.cost_model import CostModel
from heatcost.costs.projects.settings import TOTAL
from heatcost.costs.settings import Published
from heatcost.io.setting_types import Name, Positive, RisingSizes, Unit
from heatcost.io.settings import read_model
from heatcost.messages import InputError
from heatcost.quotes.money import Converter

MILLION = 1e6


class SpecificCostTable(PublishedPrices):
    """The cost per unit of size, in millions, for each heat source at each of the `sizes`."""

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

    def line(self, heat_source: str) -> CostModel:
        """Fit the total cost. The specific cost is slope + intercept / size, a line in 1 / size."""
        sizes = np.array(self.sizes)
        intercept, slope = np.polyfit(1 / sizes, self.millions_per_unit[heat_source], 1) * MILLION
        return CostModel.from_numbers(
            "linear", float(intercept), float(slope), self.sizes[0], self.sizes[-1]
        )


def total_lines(
    table: SpecificCostTable, settings: Published, converter: Converter
) -> Iterator[Correlation]:
    """Yield a published correlation of the total cost for each heat source of the table."""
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
            model=table.line(source),
            size_unit=table.size_unit,
            source=table.source,
            category=TOTAL,
            heat_source=source,
            note="Derived from the table's rounded specific costs",
            **money,
        )
