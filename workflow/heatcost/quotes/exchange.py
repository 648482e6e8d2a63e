"""Yearly mean exchange rates, from the ECB's daily reference rates."""

from functools import cache

import pandas as pd
from currency_converter import CURRENCY_FILE

TRADING_DAYS_OF_A_FULL_YEAR = 250


@cache
def _yearly() -> pd.DataFrame:
    daily = pd.read_csv(CURRENCY_FILE, index_col="Date").dropna(axis="columns", how="all")
    daily["EUR"] = 1.0
    return daily.groupby(daily.index.str[:4].astype(int)).agg(["mean", "count"])


def mean_rate_per_euro(currency: str, year: int) -> tuple[float, bool] | None:
    """Units of `currency` for a euro in `year`, and whether the whole year is on record."""
    if currency == "EUR":
        return 1.0, True
    rates = _yearly()
    if year not in rates.index or not rates.loc[year].get((currency, "count")):
        return None
    mean, days = rates.loc[year, currency]
    return float(mean), bool(days >= TRADING_DAYS_OF_A_FULL_YEAR)
