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
    """The investment whose annuities add up to what one kWh a year saves in the same years.

    Equations 5 to 8 of Poppi et al. 2016. They do not discount the sums, so this is near the
    savings' present value, but not the same.
    """
    years, escalation = economics.years, economics.escalation_pct / 100
    saved = yearly("savings", economics.electricity_eur_per_kwh, years=years, escalation=escalation)
    annuities = years * capital_recovery_factor(economics.interest_pct / 100, years)
    return float(saved.net.sum()) / annuities


def varied_limit_eur_per_kwh(economics: Economics, varied: str, by_pct: float) -> float:
    """With one of `VARIED` changed by this share of itself."""
    value = getattr(economics, VARIED[varied]) * (1 + by_pct / 100)
    return limit_eur_per_kwh(economics.model_copy(update={VARIED[varied]: value}))
