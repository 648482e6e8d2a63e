"""The results of a search as plain values, for the maps of its designs."""

from dataclasses import dataclass

import numpy as np

from heatcost.studies.booster.search import PLATES, RECOVERED_PCT, Search

COLUMN_STEP = 10
MAPPED = (
    *("cop_heat_pump", "cop_total", "heat_pump_kw"),
    *("annual_cost_eur", "annual_saving_eur", "annual_benefit_eur"),
)


@dataclass(frozen=True)
class DesignMap:
    """The designs that have an exchanger, on a coarser grid.

    Attributes
    ----------
    values : for each quantity, a row for each of `plates`; NaN where a design is ruled out.
    best, outline : the optimum, and the corners of the near-optimal band, as (recovered, plates).
    """

    plates: list[float]
    recovered_pct: list[float]
    values: dict[str, list[list[float]]]
    available_kw: float
    best: list[float]
    outline: list[list[float]]


def design_map(search: Search, quantities: tuple[str, ...] = MAPPED) -> DesignMap:
    """Thin out a search's grid, and trace the outline of its near-optimal designs."""
    shown = np.s_[1:, ::COLUMN_STEP]
    rows = [
        (float(plates), RECOVERED_PCT[near])
        for plates, near in zip(PLATES[1:], search.near_optimal[1:], strict=True)
        if near.any()
    ]
    left = [[float(recovered.min()), plates] for plates, recovered in rows]
    right = [[float(recovered.max()), plates] for plates, recovered in reversed(rows)]
    return DesignMap(
        plates=PLATES[1:].tolist(),
        recovered_pct=RECOVERED_PCT[::COLUMN_STEP].tolist(),
        values={
            name: np.where(search.allowed, search.grid[name], np.nan)[shown].round(4).tolist()
            for name in quantities
        },
        available_kw=search.plant.available_kw,
        best=[search.best["recovered_pct"], search.best["plates"]],
        outline=[*left, *right, *left[:1]],
    )
