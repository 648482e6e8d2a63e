"""A site's energy flows step by step, whether monitored or simulated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from heatcost.arrays import Floats
from heatcost.economics.indicators.load_matching import energy_kwh
from heatcost.io.series.power import Power
from heatcost.io.series.roles import GRID

SUPPLY_SIGNS = {"pv": 1, "grid_import": 1, "grid_export": -1, "battery": -1}


@dataclass(frozen=True)
class Flows:
    """The power of a site's flows, in steps of any length.

    Attributes
    ----------
    hours : The length of each step [h].
    series : For each role, the mean power of each step [kW] or its price, and NaN if unknown.
        `load` is all electricity used, by household and system. `battery` is positive while it
        charges. raw_data/monitoring/README.md lists all roles.
    derived : The roles that follow from the balance of the others.
    bridged : The roles whose meters counted across gaps.
    restart_hours : The time in steps that lack a part of their energy, as meters restarted [h].
    """

    hours: Floats
    series: Mapping[str, Floats]
    derived: tuple[str, ...] = ()
    bridged: Mapping[str, Power] = field(default_factory=dict)
    restart_hours: float = 0

    @classmethod
    def regular(cls, step_hours: float, **series: ArrayLike) -> Self:
        """Build flows in steps of one length.

        Parameters
        ----------
        step_hours : The length of every step [h].
        **series : The values of each role, as in `pv=pv_kw, load=load_kw`.
        """
        arrays = {role: np.asarray(values, dtype=float) for role, values in series.items()}
        return cls(np.full(len(next(iter(arrays.values()))), float(step_hours)), arrays)

    def __getitem__(self, role: str) -> Floats:
        return self.series[role]

    def has(self, *roles: str) -> bool:
        return all(role in self.series for role in roles)

    def among(self, *roles: str) -> list[str]:
        """Return those of the roles that these flows have."""
        return [role for role in roles if role in self.series]

    def kwh(self, *roles: str) -> float:
        """Add up the energy of the roles that are there. It is NaN if a step is unknown."""
        return sum(energy_kwh(self.hours, self[role]) for role in self.among(*roles))

    def is_known(self, roles: Sequence[str]) -> NDArray[np.bool_]:
        """Tell for each step whether all of the roles are known."""
        return np.asarray(~reduce(np.logical_or, (np.isnan(self[role]) for role in roles)))

    def where_known(self, roles: Sequence[str]) -> Self:
        """Keep only these roles, in the steps where all of them are known."""
        return self._without(~self.is_known(roles), {role: self[role] for role in roles})

    def where_summable(self, roles: Sequence[str]) -> Self:
        """Keep what `where_known` does, and the gaps over which each role's sum is known."""
        if not self.bridged.keys() & roles:
            return self.where_known(roles)
        powers = {role: self._power(role) for role in roles}
        total = Power.added(list(powers.values()))
        # A part of one flow's step beside the whole of another's would distort their ratio.
        all_restart = np.logical_and.reduce([power.restarts for power in powers.values()])
        left_out = np.isnan(total.mean_kw) | (total.restarts & ~all_restart)
        if left_out.any():
            stretch = np.cumsum(~total.joins)
            left_out = np.isin(stretch, stretch[left_out], kind="table")
        known = self._without(left_out, {role: one.mean_kw for role, one in powers.items()})
        return replace(known, restart_hours=float(self.hours[all_restart & ~left_out].sum()))

    def balanced(self) -> Self:
        """Add the load or the grid's flows, from PV + import = load + battery + export."""
        found, bridged = {}, dict(self.bridged)
        if self.has("pv", "load") and not self.has(*GRID):
            surplus_kw = self["pv"] - self["load"] - self.series.get("battery", 0.0)
            import_kw, export_kw = (self.series.get(role, 0.0) for role in GRID)
            both = {"grid_import": export_kw - surplus_kw, "grid_export": import_kw + surplus_kw}
            found = {role: kw.clip(min=0) for role, kw in both.items() if not self.has(role)}
        elif self.has("pv", *GRID) and not self.has("load"):
            terms = self.among(*SUPPLY_SIGNS)
            load = Power.added([self._power(role).times(SUPPLY_SIGNS[role]) for role in terms])
            found["load"] = load.kw
            if self.bridged:
                bridged["load"] = load
        return type(self)(self.hours, {**self.series, **found}, (*self.derived, *found), bridged)

    def _power(self, role: str) -> Power:
        return self.bridged.get(role) or Power.of_steps(self[role])

    def _without(self, steps: NDArray[np.bool_], series: Mapping[str, Floats]) -> Self:
        kept = ~steps if steps.any() else slice(None)
        return type(self)(self.hours[kept], {role: one[kept] for role, one in series.items()})
