"""Which one quote would most narrow a saving, before its price is known.

Refits and blends are linear in their quotes. So by the law of total variance, a quote y takes
Cov(saving, y)² / Var(y) from the saving's variance, on average over the prices that it may have.
That is worked out as a share of the component's part of the variance, with the saving linearised,
and the share is then applied to the component's first-order Sobol index.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from heatcost.arrays import Floats
from heatcost.economics.pricing.bill import Bill, Purchase
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.monte_carlo import group_of
from heatcost.economics.pricing.sobol import Indices

SIZES_TRIED = 21
# A size that is bought is preferred to another that is no better than this.
NEAR_BEST = 0.99


class NextQuote(NamedTuple):
    """`variance_share` is what the quote is expected to take from the saving's variance."""

    purchase: Purchase
    size: float
    variance_share: float


def next_quotes(
    bill: Bill, reference: Bill, indices: Mapping[str, Indices], market: Market
) -> list[NextQuote]:
    """The best size for each correlation that a quote would update, the most telling first."""
    weighted = [(one, -1 / reference.investment) for one in bill.invested]
    weighted += [(one, bill.investment / reference.investment**2) for one in reference.invested]
    found = []
    for group, index in indices.items():
        own = [(one, weight) for one, weight in weighted if group_of(one) == group]
        offers = list(_offers(own, market))
        if offers:
            purchase, size, share = max(offers, key=lambda offer: offer[2])
            found.append(NextQuote(purchase, size, share * max(index.first_order, 0)))
    return sorted(found, key=lambda one: -one.variance_share)


def _offers(
    weighted: list[tuple[Purchase, float]], market: Market
) -> Iterator[tuple[Purchase, float, float]]:
    """For each purchase, the best size on its line, and its share of the component's variance."""
    if not all(market.learns_from_a_quote(one.correlation) for one, _ in weighted):
        return
    variance = sum(
        weight * other_weight * _purchase_covariance(one, other)
        for one, weight in weighted
        for other, other_weight in weighted
    )
    if not variance > 0:
        return
    for purchase, _ in weighted:
        line, sizes = purchase.uncertain, _sizes_to_try(purchase, market)
        with_saving = sum(
            weight * line.mean_covariance(one.size, sizes)
            for one, weight in weighted
            if one.correlation.correlation == purchase.correlation.correlation
        )
        gains = with_saving**2 / (line.mean_variance(sizes) + line.scatter_variance(sizes))
        best = 0 if gains[0] >= NEAR_BEST * gains.max() else gains.argmax()
        yield purchase, float(sizes[best]), min(float(gains[best] / variance), 1)


def _purchase_covariance(one: Purchase, other: Purchase) -> float:
    """They share their scatter, and on one piece of a curve their coefficients too."""
    scatters = one.uncertain.scatter_variance(one.size) * other.uncertain.scatter_variance(
        other.size
    )
    if one.uncertain == other.uncertain:
        return float(np.sqrt(scatters) + one.uncertain.mean_covariance(one.size, other.size))
    means = one.uncertain.mean_variance(one.size) * other.uncertain.mean_variance(other.size)
    return float(np.sqrt(scatters) + np.sqrt(means))


def _sizes_to_try(purchase: Purchase, market: Market) -> Floats:
    """The size that is bought, and then round ones over the line's range."""
    line, piece = purchase.uncertain, purchase.correlation
    if np.isnan(piece.model.size_min) and not market.blending.choice_for(*piece.subject).size_range:
        return np.array([purchase.size])  # A blend would lay its prior around any other size.
    grid = np.linspace(line.size_min, line.size_max, SIZES_TRIED)
    rounded = np.clip([float(f"{size:.2g}") for size in grid], line.size_min, line.size_max)
    return np.array([purchase.size, *rounded])
