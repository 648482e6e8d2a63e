"""What heat pump and exchanger cost: by the line fitted to the paper, or by the study's own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.messages import InputError, listing, readable, suggestion
from heatcost.studies.booster.plant import Operation

# For each part, the units in which it can be priced, and the quantity that is then its size.
SIZES = {
    "heat_pump": {"kW": "nominal_kw"},
    "exchanger": {"plates": "plates", "kW": "exchanger_kw"},
}


@dataclass(frozen=True)
class PartCost:
    """The pieces of one part's cost curve, from small to large, without VAT."""

    part: str
    name: str
    size_unit: str
    pieces: tuple[CostModel, ...]
    is_synthetic: bool = False
    is_poor: bool = False

    def scaled(self, factor: float) -> Self:
        return replace(self, pieces=tuple(piece.scaled(factor) for piece in self.pieces))

    def size(self, operation: Operation) -> Floats:
        return np.asarray(getattr(operation, SIZES[self.part][self.size_unit]))

    def cost(self, size: Floats) -> Floats:
        """Calculate the cost at each size. It is NaN where the curve gives none above zero."""
        cost = CostModel.from_pieces(self.pieces).cost(size)
        return np.where(cost > 0, cost, np.nan)

    def warnings(self, size: float) -> Iterator[str]:
        priced = f"the {self.part.replace('_', ' ')} is priced by {self.name}"
        if not any(piece.covers(size) for piece in self.pieces):
            low, high = readable(self.pieces[0].size_min, 3), readable(self.pieces[-1].size_max, 3)
            unit = self.size_unit
            yield f"{priced} at {readable(size, 3)} {unit}, outside its {low} to {high} {unit}"
        if self.is_poor:
            yield f"{priced}, a poor fit"
        if self.is_synthetic:
            yield f"{priced}, which rests on synthetic rows"


class Costs(NamedTuple):
    """The cost curves of the two parts."""

    heat_pump: PartCost
    exchanger: PartCost

    def total(self, operation: Operation) -> Floats:
        """Calculate the cost of each design's heat pump and exchanger, without VAT."""
        heat_pump, exchanger = (part.cost(part.size(operation)) for part in self)
        return heat_pump + np.where(operation.plates > 0, exchanger, 0)


def study_cost(part: str, name: str, correlations: Sequence[Correlation]) -> PartCost:
    """Look up a part's cost curve by a correlation's id or a component, in the study's money."""
    pieces = _pieces_named(name, correlations)
    first = pieces[0]
    if first.size_unit not in SIZES[part]:
        units = " or ".join(SIZES[part])
        raise InputError(f"{first.curve} is by {first.size_unit}, but must be by {units}")
    return PartCost(
        part,
        first.curve if len(pieces) > 1 else first.correlation,
        first.size_unit,
        tuple(piece.study_model for piece in pieces),
        is_synthetic=first.row_basis == "synthetic",
        is_poor=any(piece.quality == "poor" for piece in pieces),
    )


def _pieces_named(name: str, correlations: Sequence[Correlation]) -> list[Correlation]:
    known = {one.correlation: [one] for one in correlations} | by_curve(correlations)
    if name in known:
        return known[name]
    of_component = [one for one in correlations if one.component == name]
    curves = by_curve(one for one in of_component if one.preferred) or by_curve(of_component)
    if len(curves) == 1:
        return next(iter(curves.values()))
    if curves:
        raise InputError(f"several correlations price '{name}'; name one: {listing(list(curves))}")
    hint = suggestion(name, [*known, *(one.component for one in correlations)]) or "."
    raise InputError(
        f"'{name}' is no correlation, and no component that has one{hint} `heatcost list` has all"
    )
