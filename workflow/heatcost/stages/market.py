"""What prices the scenarios of the study in the working directory."""

from collections.abc import Sequence

from heatcost.costs.correlation import Correlation
from heatcost.costs.settings import Blending, Fitting
from heatcost.economics.pricing.assumptions import EconomicAssumptions
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.settings import Pricing
from heatcost.quotes.money_settings import Money
from heatcost.stages.intake import study_converter
from heatcost.workspace import layout


def study_market(
    correlations: Sequence[Correlation],
    *,
    pricing: Pricing,
    money: Money,
    fitting: Fitting,
    blending: Blending,
) -> Market:
    """Bring the correlations together with the study's energy prices, rates and service lives."""
    assumptions = EconomicAssumptions.load(layout.REFERENCE, study_converter(money))
    reference = layout.REFERENCE.absolute()
    return Market(correlations, assumptions, pricing, fitting, blending, money.currency, reference)
