"""Environmental factors, and their tables in `raw_data/reference/`."""

import re
from functools import lru_cache
from pathlib import Path
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, model_validator

from heatcost.bundle import BUNDLE
from heatcost.files import hash_if_readable
from heatcost.io.reference_tables import read_rows
from heatcost.io.setting_types import NotNegative, Share
from heatcost.messages import InputError, listing, suggestion

BUNDLED_REFERENCE = BUNDLE / "raw_data" / "reference"
GRID_FACTORS = "grid_factors.csv"
WARMING_POTENTIALS = "warming_potentials.csv"
GAS_LOSSES = "gas_losses.csv"


class _Sourced(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: str = ""
    source: str = ""


class GridFactors(_Sourced):
    """The primary energy and the emissions of one kWh of electricity from a grid.

    Attributes
    ----------
    nonrenewable, total : Primary energy factors [kWh/kWh].
    co2_kg_per_kwh : Emission factor [kg CO2e/kWh].
    """

    nonrenewable: NotNegative
    total: NotNegative
    co2_kg_per_kwh: NotNegative

    @property
    def renewable(self) -> float:
        return self.total - self.nonrenewable

    @model_validator(mode="after")
    def _holds_its_part(self) -> Self:
        if self.renewable < 0:
            raise ValueError("total is below nonrenewable, which is a part of it")
        return self


class _Potential(_Sourced):
    gwp: NotNegative


class _Losses(_Sourced):
    yearly_leak_share: Share
    recovered_share: Share


class GasCharge(_Potential, _Losses):
    """A refrigerant or an insulation gas, as a term of the TEWI.

    Attributes
    ----------
    gwp : Global warming potential over 100 years [kg CO2e/kg].
    mass_kg : The charge.
    yearly_leak_share : Share of the charge that leaks each year [1/year].
    recovered_share : Share of the charge that is recovered at the end of service [-].
    """

    mass_kg: NotNegative


Row = TypeVar("Row", bound=_Sourced)


def grid_factors(region: str, folder: Path | None = None) -> GridFactors:
    """Look up a grid's factors for D1.2's Equations 21 and 23 to 25.

    Parameters
    ----------
    region : `ES`, `CH`, `ISO`, or the name of a row of your own table.
    folder : A folder with your own `grid_factors.csv`. Without one, the bundled table is used.

    Returns
    -------
    The factors, with their source.
    """
    return _look_up(region, GRID_FACTORS, GridFactors, folder)


def gas_charge(gas: str, mass_kg: float, use: str, folder: Path | None = None) -> GasCharge:
    """Look up a gas's warming potential and losses for D1.2's Equations 21 and 22.

    Parameters
    ----------
    gas : A name such as `R290`.
    mass_kg : The charge.
    use : `domestic`, `non_domestic` or `insulation`, which sets the leak and the recovery.
    folder : A folder with your own `warming_potentials.csv` or `gas_losses.csv`.

    Returns
    -------
    The charge, with the sources of its figures.
    """
    potential = _look_up(gas, WARMING_POTENTIALS, _Potential, folder)
    losses = _look_up(use, GAS_LOSSES, _Losses, folder)
    return GasCharge(
        name=potential.name,
        source=f"{potential.source}. {losses.source}",
        gwp=potential.gwp,
        mass_kg=mass_kg,
        yearly_leak_share=losses.yearly_leak_share,
        recovered_share=losses.recovered_share,
    )


def _look_up(name: str, table: str, model: type[Row], folder: Path | None) -> Row:
    path = folder / table if folder and (folder / table).exists() else BUNDLED_REFERENCE / table
    rows: list[Row] = _rows_of(hash_if_readable(path), path, model)
    found = [row for row in rows if _key(row.name) == _key(name)]
    if len(found) > 1:
        raise InputError(f"{table}: {len(found)} rows are named '{name}'; keep one")
    if not found:
        names = [row.name for row in rows]
        raise InputError(
            f"{table}: there is no row '{name}'{suggestion(name, names) or '.'} "
            f"It has {listing(names, most=25)}"
        )
    return found[0]


@lru_cache(maxsize=16)
def _rows_of(digest: str | None, path: Path, model: type[_Sourced]) -> list[Any]:
    """Read a table again only if its `digest` changed, as a sweep asks once for each design."""
    return read_rows(path, model, path.name)


def _key(name: str) -> str:
    """Make `R-410a` and `R410A` the same name."""
    return re.sub(r"[\s_-]", "", name).casefold()
