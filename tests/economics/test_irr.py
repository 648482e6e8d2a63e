from fractions import Fraction
from itertools import pairwise

import numpy as np
import numpy_financial
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.economics import rates_of_return as roots
from heatcost.economics.indicators.money import irr


def rates_of(flows):
    found = irr(flows)
    return list(found[~np.isnan(found)])


def flows_with(*rates):
    return -np.poly([1 + rate for rate in rates])


def count_positive_roots(flows):
    """Sturm's theorem in exact fractions: a second method, which counts a multiple root once."""
    first = np.trim_zeros(np.array([Fraction(int(flow)) for flow in flows]))
    if len(first) < 2:
        return 0
    chain = [first, first[:-1] * range(len(first) - 1, 0, -1)]
    while len(chain[-1]):
        rest, divisor = chain[-2].copy(), chain[-1]
        while len(rest) >= len(divisor):
            rest[: len(divisor)] -= divisor * (rest[0] / divisor[0])
            rest = rest[1:]
        chain.append(-np.trim_zeros(rest, "f") if any(rest) else [])

    def changes(at):
        return sum(a * b < 0 for a, b in pairwise(one[at] for one in chain[:-1] if one[at]))

    return changes(-1) - changes(0)


@pytest.mark.parametrize(
    ("flows", "expected"),
    [
        ([-100, 230, -132], [0.1, 0.2]),
        ([-100, 110], [0.1]),
        ([100, -110], [0.1]),
        ([0, 0, -100, 0, 121, 0, 0], [0.1]),
        ([-100, 50, 50], [0]),
        ([-0.3, 0.1, 0.2], [0]),
        ([-100, 220, -121], [0.1]),
        ([-1, 2.2, -1.21], [0.1]),
        ([-1, 2, -1], [0]),
        ([-1000, 3300, -3630, 1331], [0.1]),
        ([-1, 1e12], [1e12 - 1]),
        ([-1e-280, *[0] * 9, 1e20], [1e30]),
        ([-1e-9, 1.1e-9], [0.1]),
        ([-1, *[0] * 199, 2], [2 ** (1 / 200) - 1]),
        (flows_with(-0.5, 0, 0.25, 0.25, 3), [-0.5, 0, 0.25, 3]),
        (flows_with(0.1, 0.10001), [0.1, 0.10001]),
        (flows_with(1e-9, 1e-9), [0]),
        ([-100, 220, -121.0001], []),
        ([100, 50], []),
        ([0, -5, 0], []),
        ([0, 0], []),
        ([-5], []),
    ],
)
def test_every_rate_is_found_once(flows, expected):
    assert rates_of(flows) == pytest.approx(expected, rel=1e-9, abs=1e-12)


def test_two_rates_far_apart():
    assert rates_of([-50, -100, 600, 300, -100]) == pytest.approx([-0.768895, 1.854418], abs=5e-7)


def test_a_rate_near_a_total_loss_keeps_its_digits():
    near_loss, gain = rates_of(flows_with(-1 + 2**-30, 0.05))
    assert (1 + near_loss, gain) == pytest.approx((2**-30, 0.05), rel=1e-6, abs=0)


@given(st.lists(st.integers(-6, 6) | st.integers(-(10**4), 10**4), min_size=2, max_size=14))
def test_there_are_as_many_rates_as_exact_arithmetic_counts(flows):
    assert len(rates_of(flows)) == count_positive_roots(flows)


@given(st.lists(st.sampled_from([-0.875, -0.5, 0, 0.125, 0.5, 2, 15]), min_size=1, max_size=6))
def test_chosen_rates_come_back_however_often_they_repeat(rates):
    assert rates_of(flows_with(*rates)) == pytest.approx(sorted(set(rates)), abs=1e-7)


def test_an_array_gives_what_its_rows_give_and_what_numpy_financial_gives(monkeypatch):
    monkeypatch.setattr(roots, "FLOWS_AT_ONCE", 16)
    random = np.random.default_rng(1)
    flows = random.normal(size=(5, 10, 31)) * (random.random((5, 10, 31)) < 0.7)
    found = irr(flows)
    assert found.shape[:2] == (5, 10)
    assert found.shape[2] > 2
    for at in np.ndindex(5, 10):
        own, peer = rates_of(flows[at]), numpy_financial.irr(flows[at])
        assert list(found[at][: len(own)]) == pytest.approx(own)
        assert np.isnan(found[at][len(own) :]).all()
        assert np.isclose(own, peer).any() if own else np.isnan(peer)
