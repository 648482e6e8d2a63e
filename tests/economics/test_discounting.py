import numpy as np
import pytest

from heatcost.economics.discounting import capital_recovery_factor, discount_factors
from heatcost.messages import InputError


def test_the_capital_recovery_factor_of_a_loan():
    assert capital_recovery_factor(0.1, 2) == pytest.approx(1.21 / 2.1)
    assert type(capital_recovery_factor(0.1, 2)) is float


def test_payments_discount_back_to_the_loan_at_any_rate():
    rates = np.array([-0.9, -0.02, -1e-13, 0, 1e-300, 1e-13, 0.03, 5])
    repaid = capital_recovery_factor(rates, 30) * discount_factors(rates, 30)[:, 1:].sum(axis=1)
    assert repaid == pytest.approx(1, rel=1e-12)


def test_rates_and_years_broadcast():
    factors = capital_recovery_factor([[0], [1]], [1, 2])
    assert factors == pytest.approx(np.array([[1, 0.5], [2, 4 / 3]]))


@pytest.mark.parametrize(("rate", "years"), [(-1, 9), (np.nan, 9), ([0, -2], 9), (0.03, 0)])
def test_impossible_terms_are_refused(rate, years):
    with pytest.raises(InputError):
        capital_recovery_factor(rate, years)
