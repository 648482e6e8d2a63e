"""Sizes and prices in the study's units and money, with the original and each factor kept."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from heatcost.io.headers import join_distinct
from heatcost.io.periods import Period, period_of, puts_day_first
from heatcost.io.units import size_unit
from heatcost.messages import InputError, counted
from heatcost.quotes.distinct_rows import map_rows, map_rows_to_table
from heatcost.quotes.money import Converter
from heatcost.quotes.row_names import places_of
from heatcost.quotes.vat import Goods

MONEY_FACTORS = ["vat_factor", "exchange_factor", "inflation_factor"]


def unit_factor(from_symbol: object, to_symbol: object) -> float:
    """Return the factor that converts a size, or NaN unless both are units of one kind."""
    own, wanted = size_unit(str(from_symbol)), size_unit(str(to_symbol))
    return (own.factor_to(wanted) if own and wanted else None) or np.nan


def normalised(
    rows: pd.DataFrame, wanted_units: pd.Series, prices: Sequence[str], converter: Converter
) -> pd.DataFrame:
    """Convert the sizes to `wanted_units`, and the `prices` columns to the study's money.

    Each changed column is kept as `original_NAME`. A price is its original times the factors for
    its own unit (1000 for k€, the size for €/kW), VAT, exchange and inflation.
    """
    converted = ["size", "size_unit", *prices, "currency", "price_year", "vat", "vat_rate_pct"]
    result = rows.rename(columns={name: f"original_{name}" for name in converted})
    result["size_factor"] = _unit_factors(rows["size_unit"], wanted_units)
    result["size"] = rows["size"] * result["size_factor"]
    result["size_unit"] = wanted_units

    money = _money_factors(rows, converter)
    result = result.assign(**money[MONEY_FACTORS])
    for name in prices:
        units_bought = rows["size"] * _unit_factors(rows["size_unit"], rows[f"{name}_per"])
        own_unit = rows[f"{name}_multiple"] * units_bought.where(rows[f"{name}_per"] != "", 1)
        result[f"{name}_unit_factor"] = own_unit
        result[name] = rows[name] * own_unit * money["factor"]
    result["currency"] = pd.Series(converter.money.currency, rows.index, "category")
    result["price_year"] = converter.money.price_year
    result["original_price_year"] = money["year"].astype(int)
    result["assumptions"] = map_rows([rows["assumptions"], money["assumed"]], join_distinct)
    return result


def _unit_factors(own: pd.Series, wanted: pd.Series) -> pd.Series:
    return map_rows([own, wanted], unit_factor, float)


def _money_factors(rows: pd.DataFrame, converter: Converter) -> pd.DataFrame:
    def convert(
        country: str,
        currency: str,
        year: str,
        vat: str,
        rate_pct: object,
        written: str = "",
        file: str = "",
        *bought: Any,
    ) -> tuple[object, ...]:
        own_rate_pct = float(rate_pct) if isinstance(rate_pct, str) else None
        period = period_of(written, day_first.get(file)) or Period.of_months(int(year))
        goods = Goods(*bought)
        try:
            factors = converter.factors(country, currency, period, vat, own_rate_pct, goods)
        except InputError as error:
            return *[np.nan] * 4, year, "", str(error)
        values = [factor.value for factor in factors]
        assumed = "; ".join(factor.assumption for factor in factors if factor.assumption)
        return *values, np.prod(values), year, assumed, ""

    numbers = dict.fromkeys([*MONEY_FACTORS, "factor", "year"], float)
    cases = [rows[name] for name in ("country", "currency", "price_year", "vat", "vat_rate_pct")]
    day_first: dict[str, bool | None] = {}
    if (rows["vat"] == "included").any():
        day_first = _order_of_dates(rows)
        cases += [rows["price_period"], rows["file"], *_goods(rows, converter.vat_rates.limits_kwp)]
    money = map_rows_to_table(cases, convert, numbers | {"assumed": str, "gap": str})

    # A gap in the reference data stops the run, unless only excluded rows fall into it.
    stuck = (money["gap"] != "") & (rows["excluded"] == "")
    if stuck.any():
        raise InputError(
            "\n".join(
                places_of(group.head(1)).iloc[0]
                + (f" and {counted(len(group) - 1, 'more row')}" if len(group) > 1 else "")
                + f": {gap}"
                for gap, group in rows[stuck].groupby(money["gap"][stuck])
            )
        )
    return money


def _order_of_dates(rows: pd.DataFrame) -> dict[str, bool | None]:
    """Tell for each file whether its dates put the day first, where any of them shows that."""
    periods = rows.groupby("file")["price_period"].unique()
    return {file: puts_day_first(texts) for file, texts in periods.items()}


def _goods(rows: pd.DataFrame, limits_kwp: list[float]) -> list[pd.Series]:
    """Give the fields of `Goods`. Sizes are rounded up to the next limit, to keep the cases few."""
    size_kwp = rows["size"] * _unit_factors(
        rows["size_unit"], pd.Series("kWp", rows.index, "category")
    )
    next_limits = np.append(limits_kwp, np.inf)[np.searchsorted(limits_kwp, size_kwp.round(9))]
    # Projects have no component, and so take the standard rate.
    named = [
        rows.get(name, pd.Series("", rows.index, "category")) for name in ("component", "scope")
    ]
    return [*named, pd.Series(next_limits, rows.index)]
