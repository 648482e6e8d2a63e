import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from heatcost.costs.cost_model import CostModel
from heatcost.messages import InputError
from heatcost.studies.booster import heat_pump
from heatcost.studies.booster.plant import Plant, counterflow_effectiveness, pump_kw
from heatcost.studies.booster.profitability import PartCost
from heatcost.studies.booster.search import PLATES


def test_the_correlations_give_the_papers_nominal_point():
    evaporating_c = heat_pump.evaporating_c(18.72, 14.49)
    assert evaporating_c == pytest.approx(7.863, abs=0.01)
    assert heat_pump.cop(19.81, evaporating_c) == pytest.approx(5.142, abs=0.002)
    assert heat_pump.output_kw(19.81, evaporating_c) == pytest.approx(42.631, abs=0.02)


def test_a_pump_of_one_litre_a_second_against_one_bar():
    assert pump_kw(3600, 1000) == pytest.approx(0.1 / 0.3)


def test_effectiveness_against_the_textbook_forms():
    decay = np.exp(-2 * 0.75)
    assert counterflow_effectiveness(2, 0.25) == pytest.approx((1 - decay) / (1 - 0.25 * decay))
    assert counterflow_effectiveness(2, 1) == pytest.approx(2 / 3)
    assert counterflow_effectiveness(0, 0.5) == 0


@given(
    flow=st.floats(200, 50_000),
    waste_c=st.floats(10, 30),
    tap_c=st.floats(5, 25),
    plates=st.sampled_from(PLATES),
    recovered_pct=st.floats(5, 55),
)
def test_energy_is_conserved(calibration, flow, waste_c, tap_c, plates, recovered_pct):
    state = Plant(calibration.exchanger, flow, waste_c, tap_c).operate(plates, recovered_pct)
    taken_kw = flow / 3600 * 4.18 * (waste_c - state.evaporator_outlet_c)
    given_kw = state.hot_water_kg_per_h / 3600 * 4.18 * (60 - tap_c)
    assert given_kw == pytest.approx(taken_kw + state.heat_pump_kw / state.cop_heat_pump)
    assert min(tap_c, waste_c) - 1e-9 <= state.condenser_inlet_c <= max(tap_c, waste_c) + 1e-9


def test_an_impossible_state_has_no_results(calibration):
    state = Plant(calibration.exchanger, 7000, 30, 10).operate(0, 85)
    assert np.isnan([state.cop_total, state.heat_pump_kw]).all()


@pytest.mark.parametrize("hours", [1460, 4380])
def test_the_grid_finds_what_a_continuous_optimiser_finds(search, hours):
    found = search(hours_per_year=hours)

    def best_at(plates):
        def loss(recovered_pct):
            designs = found.evaluate(found.plant.operate(plates, recovered_pct))
            return -float(designs["annual_benefit_eur"])

        return minimize_scalar(loss, bounds=(10, 70))

    plates = minimize_scalar(lambda plates: best_at(plates).fun, bounds=(10, 140))
    assert found.best["plates"] == pytest.approx(plates.x, abs=2)
    assert found.best["recovered_pct"] == pytest.approx(best_at(plates.x).x, abs=0.1)
    assert found.best["annual_benefit_eur"] == pytest.approx(-plates.fun, abs=0.5)


def test_a_design_breaks_even_at_its_hours_and_none_below_the_least(search):
    base = search()
    at_break_even = search(hours_per_year=base.best["break_even_hours"])
    assert at_break_even.grid["annual_benefit_eur"][base.best_index] == pytest.approx(0, abs=1e-6)
    at_least = search(hours_per_year=base.least_hours)
    assert at_least.best["annual_benefit_eur"] == pytest.approx(0, abs=1e-6)


def test_the_band_ends_where_a_hundredth_of_the_saving_is_lost(search):
    found = search(hours_per_year=1460)
    low, high = found.band("plates")
    shortfall = found.best["annual_benefit_eur"] - np.nanmax(found.benefits_eur, axis=1)
    is_near = shortfall <= 0.01 * found.best["annual_saving_eur"]
    assert list(PLATES[is_near]) == list(np.arange(low, high + 1, 2))
    assert low < found.best["plates"] < high < 140


def test_the_demand_caps_the_size(search):
    capped = search(max_hot_water_kg_per_h=1000)
    assert 995 < capped.best["hot_water_kg_per_h"] <= 1000
    with pytest.raises(InputError, match="smallest design"):
        _ = search(max_hot_water_kg_per_h=10).best


def test_tap_water_warmer_than_the_waste_water_gets_no_exchanger(search):
    assert search(waste_water_c=12, tap_water_c=15).band("plates") == (0, 0)


def test_the_optimum_stops_before_a_jump_in_price(search, calibration):
    pieces = (
        CostModel.from_numbers("linear", 0, 300, 10, 60),
        CostModel.from_numbers("linear", 90_000, 300, 60, 200),
    )
    jumping = PartCost("heat_pump", "jumping", "kW", pieces)
    assert 59.5 < search(calibration.costs._replace(heat_pump=jumping)).best["nominal_kw"] <= 60


def test_a_cost_below_zero_is_never_used(search, calibration):
    def priced(intercept):
        cost = PartCost("heat_pump", "odd", "kW", (CostModel.from_numbers("linear", intercept, 1),))
        return search(calibration.costs._replace(heat_pump=cost))

    assert priced(-200).best["nominal_kw"] > 200
    with pytest.raises(InputError, match="no cost above zero"):
        _ = priced(-1e12).best
