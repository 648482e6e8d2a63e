import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from combisystem_runs import scenario
from heatcost.messages import InputError
from heatcost.systems.hot_water import draw_profile
from helpers import ROOT

HABITS = ROOT / "raw_data" / "reference" / "hot_water_draws.yaml"


@settings(max_examples=25)
@given(st.floats(0.01, 2000), st.integers(1, 3), st.integers(0, 99))
def test_the_total_is_exact_and_no_draws_stack(litres_per_day, dwellings, seed):
    litres = draw_profile(HABITS, litres_per_day, dwellings, seed)
    assert litres.shape == (525_600,)
    assert litres.sum() == pytest.approx(litres_per_day * 365 * dwellings, rel=1e-12)
    assert 0 <= litres.min() <= litres.max() <= 1200 / 60 * dwellings


def test_the_seed_sets_the_draws():
    first, again, other = (draw_profile(HABITS, 200, 1, seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_bath_a_week_takes_a_tenth():
    litres = draw_profile(HABITS, 200, 1, 1)
    baths = litres[litres > 12.8]
    assert len(baths) / 10 == pytest.approx(52, abs=1.5)
    assert baths.sum() / litres.sum() == pytest.approx(0.1, abs=0.002)


def test_draws_follow_the_day_the_week_and_the_season():
    days = draw_profile(HABITS, 200, 50, 1).reshape(365, 1440)
    weekend = np.arange(365) % 7 >= 5
    weekday_mean, weekend_mean = days[~weekend].mean(axis=0), days[weekend].mean(axis=0)
    # Ten minutes more, for draws that begin in the period and end after it.
    assert weekday_mean[390:460].sum() / weekday_mean.sum() == pytest.approx(0.5, abs=0.02)
    assert weekend_mean[420:550].sum() / weekend_mean.sum() == pytest.approx(0.475, abs=0.02)
    assert weekday_mean[:390].sum() / weekday_mean.sum() == pytest.approx(0.015, abs=0.003)
    assert weekend_mean.sum() / weekday_mean.sum() == pytest.approx(1.2, abs=0.03)
    assert days[31:59].sum() / days[213:241].sum() == pytest.approx(1.1 / 0.9, abs=0.05)


def test_dwellings_do_not_all_draw_at_once():
    one, many = (draw_profile(HABITS, 200, dwellings, 1).max() for dwellings in (1, 30))
    assert one < many < 30 * one / 2


@pytest.mark.parametrize(
    ("key", "value"),
    [*(("litres_per_day", litres) for litres in (-1, 0, np.nan, 6000)), ("dwellings", 0)],
)
def test_impossible_demands_are_refused(key, value):
    with pytest.raises(InputError, match=f"hot_water.{key}"):
        scenario({f"hot_water.{key}": value})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("share_pct: 50", "share_pct: 5", "weekday: the shares add up to 55 %"),
        ("share_pct: 36", "share_pct: 46", "the shares add up to 110 %"),
        ("from_hour: 9,", "from_hour: 6,", "weekend: `from_hour` must rise"),
        ("flow_l_h: 840", "flow_l_h: 8400", "the flow of 'bath'"),
        ("minutes: 10", "minutes: 0", "categories.bath.minutes"),
    ],
)
def test_faulty_habits_are_refused(tmp_path, old, new, message):
    path = tmp_path / "habits.yaml"
    path.write_text(HABITS.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"habits.yaml: {message}"):
        draw_profile(path, 200, 1, 1)
