"""Names like those of totals, prices per unit, and currencies."""

import pytest

from helpers import CASES, CLEAN_PRICES
from price_tables import HEADER, fit, formatted, line, prices
from workbook_files import CLEAN


@pytest.mark.parametrize(
    ("name", "at"), [("Min", 0), ("Max", 2), ("MAXIMUM", 4), ("Total", 2), ("Median", 3)]
)
def test_a_model_may_have_the_name_of_a_statistic(offers, name, at):
    rows = [[name if row == at else "Pro", *CLEAN[row]] for row in range(5)]
    statistics = [["Min", 5, 12000], ["Max", 25, 24000], ["Total", 5, 90000]]
    assert line(fit(offers([["model", *HEADER], *rows, *statistics]))) == (5, 9000, 600)


def test_subtotals_and_statistics_at_the_top_are_no_data(offers):
    rows = [["Pro", *row] for row in CLEAN]
    rows = [
        ["Max", 25, 24000],
        *rows[:2],
        ["Summe", 2, 27500],
        *rows[2:4],
        ["Summe", 2, 38500],
        rows[4],
    ]
    assert line(fit(offers([["model", *HEADER], *rows]))) == (5, 9000, 600)


def test_the_reported_price_per_kw():
    n, intercept, slope = line(fit(CASES / "costs/price_per_kw.csv", size="Capacity", cost="Price"))
    assert (n, round(intercept), round(slope, 1)) == (5, 10948, 1398.3)


@pytest.mark.parametrize(
    ("title", "cost", "per_kw"),
    [
        (None, "price_per_kw", 1),
        (None, "Preis pro kW", 1),
        (None, "Prix (€ par kW)", 1),
        (None, "Precio [€/W]", 1e-3),
        (None, "Price [€ kW-1]", 1),
        (None, "Price (EUR·kW⁻¹)", 1),
        ("Prezzi in €/kW", "prezzo", 1),
    ],
)
def test_a_price_per_unit_is_fitted_as_its_total(offers, study, title, cost, per_kw):
    rows = [[size, per_kw * price / size] for size, price in CLEAN]
    path = offers([[title], ["size [kW]", cost], *rows])
    assert line(fit(path, "--decimal", ".", cost=cost)) == (5, 9000, 600)
    assert prices(study(columns={"price": cost}, decimal=".")) == CLEAN_PRICES


@pytest.mark.parametrize("unit", ["€/year", "€/kWh"])
def test_a_cost_per_something_else_is_fitted_as_it_is(offers, unit):
    assert line(fit(offers([["size [kW]", f"price [{unit}]"], *CLEAN]))) == (5, 9000, 600)


def test_a_currency_that_is_not_known_is_still_another_one(offers):
    rows = [[*row, "EUR"] for row in CLEAN]
    path = offers([[*HEADER, "currency"], *rows, [12, 16000, "Taler"]])
    assert "EUR (row 2), Taler (row 7)" in fit(path).err
    path = offers([["size", "price [$]", "currency"], *([*row, "US Dollar"] for row in CLEAN)])
    assert line(fit(path)) == (5, 9000, 600)
    path = offers([HEADER, *formatted('0 "€"', '"₿" 0')], "xlsx")
    assert "EUR (row 2), ₿ (row 3)" in fit(path).err


def test_fit_takes_the_names_of_a_country_as_one():
    path = CASES / "workbooks/names_and_periods.csv"
    answer = fit(path, "--by", "country", "--by", "price_year")
    assert [(row["group"], row["n"]) for row in answer.rows] == [("CH / 2020", "5")]
    assert "row 7: country 'SW' is no country" in answer.err
