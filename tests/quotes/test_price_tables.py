"""Whole price tables from the folder of cases."""

import shutil

import pytest

from helpers import CASES, CLEAN_PRICES
from price_tables import fit, line


@pytest.fixture
def case(tmp_path):
    return lambda name: shutil.copy(CASES / name, tmp_path)


@pytest.mark.parametrize(
    ("name", "n"),
    [
        *(("thousands_in_title.xlsx", 5), ("struck_row.xlsx", 5), ("supplier_columns.xlsx", 15)),
        *(("conditions_under_header.xlsx", 5), ("stray_cell.xlsx", 5), ("model_named_max.csv", 5)),
        ("names_and_periods.csv", 5),
    ],
)
def test_a_reported_case_gives_the_clean_line(case, study, name, n):
    assert line(fit(case(f"workbooks/{name}"))) == (n, 9000, 600)
    rows = study().rows
    assert len(rows) == n
    assert list(rows.groupby("size")["price"].mean()) == pytest.approx(CLEAN_PRICES)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("workbooks/currency_formats.xlsx", "CHF (row 2), EUR (row 3)"),
        ("money/one_row_in_dinars.csv", "EUR (row 2), RSD (row 7)"),
        ("workbooks/quantity.xlsx", "cell C3 under 'quantity' holds 2"),
    ],
)
def test_fit_refuses_a_reported_case(name, message):
    answer = fit(CASES / name)
    assert (answer.code, answer.out) == (1, "")
    assert message in answer.err
