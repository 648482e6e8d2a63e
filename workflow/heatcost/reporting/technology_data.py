"""The correlations as specific investments, in the long format of PyPSA's technology-data.

The columns are those of `outputs/costs_2030.csv` in github.com/PyPSA/technology-data.
"""

import math
from collections.abc import Iterator

from heatcost.io.units import printed
from heatcost.messages import readable
from heatcost.reporting.document import Column, Table
from heatcost.reporting.results import Results, StatedCost

COLUMNS = "technology,parameter,value,unit,source,further description,currency_year"
# Our unit of size as that format writes it, and how many of ours make one of those.
UNITS = {
    "W": ("kW_th", 1000),
    "kW": ("kW_th", 1),
    "MW": ("MW_th", 1),
    "kW_el": ("kW_e", 1),
    "kWp": ("kW_e", 1),
    "l": ("m3", 1000),
}


def technology_data(results: Results) -> Table:
    """Tabulate each correlation's cost per unit of size, at its stated size."""
    rows, year = [], int(results.money.split()[1])
    for curve, stated in sorted(results.stated_costs.items()):
        one = stated.piece
        unit, factor = UNITS.get(one.size_unit, (one.size_unit, 1))
        per_unit = factor / stated.size
        description = " ".join(_description(results, stated, per_unit))
        value, money_unit = stated.cost * per_unit, f"{results.currency}/{unit}"
        rows.append((curve, "investment", value, money_unit, one.citation, description, year))
    caption = "Each correlation at its stated size, in the format of PyPSA's technology-data."
    return Table("technology_data", caption, list(map(Column, COLUMNS.split(","))), rows)


def _description(results: Results, stated: StatedCost, per_unit: float) -> Iterator[str]:
    one = stated.piece
    if one.row_basis == "synthetic":
        yield "SYNTHETIC DATA."
    yield f"{results.label(one)}, {one.country}, {one.scope}, without VAT."
    if one.model.form == "per_unit" and one.valid_range == "not stated":
        yield "At any size; no valid range is stated."
    else:
        where = "OUTSIDE the valid range" if stated.is_extrapolated else "valid range"
        size = f"{readable(stated.size)} {printed(one.size_unit)}"
        yield f"At {size}; {where}: {one.valid_range}."
    remarks = filter(None, [one.basis, one.quality, "preferred" if one.preferred else ""])
    yield f"Basis: {', '.join(remarks)}."
    if math.isfinite(stated.low):
        kind = "Range" if one.model.is_range else f"{100 * stated.level:g} % interval of the mean"
        yield f"{kind}: {readable(stated.low * per_unit)} to {readable(stated.high * per_unit)}."
