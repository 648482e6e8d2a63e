"""Missing values: short gaps are interpolated with a notice, and long ones refused."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.weather.year import HOURS
from heatcost.messages import InputError, counted, listing

LONGEST_GAP_H = 6
DIM_W_M2 = 20  # Under so little light, a ratio to it is noise.


@dataclass(frozen=True, eq=False)
class Gaps:
    """Fills the gaps of one file. `rows` holds the file's row number for each hour."""

    file: str
    rows: pd.Index
    notices: list[str]

    def filled(self, values: Floats, what: str) -> Floats:
        missing = np.isnan(values)
        self._account(missing, np.full(HOURS, True), what)
        return _interpolated(values, ~missing)

    def filled_as_share(self, values: Floats, whole: Floats, what: str) -> Floats:
        """Interpolate an irradiance by its share of `whole`, which is steadier than itself."""
        missing, lit = np.isnan(values), whole > 0
        self._account(missing, lit, what)
        share = _interpolated(values / whole.clip(DIM_W_M2), ~missing & (whole > DIM_W_M2))
        return np.where(missing, share.clip(0, 1) * whole, values.clip(0))

    def _account(self, missing: NDArray[np.bool_], needed: NDArray[np.bool_], what: str) -> None:
        """Refuse or note the gaps in the `needed` hours, which for irradiance are the daylight."""
        missing = missing & needed
        if not missing.any():
            return
        # Begun at an hour with a value, so that no gap is cut in two at New Year.
        hours = np.flatnonzero(needed)
        hours = np.roll(hours, -np.argmin(missing[hours]))
        edges = np.diff(missing[hours].astype(int), prepend=0, append=0)
        gaps = [hours[start:end] for start, end in np.flatnonzero(edges).reshape(-1, 2)]
        if long := [gap for gap in gaps if len(gap) > LONGEST_GAP_H]:
            raise InputError(
                f"{self.file}: the {what} is missing in {self._listed(long)}. Only gaps of up to "
                f"{LONGEST_GAP_H} hours are interpolated"
            )
        self.notices.append(
            f"the {what} is interpolated for {counted(int(missing.sum()), 'hour')}, "
            f"in {self._listed(gaps)}"
        )

    def _listed(self, gaps: list[NDArray[np.int64]]) -> str:
        ends = [(self.rows[gap[0]], self.rows[gap[-1]]) for gap in gaps]
        spans = [f"{first}" if first == last else f"{first} to {last}" for first, last in ends]
        return f"{'row' if sum(map(len, gaps)) == 1 else 'rows'} {listing(spans)}"


def _interpolated(values: Floats, known: NDArray[np.bool_]) -> Floats:
    if not known.any():
        return np.zeros(HOURS)
    return np.interp(np.arange(HOURS), np.flatnonzero(known), values[known], period=HOURS)
