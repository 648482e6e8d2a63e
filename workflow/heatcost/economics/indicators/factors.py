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
    """Primary energy [kWh] and emissions for each kWh of electricity from a grid."""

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
    """A refrigerant or an insulation gas: its 100-year `gwp` [kg CO2e/kg], and how it is lost."""

    mass_kg: NotNegative


Row = TypeVar("Row", bound=_Sourced)


def grid_factors(region: str, folder: Path | None = None) -> GridFactors:
    """The factors of `ES`, `CH` or `ISO`, or of a row of one's own table in `folder`."""
    return _look_up(region, GRID_FACTORS, GridFactors, folder)


def gas_charge(gas: str, mass_kg: float, use: str, folder: Path | None = None) -> GasCharge:
    """A gas such as `R290`. Its `use` is `domestic`, `non_domestic` or `insulation`."""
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
    # A study made before these tables existed has none of its own.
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
    """A sweep asks once for each design, so a table is read again only if its `digest` changed."""
    return read_rows(path, model, path.name)


def _key(name: str) -> str:
    """`R-410a` is `R410A`."""
    return re.sub(r"[\s_-]", "", name).casefold()
