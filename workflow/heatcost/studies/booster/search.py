"""The best design of a case, by trying every one.

The benefit can have several maxima: with and without exchanger, at a break in a cost curve, or at
the limit of the demand. An exhaustive search finds the highest, and the band around it for free.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.messages import InputError
from heatcost.studies.booster.heat_pump import NOMINAL_KW
from heatcost.studies.booster.plant import Operation, Plant
from heatcost.studies.booster.profitability import Costs, Designs, profitability_of
from heatcost.studies.booster.settings import Case

# The paper's ranges, and the heat pump alone. A grid has a row for each number of plates.
PLATES = np.array([0.0, *range(10, 141, 2)])
RECOVERED_PCT = np.arange(50, 851) / 10


@lru_cache(maxsize=4)
def _operations(plant: Plant) -> Operation:
    """Solve the plant for the whole grid, once for all cases that differ only in money."""
    return plant.operate(PLATES[:, None], RECOVERED_PCT)


@dataclass(frozen=True)
class Search:
    """All designs of one case, and the best of them.

    A design is near the optimum if its benefit falls short by at most `near_optimal_share` of the
    optimum's annual saving.
    """

    case: Case
    plant: Plant
    costs: Costs
    near_optimal_share: float

    def evaluate(self, operation: Operation) -> Designs:
        return operation._asdict() | profitability_of(self.case, self.plant, self.costs, operation)

    @cached_property
    def grid(self) -> Designs:
        return self.evaluate(_operations(self.plant))

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """Which designs have a cost, and make no more hot water than the demand."""
        demand = self.case.max_hot_water_kg_per_h or np.inf
        is_used = self.grid["hot_water_kg_per_h"] <= demand
        if not is_used.any():
            least = np.nanmin(self.grid["hot_water_kg_per_h"])
            raise InputError(
                f"the smallest design makes {least:,.0f} kg/h, which is more than "
                "max_hot_water_kg_per_h; use only a part of the waste water"
            )
        allowed = is_used & np.isfinite(self.grid["annual_benefit_eur"])
        if not allowed.any():
            raise InputError(f"{self.costs.heat_pump.name} gives no cost above zero at these sizes")
        return np.asarray(allowed)

    @cached_property
    def benefits_eur(self) -> Floats:
        return np.where(self.allowed, self.grid["annual_benefit_eur"], np.nan)

    @cached_property
    def best_index(self) -> tuple[int, int]:
        """The row and the column of the optimum in the grid."""
        return divmod(int(np.nanargmax(self.benefits_eur)), len(RECOVERED_PCT))

    @cached_property
    def best(self) -> dict[str, float]:
        return {name: float(values[self.best_index]) for name, values in self.grid.items()}

    @cached_property
    def near_optimal(self) -> NDArray[np.bool_]:
        slack_eur = self.near_optimal_share * abs(self.best["annual_saving_eur"])
        return self.benefits_eur >= self.best["annual_benefit_eur"] - slack_eur

    def band(self, name: str) -> tuple[float, float]:
        """Give the lowest and the highest value of a quantity among the near-optimal designs."""
        values = self.grid[name][self.near_optimal]
        return float(values.min()), float(values.max())

    @property
    def least_hours(self) -> float:
        """The fewest yearly hours at which any design pays; NaN if none ever does."""
        return float(np.fmin.reduce(self.grid["break_even_hours"][self.allowed]))

    def with_reference_unit(self) -> Designs:
        """Evaluate the paper's own heat pump with each number of plates."""
        recovered_pct = []
        for sizes_kw in self.grid["nominal_kw"]:
            known = np.isfinite(sizes_kw)
            recovered_pct.append(np.interp(NOMINAL_KW, sizes_kw[known], RECOVERED_PCT[known]))
        return self.evaluate(self.plant.operate(PLATES, recovered_pct))
