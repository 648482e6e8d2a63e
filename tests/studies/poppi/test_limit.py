import pytest
from scipy.optimize import brentq

from heatcost.studies.poppi.investment_limit import SimulatedYear, limit_eur_per_kwh, result_rows
from heatcost.studies.poppi.settings import Economics, Variations

PAPER = {"electricity_eur_per_kwh": 0.2, "interest_pct": 3, "escalation_pct": 2, "years": 10}


def year(electricity_kwh, heat_kwh=9000, weather="zurich"):
    values = {
        "electricity_with_penalties_kwh": electricity_kwh,
        "spf_with_penalties": heat_kwh / electricity_kwh,
        "space_heating_kwh": heat_kwh,
        "dhw_kwh": 0,
    }
    return SimulatedYear(values, {}, weather)


def rows(**years):
    return list(result_rows(years, Variations(references={"new": "old"}, economics=PAPER)))


def test_the_limit_solves_the_papers_equations():
    def cost(limit):
        annuity = limit * 0.03 / (1 - 1.03**-10)
        return sum(annuity - 0.2 * 1.02**n for n in range(1, 11))

    found = limit_eur_per_kwh(Economics(**PAPER))
    assert found == pytest.approx(brentq(cost, 0, 10))
    assert round(found, 3) == 1.905


def test_without_interest_and_escalation_it_is_the_sum_of_the_savings():
    flat = Economics(**PAPER | {"interest_pct": 0, "escalation_pct": 0})
    assert limit_eur_per_kwh(flat) == pytest.approx(2)


def test_a_saving_may_cost_more():
    old, new = rows(old=year(3000), new=year(2500), other=year(1))
    assert "investment_limit_eur" not in old
    assert (new["electricity_change_kwh"], new["note"]) == (-500, "")
    assert new["spf_change"] == pytest.approx(0.2)
    limit = new["investment_limit_eur"]
    assert limit == pytest.approx(952.7, abs=0.1)
    assert new["limit_low_price_eur"] == pytest.approx(limit / 2)
    assert new["limit_high_interest_eur"] < limit < new["limit_low_interest_eur"]
    assert new["limit_low_escalation_eur"] < limit < new["limit_high_escalation_eur"]


def test_a_comparison_of_unlike_years_says_so():
    _, new = rows(old=year(3000), new=year(3500, 12000, "madrid"))
    assert new["investment_limit_eur"] < 0
    assert "other weather: zurich" in new["note"]
    assert "12,000 kWh of heat, and its reference 9,000" in new["note"]
