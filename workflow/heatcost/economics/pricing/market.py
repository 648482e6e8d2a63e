"""All that prices a study's scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from heatcost.costs.correlation import Correlation, Subject, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.costs.prior import before_any_quote, prior_for
from heatcost.costs.settings import Blending, Fitting
from heatcost.economics.pricing.assumptions import EconomicAssumptions
from heatcost.economics.pricing.settings import Item, Pricing
from heatcost.messages import InputError


@dataclass(frozen=True)
class Market:
    """`reference` is the folder with the tables of environmental factors."""

    correlations: Sequence[Correlation]
    economics: EconomicAssumptions
    settings: Pricing
    fitting: Fitting
    blending: Blending
    currency: str = "EUR"
    reference: Path | None = None
    _blends: dict[tuple[str, float], tuple[CostModel, str]] = field(
        default_factory=dict, init=False
    )

    def curve_for(self, item: Item, country: str) -> list[Correlation]:
        """The pieces of the preferred curve. Synthetic quotes serve only if nothing else does."""
        for row_basis in ("observed", "synthetic"):
            for subject in item.subjects(country):
                if pieces := self._curves.get((Subject(*subject), row_basis)):
                    return pieces
        raise InputError(item.unpriced(country))

    def with_intervals(self, piece: Correlation, size: float) -> tuple[CostModel, str]:
        """The line to draw from, in the study's money, and what was assumed for that."""
        if piece.model.has_intervals or piece.model.is_range:
            return piece.study_model, ""
        if (key := (piece.correlation, size)) not in self._blends:
            choice = self.blending.choice_for(*piece.subject)
            prior, assumed = prior_for(piece, np.array([size]), choice, self._published)
            line = before_any_quote(prior, self.fitting.choice_for(*piece.subject))
            self._blends[key] = line, "; ".join(assumed)
        return self._blends[key]

    def learns_from_a_quote(self, piece: Correlation) -> bool:
        """Whether one more quote would update the very line that is drawn from.

        A published range, or a published fit's own interval, gives way to a wider blend instead.
        """
        if piece.row_basis != "observed":
            return False
        if piece.basis != "published":
            return piece.model.has_intervals
        is_kept = self.blending.choice_for(*piece.subject).preferred_basis == "published"
        return not (is_kept or piece.model.is_range or piece.model.has_intervals)

    @cached_property
    def _published(self) -> list[Correlation]:
        return [one for one in self.correlations if one.basis == "published"]

    @cached_property
    def _curves(self) -> dict[tuple[Subject, str], list[Correlation]]:
        usable = (one for one in self.correlations if can_price(one))
        return {(own[0].subject, own[0].row_basis): own for own in by_curve(usable).values()}


def can_price(one: Correlation) -> bool:
    return not one.category and (one.preferred or one.row_basis == "synthetic")
