import shutil

import pytest

from heatcost.io.currencies import REPLACED_BY_EURO
from heatcost.messages import InputError
from heatcost.quotes.money import mean_rate_per_euro
from helpers import ROOT, write_quotes


@pytest.fixture
def one(tmp_path, read):
    def one(money=None, **change):
        write_quotes(tmp_path / "a.csv", [change])
        (row,) = read(money).rows.to_dict("records")
        return row

    return one


@pytest.fixture
def own_index(tmp_path_factory):
    path = tmp_path_factory.mktemp("index") / "index.csv"
    path.write_text("year,index\n2015,100\n2020,110\n")
    return {"price_index": str(path)}


@pytest.mark.parametrize(
    ("component", "size", "unit", "expected"),
    [
        ("heat_pump_brine", 8000, "W", 8),
        ("heat_pump_brine", 0.5, "MW", 500),
        ("heat_pump_brine", 12000, "Btu/h", 3.516853),
        ("tank_dhw", 1.5, "m³", 1500),
        ("pv", 4500, "Wp", 4.5),
    ],
)
def test_sizes_are_converted_and_the_original_kept(one, component, size, unit, expected):
    row = one(component=component, size=size, size_unit=unit)
    assert row["size"] == pytest.approx(expected)
    assert row["original_size"] == size
    assert row["size_factor"] == pytest.approx(expected / size)


@pytest.mark.parametrize(("year", "price"), [(2015, 1100), (2020, 1000)])
def test_a_price_moves_with_the_index(one, own_index, year, price):
    row = one(own_index, price_year=year)
    assert row["price"] == pytest.approx(price)
    assert (row["original_price"], row["original_price_year"], row["price_year"]) == (
        1000,
        year,
        2020,
    )


def test_a_year_past_the_index_uses_the_stated_rate_and_says_so(one, own_index):
    row = one(own_index | {"inflation_beyond_index_pct": 3}, price_year=2022)
    assert row["price"] == pytest.approx(1000 / 1.03**2)
    assert row["assumptions"] == "inflation = 3 % a year after 2020"


@pytest.mark.parametrize("year", [2022, 2017, 2010])
def test_a_year_that_the_index_lacks_is_an_error_naming_it(one, own_index, year):
    with pytest.raises(InputError, match=f"a.csv, row 2: .* has no value for {year}"):
        one(own_index, price_year=year)


def test_an_excluded_quote_needs_no_index(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"quote_id": "old", "price_year": 1980}, {}])
    assert list(read(exclude={"old": "too old"}).rows["price"].isna()) == [True, False]


def test_a_years_rate_is_its_change_from_the_year_before(one):
    assert one(price_year=2018)["inflation_factor"] == pytest.approx(1.012 * 1.003)
    assert one(price_year=2022)["inflation_factor"] == pytest.approx(1 / (1.026 * 1.084))


@pytest.mark.parametrize(
    ("currency", "year", "rate"), [("CHF", 2020, 1.0705), ("USD", 2019, 1.1195)]
)
def test_mean_rates_are_the_ecbs_yearly_averages(currency, year, rate):
    assert mean_rate_per_euro(currency, year) == (pytest.approx(rate, abs=5e-5), True)


def test_vat_then_the_rate_of_the_price_year_then_inflation(one):
    row = one(price=1077, vat="included", currency="CHF", price_year=2019)
    assert row["price"] == pytest.approx(1000 / 1.1124 * 1.003, rel=1e-4)
    factors = row["vat_factor"] * row["exchange_factor"] * row["inflation_factor"]
    assert row["price"] == pytest.approx(row["original_price"] * factors)
    assert row["assumptions"] == "VAT at the standard rate of CH, 7.7 %"


def test_a_fixed_rate_replaces_the_mean(one):
    row = one({"fixed_exchange_rates": {"CHF": 1.1}}, price=1100, currency="CHF")
    assert row["price"] == pytest.approx(1000)
    assert row["assumptions"] == "fixed exchange rate = 1.1 CHF/EUR"


def test_a_study_in_another_currency(one):
    assert one({"currency": "CHF"})["price"] == pytest.approx(1070.5, rel=1e-4)


def test_a_rows_own_vat_rate_comes_first(one):
    row = one(price=1100, vat="included", vat_rate_pct="10 %")
    assert (row["price"], row["assumptions"]) == (pytest.approx(1000), "")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vat": "included", "country": "JP"}, "no rate for JP in 2020"),
        ({"currency": "CHF", "price_year": 2090}, "no rate from CHF to EUR for 2090"),
    ],
)
def test_a_missing_rate_is_never_guessed(one, change, message):
    with pytest.raises(InputError, match=message):
        one(**change)


def test_replaced_currencies_have_their_fixed_rates_and_others_need_one(tmp_path, read):
    shutil.copy(ROOT / "tests/cases/money/other_currencies.csv", tmp_path)
    with pytest.raises(InputError, match=r"row 3: .* RSD .*`money.fixed_exchange_rates`"):
        read()
    rows = read({"fixed_exchange_rates": {"RSD": 117.5}}).rows
    assert list(1 / rows["exchange_factor"]) == pytest.approx([1.95583, 117.5, 7.5345])
    assert rows["price"].iloc[2] == pytest.approx(45_000 / 7.5345 / (1.026 * 1.084 * 1.054))


def test_a_currency_floats_until_the_euro_replaces_it():
    assert mean_rate_per_euro("SKK", 2005).per_euro == pytest.approx(38.6, abs=0.01)
    assert mean_rate_per_euro("SKK", 2009).per_euro == 30.126


@pytest.mark.parametrize(
    "code", [code for code, fixed in REPLACED_BY_EURO.items() if fixed.from_year > 2001]
)
def test_a_fixed_rate_is_near_the_ecbs_mean_of_the_year_before(code):
    fixed = REPLACED_BY_EURO[code]
    floating = mean_rate_per_euro(code, fixed.from_year - 1).per_euro
    assert floating == pytest.approx(fixed.per_euro, rel=0.04)
