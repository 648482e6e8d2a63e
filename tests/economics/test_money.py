import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.economics.cash_flows import CashFlows, equipment, yearly
from heatcost.economics.indicators import money
from heatcost.messages import InputError

FLOWS = st.lists(st.integers(-(10**6), 10**6), min_size=2, max_size=31)
RATES = st.floats(-0.3, 1)


def indicator(name, flows, rate=0.05, **options):
    (found,) = (one for one in money.appraise(flows, rate, **options) if one.kpi == name)
    return found


def plant(cost=20_000, lifetime=18, price=0.25, escalation=0.02):
    return (
        equipment(cost, lifetime_years=lifetime, years=30, maintenance_share=0.01, disposal_cost=9)
        + yearly("energy", 5000 * np.asarray(price), years=30, escalation=escalation)
        + yearly("export", 200, years=30)
        + yearly("savings", 3500, years=30)
    )


def test_year_zero_is_not_discounted():
    flows = [-1000, 500, 300, 800]
    assert money.npv(flows, 0.08) == pytest.approx(355.2304, abs=5e-5)
    assert money.roi(flows, 0.08) == pytest.approx(0.3552304, abs=5e-8)
    owed = 1000 - 500 / 1.08 - 300 / 1.08**2
    assert money.dynamic_payback(flows, 0.08) == pytest.approx(2 + owed / (800 / 1.08**3))


@pytest.mark.parametrize(("rate", "cost", "annuity"), [(0.03, 13476.82, 687.58), (0, 15000, 500)])
def test_a_replacement_and_its_linear_residual_value(rate, cost, annuity):
    flows = equipment(10_000, lifetime_years=20, years=30)
    assert money.net_present_cost(flows, rate) == pytest.approx(cost, abs=0.005)
    assert money.annuity(flows, rate) == pytest.approx(annuity, abs=0.005)
    assert money.cost_of_energy(flows, rate, 1000) == pytest.approx(annuity / 1000, abs=5e-6)
    assert money.net_present_cost_per_kwh(flows, rate, 1000) == pytest.approx(cost / 30_000)


@pytest.mark.parametrize(
    ("lifetime", "replacements", "left"),
    [
        (2, [0, 0, 1, 0, 0], 0),
        (4, [0, 0, 0, 0, 0], 0),
        (5, [0, 0, 0, 0, 0], 0.2),
        (1.5, [0, 0, 1, 1, 0], 1 / 3),
        (3.5, [0, 0, 0, 0, 1], 6 / 7),
        (0.5, [0, 2, 2, 2, 1], 0),
    ],
)
def test_replacements_follow_the_lifetime(lifetime, replacements, left):
    flows = equipment(1, lifetime_years=lifetime, years=4, disposal_cost=1).by_category
    assert list(-flows["replacement"]) == replacements
    assert -flows["disposal"].sum() == sum(replacements) + 1
    assert flows["residual_value"] == pytest.approx([0, 0, 0, 0, left])


def test_prices_escalate_from_year_zero():
    bought = equipment(100, lifetime_years=2, years=3, maintenance_share=0.1, escalation=0.1)
    assert bought.net == pytest.approx([-100, -11, -12.1 - 121, -13.31 + 121 / 2])
    assert yearly("energy", 100, years=2, escalation=0.1).net == pytest.approx([0, -110, -121])


def test_savings_count_towards_the_npv_and_are_no_cost():
    saved = 3500 * (1 - 1.03**-30) / 0.03
    cost = money.net_present_cost(plant(), 0.03)
    assert money.npv(plant(), 0.03) == pytest.approx(saved - cost)
    assert sum(money.present_costs(plant(), 0.03).values()) == pytest.approx(cost)


def test_a_system_less_its_reference_earns_the_difference_in_cost():
    dear, cheap = plant(cost=30_000, price=0.1), plant()
    gain = money.net_present_cost(cheap, 0.03) - money.net_present_cost(dear, 0.03)
    assert money.roi(dear - cheap, 0.03) == pytest.approx(gain / 10_000)
    assert not (cheap - cheap).net.any()


@pytest.mark.parametrize("name", ["npv", "net_present_cost", "annuity", "dynamic_payback", "roi"])
def test_draws_give_what_each_gives_alone(name):
    draws = np.array([[2e4, 18, 0.25, 0.02], [1e4, 12.5, 0.2, 0], [9e4, 40, 0.3, -0.01]])
    rates, function = np.array([[0], [0.04]]), getattr(money, name)
    alone = [[function(plant(*draw), rate) for draw in draws] for (rate,) in rates]
    flows = plant(*draws.T)
    assert function(flows, rates) == pytest.approx(np.array(alone), nan_ok=True)
    assert indicator(name, flows.draw(1), 0.04).value == pytest.approx(alone[1][1])


@given(FLOWS)
def test_the_npv_is_zero_at_each_irr(flows):
    for rate in filter(np.isfinite, money.irr(flows)):
        # Near -100 % a rate holds fewer digits of 1 + rate.
        tolerance = 1e-13 * max(1, 1 / (1 + rate)) * money.npv(np.abs(flows), rate)
        assert abs(money.npv(flows, rate)) <= tolerance


@given(FLOWS, RATES)
def test_the_annuity_discounts_back_to_the_present_cost(flows, rate):
    payments = [0] + [money.annuity(flows, rate)] * (len(flows) - 1)
    assert money.npv(payments, rate) == pytest.approx(money.net_present_cost(flows, rate))


@given(st.integers(1, 10**5), st.lists(st.integers(1, 10**4), min_size=1, max_size=30), RATES)
def test_payback_npv_roi_and_irr_agree_on_a_plain_investment(outlay, returns, rate):
    flows = [-outlay, *returns]
    (own_rate,) = money.irr(flows)
    if abs(own_rate - rate) > 1e-9:
        pays = own_rate > rate
        assert (money.npv(flows, rate) > 0) == (money.roi(flows, rate) > 0) == pays
        assert np.isfinite(money.dynamic_payback(flows, rate)) == pays


def test_at_its_irr_an_investment_pays_back_in_its_last_year():
    flows = [-1000, 500, 300, 800]
    assert money.dynamic_payback(flows, money.irr(flows)[0]) == 3


@pytest.mark.parametrize(
    ("name", "flows", "reason"),
    [
        ("irr", [100, 50], "never change sign"),
        ("irr", [0, 0], "all cash flows are zero"),
        ("irr", [-100, 150, -100], "below zero at every rate"),
        ("dynamic_payback", [-100, 50, 50], "not recovered by the last year, 2"),
        ("dynamic_payback", [100, 50], "nothing to pay back"),
        ("roi", [0, 100, -5], "no initial investment"),
        ("annuity", [-100], "end in year 0"),
        ("cost_of_energy", [-100, -5], "no energy is delivered"),
        ("net_present_cost_per_kwh", [-100], "end in year 0"),
    ],
)
def test_an_undefined_indicator_says_why(name, flows, reason):
    found = indicator(name, flows, yearly_kwh=0)
    assert np.isnan(found.value)
    assert reason in found.note


@pytest.mark.parametrize(
    ("name", "flows", "value", "caveat"),
    [
        ("dynamic_payback", [-100, 200, -150, 500], 0.5, "negative again in year 2"),
        ("dynamic_payback", [0, -100, 400], 1.25, ""),
        ("roi", [0, -100, 400], 3, ""),
        ("irr", [100, -110], 0.1, "loan"),
        ("irr", [-100, 220, -121], 0.1, "only touches zero"),
    ],
)
def test_unusual_flows(name, flows, value, caveat):
    found = indicator(name, flows, rate=0)
    assert found.value == pytest.approx(value)
    assert caveat in found.note if caveat else not found.note


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: money.npv([-1, np.nan], 0.03), "missing, or beyond"),
        (lambda: money.npv([-1e308, -1e308], 0.03), "missing, or beyond"),
        (lambda: money.npv([], 0.03), "whole years"),
        (lambda: money.npv([-1] * 200, -0.999), "too near -100 %"),
        (lambda: yearly("enrgy", 1, years=3), "did you mean 'energy'"),
        (lambda: yearly("energy", 1, years=2.5), "whole years, not 2.5"),
        (lambda: yearly("energy", 1, years=3) + plant(), "3 and 30 years"),
        (lambda: CashFlows(energy=[1, 2], export=[1]), "one last year in common"),
        (lambda: equipment(1, lifetime_years=[9, 0], years=3), "above zero"),
        (lambda: money.appraise(plant(cost=[1, 2]), 0.03), "one table"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
