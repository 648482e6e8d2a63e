"""The study's market, from a job's settings or straight from the study's inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.costs.settings import Blending, Fitting
from heatcost.economics.pricing.assumptions import EconomicAssumptions
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.settings import Pricing
from heatcost.stages.money import study_converter
from heatcost.workspace import layout


def study_market(settings: Mapping[str, Any], correlations: Sequence[Correlation]) -> Market:
    """`settings` have the `MARKET_KEYS`, and the working directory is the study's."""
    converter = study_converter(settings)
    return Market(
        correlations,
        EconomicAssumptions.load(layout.REFERENCE, converter),
        Pricing(**settings["pricing"]),
        Fitting(**settings["fitting"], level=settings["level"]),
        Blending(**settings["blending"]),
        converter.money.currency,
        layout.REFERENCE.absolute(),
    )
