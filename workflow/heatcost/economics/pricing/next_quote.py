"""Which one quote would most narrow a saving, before its price is known.

Refits and blends are linear in their quotes. So by the law of total variance, a quote y takes
Cov(saving, y)² / Var(y) from the saving's variance, on average over the prices that it may have.
That is worked out as a share of the component's part of the variance, with the saving linearised,
and the share is then applied to the component's first-order Sobol index.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from heatcost.arrays import Floats
from heatcost.costs.correlation import Correlation
from heatcost.costs.cost_model import CostModel
from heatcost.economics.pricing.bill import Bill, Purchase
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.monte_carlo import Indices, group_of
from heatcost.io.result_table import Row

SIZES_TRIED = 21
# A size that is bought is preferred to another that is no better than this.
NEAR_BEST = 0.99


def next_quotes(
    bill: Bill, reference: Bill, indices: Mapping[str, Indices], market: Market
) -> list[Row]:
    """Find the best size to ask for, for each correlation that one more quote would update.

    `indices` are those of the saving. The rows are sorted by `variance_share`, the share of the
    saving's variance that the quote is expected to remove, with the largest first.
    """
    weighted = [(one, -1 / reference.investment) for one in bill.invested]
    weighted += [(one, bill.investment / reference.investment**2) for one in reference.invested]
    found = []
    for group, index in indices.items():
        own = [(one, weight) for one, weight in weighted if group_of(one) == group]
        if options := list(_best_sizes(own, market)):
            piece, size, share = max(options, key=lambda option: option[2])
            quote = piece.subject._asdict() | {"size": size, "size_unit": piece.size_unit}
            found.append(quote | {"variance_share": share * max(index.first_order, 0)})
    return sorted(found, key=lambda row: -row["variance_share"])


def _best_sizes(
    weighted: list[tuple[Purchase, float]], market: Market
) -> Iterator[tuple[Correlation, float, float]]:
    """Yield each correlation, its best size, and the share of the component's variance removed."""
    if not all(market.learns_from_a_quote(one.correlation) for one, _ in weighted):
        return
    variance = sum(
        weight * other_weight * purchase_covariance(one.model, one.size, other.model, other.size)
        for one, weight in weighted
        for other, other_weight in weighted
    )
    if not variance > 0:
        return
    for purchase, _ in weighted:
        model, sizes = purchase.model, _sizes_to_try(purchase, market)
        with_saving = sum(
            weight * model.mean_covariance(one.size, sizes)
            for one, weight in weighted
            if one.correlation.correlation == purchase.correlation.correlation
        )
        gains = with_saving**2 / (model.mean_variance(sizes) + model.scatter_variance(sizes))
        best = 0 if gains[0] >= NEAR_BEST * gains.max() else gains.argmax()
        yield purchase.correlation, float(sizes[best]), min(float(gains[best] / variance), 1)


def purchase_covariance(one: CostModel, size: float, other: CostModel, other_size: float) -> float:
    """Calculate the covariance of two purchases from one supplier, which share their scatter.

    The mean costs of two models, such as two pieces of a curve, are taken to be fully correlated.
    """
    scatter = np.sqrt(one.scatter_variance(size) * other.scatter_variance(other_size))
    if other is one or other == one:
        return float(scatter + one.mean_covariance(size, other_size))
    return float(scatter + np.sqrt(one.mean_variance(size) * other.mean_variance(other_size)))


def _sizes_to_try(purchase: Purchase, market: Market) -> Floats:
    """List the size that is bought, and then round sizes over the model's valid range."""
    model, piece = purchase.model, purchase.correlation
    if np.isnan(piece.model.size_min) and not market.blending.choice_for(*piece.subject).size_range:
        return np.array([purchase.size])  # A blend would lay its prior around any other size.
    grid = np.linspace(model.size_min, model.size_max, SIZES_TRIED)
    rounded = np.clip([float(f"{size:.2g}") for size in grid], model.size_min, model.size_max)
    return np.array([purchase.size, *rounded])
