"""The value of money over time. Payments fall at a year's end, and year 0 is today."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from heatcost.arrays import Floats
from heatcost.messages import InputError

# Leaves room below the largest float, e^709, for the amount that is discounted.
LARGEST_EXPONENT = 600


def checked_rate(rate: ArrayLike, name: str = "rate") -> Floats:
    """Return yearly rates [-] as an array, and refuse any that is not above -100 %."""
    rates = np.asarray(rate, dtype=float)
    if not np.all(np.isfinite(rates) & (rates > -1)):
        raise InputError(f"{name} must be a finite fraction above -1, such as 0.03 for 3 %")
    return rates


def discount_factors(rate: ArrayLike, years: int) -> Floats:
    """Calculate the present value of 1 paid in each year from 0 to `years`, on a new last axis."""
    exponents = -np.log1p(checked_rate(rate))[..., None] * np.arange(years + 1)
    if np.any(exponents[..., -1] > LARGEST_EXPONENT):
        raise InputError(f"the rate is too near -100 % to discount over {years} years")
    factors: Floats = np.exp(exponents)
    return factors


@overload
def capital_recovery_factor(rate: float, years: float) -> float: ...
@overload
def capital_recovery_factor(rate: ArrayLike, years: ArrayLike) -> Floats: ...
def capital_recovery_factor(rate: ArrayLike, years: ArrayLike) -> float | Floats:
    """Calculate the share of an investment that repays it when paid at the end of each year.

    Parameters
    ----------
    rate : Yearly interest rate [-]. May be zero or negative.
    years : Number of payments. Arrays of rates and years broadcast against each other.

    Returns
    -------
    The capital recovery factor [1/year], `rate / (1 - (1 + rate) ** -years)`.
    """
    rates, payments = checked_rate(rate), np.asarray(years, dtype=float)
    if not np.all(payments > 0):
        raise InputError("an annuity needs more than zero years")
    # expm1 and log1p keep the digits that 1 - (1 + rate)^-years loses near a rate of zero.
    with np.errstate(invalid="ignore", over="ignore"):
        repaid = -np.expm1(-payments * np.log1p(rates))
        factor = np.where(np.abs(rates) < np.finfo(float).tiny, 1 / payments, rates / repaid)
    return float(factor) if factor.ndim == 0 else factor
