from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from heatcost.costs.cost_model import CostModel
from heatcost.costs.prior import blend_shape, prior_for, update
from heatcost.economics.indicators import money
from heatcost.economics.pricing.assumptions import Life, Spread
from heatcost.economics.pricing.comparison import verdict_of
from heatcost.economics.pricing.monte_carlo import Draws, group_of, sobol_indices
from heatcost.economics.pricing.next_quote import purchase_covariance
from heatcost.workspace import layout
from helpers import write_quotes
from priced_study import BOREHOLE, DUAL, GROUND


def test_two_identical_scenarios_differ_by_zero_in_every_draw(load):
    twins = [{"scenario": "twin", "reference": DUAL}]
    study = load({"scenarios.twin.extends": DUAL, "pricing.comparisons": twins})
    one, other = Draws(study.market, 500), Draws(study.market, 500)
    twin, dual = study.appraisal("twin"), study.appraisal(DUAL)
    assert np.ptp(one.net_present_cost(twin)) > 10_000
    assert np.array_equal(one.net_present_cost(twin), other.net_present_cost(dual))
    assert np.array_equal(one.total(twin.bill.invested), other.total(dual.bill.invested))
    row = study.result("investment_saving", "twin", DUAL)
    assert (row["p05"], row["p95"], row["probability"], row["verdict"]) == (0, 0, 0, "fails")
    assert study.outcome.sensitivities == study.outcome.next_quotes == []


def test_other_scenarios_move_no_result(load, published):
    study = load()
    for kpi in ("investment_saving", "npv"):
        assert study.result(kpi) == published.result(kpi)
    assert load({"pricing.seed": 2}).result("npv")["p50"] != published.result("npv")["p50"]


def test_a_linear_case_has_its_analytic_variance_and_indices(published):
    lines = published.purchases(GROUND)
    # Var = (4e4 + 2·50·(−600) + 16·50² + 150²) · 10/8 for a t with ten degrees of freedom.
    fitted = CostModel(
        "linear", np.array([1e4, 100]), np.array([[4e4, -600], [-600, 16]]), 0, 99, 150, 0, 10
    )
    ranged = CostModel.from_numbers("per_unit", 0, 30, range_low=20, range_high=40)
    purchases = [
        replace(lines["heat_pump"], model=fitted, size=50, cost=15_000),
        replace(lines["battery"], model=ranged, size=60, cost=1800),
    ]
    variances = np.array([42_500 * 10 / 8, 1200**2 / 12])
    draws, groups = Draws(published.market, 50_000), [*map(group_of, purchases), "idle"]
    total = draws.total(purchases)
    assert total.mean() == pytest.approx(16_800, rel=1e-4)
    assert total.var() == pytest.approx(variances.sum(), rel=0.015)

    indices = sobol_indices(lambda one: one.total(purchases), groups, draws, 0.99)
    for group, share in zip(groups, [*variances / variances.sum(), 0], strict=True):
        one = indices[group]
        assert one.first_order_low <= share <= one.first_order_high < one.first_order_low + 0.03
        assert one.total_low <= share <= one.total_high < one.total_low + 0.03


def test_two_purchases_of_one_model_have_the_covariance_of_their_draws():
    covariance = np.array([[4e4, -600], [-600, 16]])
    model = CostModel("linear", np.array([1e4, 100]), covariance, 0, 99, 150, 0, 1000)
    by_hand = 4e4 - 600 * (10 + 90) + 16 * 10 * 90 + 150**2
    assert purchase_covariance(model, 10, model.scaled(1), 90) == pytest.approx(by_hand)
    small, large = (model.sample(size, 100_000, seed=1) for size in (10, 90))
    assert np.cov(small, large)[0, 1] == pytest.approx(by_hand, rel=0.05)


def test_a_product_has_its_analytic_interaction(published):
    """Var(xy) = v·w + v·n² + w·m², for means m and n and variances v and w."""
    lines, ranged = (
        published.purchases(GROUND),
        CostModel.from_numbers("per_unit", 0, 1, range_low=0, range_high=2),
    )
    x, y = (replace(lines[name], model=ranged, size=1) for name in ("pv", "battery"))
    draws, groups = Draws(published.market, 50_000), [group_of(x), group_of(y)]
    for one in sobol_indices(lambda d: d.cost(x) * d.cost(y), groups, draws, 0.95).values():
        assert (one.first_order, one.total) == pytest.approx((3 / 7, 4 / 7), abs=0.015)


def test_draws_have_the_bills_interval_and_stay_above_zero(published):
    draws = Draws(published.market, 50_000)
    for name in (DUAL, "ice_slurry_r744-zurich"):
        for one in published.purchases(name).values():
            ends = [0, 1] if one.model.is_range else [0.05, 0.95]
            drawn = np.quantile(draws.cost(one), ends)
            assert drawn == pytest.approx(one.interval(0.9), abs=0.015 * one.cost), one.line
            assert draws.cost(one).min() > 0
            assert draws.cost(one).mean() == pytest.approx(one.cost, rel=0.005)


def test_prices_and_rates_are_triangular(published):
    low, mode, high = published.market.economics.rate("discount_rate")
    expected = stats.triang((mode - low) / (high - low), low, high - low)
    drawn = np.sort(Draws(published.market, 100).rate("discount_rate"))
    assert drawn == pytest.approx(expected.ppf(np.arange(0.005, 1, 0.01)))


def test_each_draw_is_that_of_the_one_cash_flow_table(published):
    appraisal, draws = published.appraisal(DUAL), Draws(published.market, 100)
    for at in (0, 41, 99):
        economics = published.market.economics

        def fixed(values, at=at):
            return Spread(*[values[at]] * 3)

        economics = replace(
            economics,
            prices={key: fixed(draws.price_per_kwh(*key.split())) for key in economics.prices},
            rates={name: fixed(draws.rate(name)) for name in economics.rates},
            lives={
                name: Life(fixed(draws.lifetime_years(name)), fixed(draws.maintenance_share(name)))
                for name in economics.lives
            },
        )
        purchases = [replace(one, cost=draws.cost(one)[at]) for one in appraisal.bill.purchases]
        one = replace(
            appraisal,
            bill=replace(appraisal.bill, purchases=purchases),
            market=replace(published.market, economics=economics),
        )
        expected = money.net_present_cost(one.flows, one.rate)
        assert draws.net_present_cost(appraisal)[at] == pytest.approx(expected, rel=1e-12)


def test_at_its_break_even_price_an_exchanger_meets_the_claim_half_the_time(load, published):
    price = published.result("break_even_price_first_exchanger")
    path = layout.PUBLISHED / "d14_correlations.csv"
    ends = f"per_unit,,,{price['p50']},{price['p50']},"
    path.write_text(path.read_text("utf-8").replace("per_unit,,490,,,", ends), "utf-8")
    saving = load().result("investment_saving")
    assert (saving["probability"], saving["verdict"]) == (0.5, "open")


def test_an_options_row_is_the_result_of_switching_it(load, published):
    switched = load({f"scenarios.{DUAL}.pricing.options.exchanger": "second"})
    row = published.result("investment_saving_if_exchanger_second")
    assert row["p50"] == switched.result("investment_saving")["p50"]
    assert row["p50"] > published.result("investment_saving")["p50"]


def test_the_next_quote_narrows_as_much_as_blending_it_would(load):
    """Quotes are drawn as the prior expects them, and each is really blended."""
    tight = {"component": "borehole", "size_range": [1000, 4000], "relative_scatter": 0.1}
    study = load({"blending.rules": [tight], "blending.relative_scatter": 0.01})
    pair, market = study.pair(count=50_000), study.market
    best = next(pair.next_quotes())
    assert (best["component"], best["country"], best["size"]) == ("borehole", "ES", 4000)

    short, long = (study.purchases(name)["boreholes"] for name in (DUAL, GROUND))
    piece, sizes = long.correlation, np.array([short.size, long.size])
    weights = np.array([-1, pair.system.bill.investment / pair.reference.bill.investment])
    prior, _ = prior_for(piece, sizes, market.blending.choice_for(*piece.subject), [])
    shape = blend_shape(piece.model, market.fitting.choice_for(*piece.subject))

    def variance(line):
        of_line = weights @ line.mean_covariance(sizes[:, None], sizes) @ weights
        freedom = line.degrees_of_freedom
        return (of_line + (weights.sum() * line.residual_sd) ** 2) * freedom / (freedom - 2)

    def share_removed(size):
        line = long.model
        scale = np.sqrt(line.mean_variance(size) + line.scatter_variance(size))
        # The variance after a quote is linear in its squared surprise, so one at its RMS will do.
        price = line.cost(size) + scale * stats.t(line.degrees_of_freedom).std()
        after = update(prior, np.array([size]), np.array([price]), *shape).model
        return 1 - variance(after) / variance(line)

    assert best["variance_share"] == pytest.approx(share_removed(4000.0), abs=0.02)
    assert all(share_removed(size) < share_removed(4000.0) for size in (1000.0, 2500.0, 3500.0))


def test_a_first_quote_on_the_line_narrows_the_saving(load, published):
    quote = BOREHOLE | {"size": 4000, "price": 30_970 + 34 * 4000}
    write_quotes(layout.QUOTES / "a.csv", [quote])
    before, after = (one.result("investment_saving") for one in (published, load()))
    assert after["point"] == pytest.approx(before["point"])
    assert before["p05"] < after["p05"] < after["p95"] < before["p95"]


def test_a_line_without_a_range_asks_only_for_a_size_that_is_bought(load):
    study = load({"blending.rules": []})
    (quote,) = (row for row in study.pair().next_quotes() if row["component"] == "borehole")
    assert quote["size"] in [study.purchases(name)["boreholes"].size for name in (DUAL, GROUND)]


def test_no_quote_is_asked_for_that_would_change_nothing(load, published):
    def asked(study, country):
        rows = study.outcome.next_quotes
        return {row["component"] for row in rows if row["country"] == country}

    assert "borehole" in asked(published, "ES") - asked(published, "CH")
    kept = [{"component": "borehole", "preferred_basis": "published"}]
    assert "borehole" not in asked(load({"blending.rules": kept}), "ES")


@pytest.mark.parametrize(
    ("probability", "word"),
    [(1, "holds"), (0.7, "probably_holds"), (0.5, "open"), (0.2, "probably_fails"), (0, "fails")],
)
def test_the_verdict_follows_the_probability(probability, word):
    assert verdict_of(probability) == word
