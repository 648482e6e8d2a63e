"""The five total lines of Pieper et al., derived from the specific costs that the paper prints."""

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
        """Specific cost is slope + intercept / size, so least squares on 1 / size gives both."""
        sizes = np.array(self.sizes)
        intercept, slope = np.polyfit(1 / sizes, self.millions_per_unit[heat_source], 1) * MILLION
        return CostModel.from_numbers(
            "linear", float(intercept), float(slope), self.sizes[0], self.sizes[-1]
        )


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
            model=table.line(source),
            size_unit=table.size_unit,
            source=table.source,
            category=TOTAL,
            heat_source=source,
            note="Derived from the table's rounded specific costs",
            **money,
        )
