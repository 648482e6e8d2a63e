"""Every internal rate of return of many cash flows at once.

The NPV is a polynomial in 1 / (1 + rate), whose roots between 0 and 1 are the rates above zero.
Read backwards it is a polynomial in 1 + rate, whose roots there are the rates below zero. So no
power exceeds one, however extreme the rate. Below, each column of an array is a polynomial with
its constant term first. NumPy's `roots` gives the same rates, but is about 70 times slower.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats

EPSILON = float(np.finfo(float).eps)
# Bounds the memory. Smaller blocks are slower, as each has a few flows that take many steps.
FLOWS_AT_ONCE = 100_000
# A product this small stays in the cache, and BLAS starts no threads, which a busy machine stalls.
COLUMNS_IN_A_PRODUCT = 256
# Newton's method doubles the digits, so after such a step all are right.
LAST_NEWTON_STEP = 1e-10
# Bisection alone narrows any bracket to one float in about 60.
MOST_STEPS = 300


def zero_npv_rates(flows: Floats) -> Floats:
    """Find all rates at which the net present value of yearly cash flows is zero.

    Parameters
    ----------
    flows : A row for each series of cash flows, and a column for each year from year 0.

    Returns
    -------
    A row of rates [-] for each series, ascending and padded with NaN. A rate at which the NPV only
    touches zero, to within rounding, counts once.
    """
    starts = range(0, len(flows), FLOWS_AT_ONCE)
    blocks = [_rates(flows[start : start + FLOWS_AT_ONCE]) for start in starts]
    rates = np.full((len(flows), max([1, *map(len, blocks)])), np.nan)
    for start, block in zip(starts, blocks, strict=True):
        rates[start : start + FLOWS_AT_ONCE, : len(block)] = block.T
    return rates


def _rates(flows: Floats) -> Floats:
    forwards = np.ascontiguousarray(flows.T)
    size = np.abs(forwards).sum(axis=0)
    breaks_even = (size > 0) & (np.abs(forwards.sum(axis=0)) <= _rounding_error(forwards) * size)
    below = _roots(_without_leading_zeros(forwards[::-1]), breaks_even) - 1
    above = 1 / _roots(_without_leading_zeros(forwards), breaks_even) - 1
    return _sorted_and_trimmed(np.vstack([below, np.where(breaks_even, 0, np.nan), above]))


def _roots(terms: Floats, is_zero_at_one: NDArray[np.bool_] | None = None) -> Floats:
    """Find the roots strictly between 0 and 1, ascending in each column and padded with NaN."""
    noise = _rounding_error(terms) * np.abs(terms).sum(axis=0)
    if is_zero_at_one is None:
        is_zero_at_one = np.abs(terms.sum(axis=0)) <= noise

    # There are at most as many roots as changes of sign among the Bernstein coefficients.
    changes, smallest = _bernstein_signs(terms)
    is_plain = (changes < 2) & (smallest > noise) & ~is_zero_at_one
    single = np.flatnonzero(is_plain & (changes == 1))
    unclear = np.flatnonzero(~is_plain)
    unclear = unclear[(terms[:, unclear] * np.sign(terms[0, unclear]) < 0).any(axis=0)]

    several = _between_turns(terms.take(unclear, axis=1), is_zero_at_one[unclear])
    roots = np.full((max(1, len(several)), terms.shape[1]), np.nan)
    roots[: len(several), unclear] = several
    terms = terms.take(single, axis=1)
    roots[0, single] = _refine(terms, _lower_bound(terms), np.ones(len(single)), np.sign(terms[0]))
    return roots


def _between_turns(terms: Floats, is_zero_at_one: NDArray[np.bool_]) -> Floats:
    """Find the roots of polynomials p that may have several, by Rolle's theorem.

    x^-m p(x) has p's roots, at most one between two of its turning points. Those are the roots of
    a polynomial that, with m at p's first change of sign, has one change fewer: so this ends.
    """
    if not terms.size:
        return np.empty((0, 0))
    first_change = np.argmax(terms * np.sign(terms[0]) < 0, axis=0)
    slopes = terms * (np.arange(len(terms))[:, None] - first_change + 0.5)
    turns = _roots(slopes / np.abs(slopes).max(axis=0))
    lowest = _lower_bound(terms)
    knots = np.vstack([lowest, np.fmin(np.maximum(turns, lowest), 1), np.ones_like(lowest)])

    values, sizes = (_value_and_slope(one, knots)[0] for one in (terms, np.abs(terms)))
    is_zero = np.where(knots == 1, is_zero_at_one, np.abs(values) <= _rounding_error(terms) * sizes)
    signs = np.where(is_zero, 0, np.sign(values))
    # Zeros at neighbouring knots are one root.
    roots = np.where(is_zero[:-1] & ~is_zero[1:], knots[:-1], np.nan)
    piece, column = crossing = np.nonzero(signs[:-1] * signs[1:] < 0)
    roots[crossing] = _refine(
        terms.take(column, axis=1), knots[crossing], knots[piece + 1, column], signs[crossing]
    )
    return _sorted_and_trimmed(roots)


def _refine(terms: Floats, low: Floats, high: Floats, low_sign: Floats) -> Floats:
    """Find the one root in each bracket by Newton's method, with bisection where that fails."""
    roots = np.empty(len(low))
    unsettled: NDArray[np.intp] = np.arange(len(low))
    x, last_step = high, np.full(len(low), np.inf)
    for _ in range(MOST_STEPS):
        if not len(unsettled):
            break
        value, slope = _value_and_slope(terms, x)
        is_below = np.sign(value) == low_sign
        low, high = np.where(is_below, x, low), np.where(is_below, high, x)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            newton = x - value / slope
        is_sound = (low <= newton) & (newton <= high) & (np.abs(newton - x) <= last_step / 2)
        following = np.where(is_sound, newton, np.sqrt(low) * np.sqrt(high))
        x, last_step = following, np.abs(following - x)
        roots[unsettled] = x
        goes_on = last_step > np.where(is_sound, LAST_NEWTON_STEP, 8 * EPSILON) * x
        if not goes_on.all():
            terms, unsettled = terms.compress(goes_on, axis=1), unsettled[goes_on]
            x, last_step = x[goes_on], last_step[goes_on]
            low, high, low_sign = low[goes_on], high[goes_on], low_sign[goes_on]
    return roots


def _value_and_slope(terms: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Evaluate the polynomials and their derivatives by Horner's scheme, in place."""
    value, slope = np.zeros_like(x), np.zeros_like(x)
    for term in terms[::-1]:
        slope *= x
        slope += value
        value *= x
        value += term
    return value, slope


def _lower_bound(terms: Floats) -> Floats:
    """Give half of Cauchy's bound on the smallest root."""
    bound: Floats = np.abs(terms[0]) / (np.abs(terms[0]) + np.abs(terms).max(axis=0))
    return bound / 2


def _rounding_error(terms: Floats) -> float:
    """Bound the error of a polynomial's value, as a share of the sum of its terms' sizes."""
    return len(terms) * EPSILON


def _bernstein_signs(terms: Floats) -> tuple[Floats, Floats]:
    """Count the sign changes of the Bernstein coefficients, and find the smallest size of one."""
    changes, smallest = np.empty((2, terms.shape[1]))
    for start in range(0, terms.shape[1], COLUMNS_IN_A_PRODUCT):
        block = slice(start, start + COLUMNS_IN_A_PRODUCT)
        coefficients = _to_bernstein(len(terms)) @ terms[:, block]
        changes[block] = np.diff(coefficients < 0, axis=0).sum(axis=0)
        smallest[block] = np.abs(coefficients).min(axis=0)
    return changes, smallest


@cache
def _to_bernstein(count: int) -> Floats:
    """Build the matrix C(i, k) / C(n, k), which is zero for k above i."""
    row, column = np.ogrid[:count, : count - 1]
    ratios = np.maximum(row - column, 0) / (count - 1 - column)
    return np.hstack([np.ones((count, 1)), np.cumprod(ratios, axis=1)])


def _without_leading_zeros(terms: Floats) -> Floats:
    """Drop the years before the first flow, which change no root."""
    terms = terms.copy()
    late = np.flatnonzero(terms[0] == 0)
    delays = np.argmax(terms[:, late] != 0, axis=0)
    for delay in np.unique(delays):
        alike = late[delays == delay]
        terms[:, alike] = np.roll(terms[:, alike], -delay, axis=0)
    return terms


def _sorted_and_trimmed(roots: Floats) -> Floats:
    ascending = np.sort(roots, axis=0)
    return ascending[~np.isnan(ascending).all(axis=1)]
