"""The additional investment limit: the most that a variation may cost beyond its reference."""

from heatcost.economics.cash_flows import yearly
from heatcost.economics.discounting import capital_recovery_factor
from heatcost.studies.poppi.settings import Economics

# What the sensitivity varies, one at a time.
VARIED = {
    "price": "electricity_eur_per_kwh",
    "escalation": "escalation_pct",
    "interest": "interest_pct",
}


def limit_eur_per_kwh(economics: Economics) -> float:
    """Calculate the investment limit for each kWh of electricity that is saved a year.

    This is the investment whose annuities add up to the savings of the same years (Equations 5 to
    8 of Poppi et al. 2016). Neither sum is discounted, so it is near the present value of the
    savings, but not equal to it.
    """
    years, escalation = economics.years, economics.escalation_pct / 100
    saved = yearly("savings", economics.electricity_eur_per_kwh, years=years, escalation=escalation)
    annuities = years * capital_recovery_factor(economics.interest_pct / 100, years)
    return float(saved.net.sum()) / annuities


def varied_limit_eur_per_kwh(economics: Economics, varied: str, by_pct: float) -> float:
    """Calculate the limit with one of the `VARIED` inputs changed by `by_pct` % of its value."""
    value = getattr(economics, VARIED[varied]) * (1 + by_pct / 100)
    return limit_eur_per_kwh(economics.model_copy(update={VARIED[varied]: value}))
