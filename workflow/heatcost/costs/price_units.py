"""Bringing the rows of one fit to one unit of size, one money and total prices, without a study.

The rows have the columns `size`, `cost` and `factor`, and the labels that were found for them:
`size_unit`, `header` for the column of costs, `money` for the cell, and `currency` for the row.
"""

import pandas as pd

from heatcost.io.headers import folded
from heatcost.io.units import money_in, ratings_in, size_unit, size_unit_among
from heatcost.messages import InputError, listing
from heatcost.quotes.normalising import unit_factor


def sizes_in_one_unit(rows: pd.DataFrame, header: str) -> tuple[pd.DataFrame, str, pd.Series]:
    """Convert the sizes to the unit of their header, or else to the commonest one.

    Returns the rows that could be converted, the unit, and the reasons for the other rows.
    """
    header = getattr(size_unit_among(header), "symbol", "" if ratings_in(header) else header)
    labels = rows["size_unit"].mask(rows["size_unit"] == "", header)
    symbols = labels.map({one: getattr(size_unit(one), "symbol", one) for one in labels.unique()})
    stated = sorted(set(symbols.unique()) - {""})
    own = size_unit(header)
    if len(stated) < 2 and not own:
        return rows, next(iter(stated), ""), pd.Series(dtype="str")
    unit = own.symbol if own else max(stated, key=lambda symbol: (symbols == symbol).sum())
    factors = symbols.map({one: 1.0 if one == unit else unit_factor(one, unit) for one in stated})
    misfit = factors.isna()
    reasons = "its size in '" + symbols[misfit].astype("str") + f"' cannot be turned into {unit}"
    return rows.assign(size=rows["size"] * factors)[~misfit], unit, reasons


def common_money(rows: pd.DataFrame, where: str) -> str:
    """Find the label of the rows' money. Nothing here converts it, so a mixture is refused."""
    cases = rows.drop_duplicates(["header", "money", "currency"])
    first_rows: dict[str, str] = {}
    currencies, multiples = [], set()
    for row in cases.itertuples():
        units = [money_in(label) for label in (row.header, row.money, row.currency)]
        currencies += [set(unit.currencies) for unit in units if unit.currencies]
        is_typed_in_full = row.money != row.currency and units[1].currencies
        multiples.add(max(unit.multiple for unit in units))
        multiples |= {units[1].multiple} if is_typed_in_full else set()
        for label in filter(None, (row.header, row.money, row.currency)):
            first_rows.setdefault(label, f"{label} (row {row.row})")
    # A currency that heatcost does not know is still another one than the rest of its column.
    in_column = [set(money_in(one).currencies or [folded(one)]) for one in cases["currency"] if one]
    differ = any(sets and not set.intersection(*sets) for sets in (currencies, in_column))
    if differ or len(multiples) > 1:
        raise InputError(
            f"{where}: the costs are in {listing(list(first_rows.values()))}, which one line "
            "cannot join. Fit each by itself with `--by currency`, or put the file into a study, "
            "which converts them"
        )
    in_header, in_cells = (min(cases[name], default="") for name in ("header", "money"))
    unit = money_in(in_header)
    if unit.currencies or unit.unknown:
        return in_header
    return f"{in_header} {in_cells}".strip() if unit.multiple > 1 else in_cells


def prices_as_totals(
    rows: pd.DataFrame, unit: str, where: str
) -> tuple[pd.DataFrame, str, pd.Series, list[str]]:
    """Multiply out the factors, and a price per unit of size, as a study does.

    Returns the rows, the unit of their sizes, the reasons for those set aside, and the notices.
    """
    labels = rows["header"] + "; " + rows["money"]
    # A cost per year, or one per kWh beside sizes in kW, is not a price per unit of size.
    own = size_unit(unit)
    pers = {
        label: per
        for label in labels.unique()
        if (per := money_in(label).per)
        and (per.measures_like(own) if own else per.kind != "time" and not unit)
    }
    notices = []
    if symbols := sorted({per.symbol for per in pers.values()}):
        assumed = "" if unit else f", which is taken to be in {symbols[0]}"
        notices = [
            f"{where}: each price per {listing(symbols)} was multiplied by its size{assumed}"
        ]
        unit = unit or symbols[0]
    per_symbols = labels.map({label: per.symbol for label, per in pers.items()}).astype("str")
    units_bought = rows["size"] * per_symbols.map({one: unit_factor(unit, one) for one in symbols})
    costs = rows["cost"] * rows["factor"] * units_bought.astype(float).where(per_symbols.notna(), 1)
    misfit = costs.isna()
    reasons = "a price per " + per_symbols[misfit] + f" does not fit a size in {unit}"
    return rows.assign(cost=costs)[~misfit], unit, reasons, notices
