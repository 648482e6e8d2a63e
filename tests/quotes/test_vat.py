import re
import shutil

import pytest

from heatcost.messages import InputError
from heatcost.quotes.file_settings import Quotes
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.quotes.quote_files import read_quotes
from helpers import ROOT, write_quotes

SIZE_UNITS = {"heat_pump_brine": "kW", "heat_pump_air": "kW", "pv": "kWp", "tank_dhw": "l"}
SHIPPED = ROOT / "raw_data/reference/vat_rates.csv"
BY_WHOLE_YEARS = ROOT / "tests/stored/format_1/raw_data/reference/vat_rates.csv"
PV = {"component": "pv", "size_unit": "kWp", "scope": "installed"}
INSTALLED = {"scope": "installed"}
# From the European Commission's database, as the package eu-vat-rates-data 2026.9.29 has it.
STANDARD_RATES_OF_2026 = """
    AT 20 BE 21 BG 20 CH 8.1 CY 19 CZ 21 DE 19 DK 25 EE 24 ES 21 FI 25.5 FR 20 GB 20 GR 24 HR 25
    HU 27 IE 23 IT 22 LT 21 LU 17 LV 21 MT 18 NL 21 NO 25 PL 23 PT 23 RO 21 SE 25 SI 22 SK 23
"""


@pytest.fixture
def removed(tmp_path):
    """The rate removed from each of some quotes, and the assumptions."""
    folder = tmp_path / "quotes"
    folder.mkdir()

    def removed(*rows, table=SHIPPED):
        if rows:
            write_quotes(folder / "a.csv", [{"vat": "included"} | row for row in rows])
        money = Money(currency="EUR", price_year=2020, inflation_beyond_index_pct=2)
        converter = Converter.load(ROOT / "raw_data", table, money)
        read = read_quotes(folder, Quotes(), SIZE_UNITS, converter).rows
        return list((100 / read["vat_factor"] - 100).round(2)), list(read["assumptions"])

    return removed


@pytest.mark.parametrize("table", [SHIPPED, BY_WHOLE_YEARS])
def test_the_zero_rated_case_also_with_the_table_of_an_older_study(removed, tmp_path, table):
    shutil.copy(ROOT / "tests/cases/money/zero_rated.csv", tmp_path / "quotes")
    rates, assumptions = removed(table=table)
    assert rates == [0, 0, 16, 24, 22]
    assert assumptions[:3] == [
        "VAT at the reduced rate of DE, 0 %, up to 30 kWp",
        "VAT at the reduced rate of GB, 0 %, for a dwelling",
        "VAT at the standard rate of DE, 16 %",
    ]


def test_every_country_has_its_current_standard_rate(removed):
    expected = dict(re.findall(r"(\w\w) ([\d.]+)", STANDARD_RATES_OF_2026))
    rates, _ = removed(*({"country": country, "price_year": 2026} for country in expected))
    assert len(expected) == 30
    assert rates == list(map(float, expected.values()))


def test_a_rate_goes_by_date_component_scope_and_size(removed):
    cases = [
        (0, "DE", 2023, PV | {"size": 30}),
        (0, "DE", 2023, PV | {"size": 30_000, "size_unit": "Wp", "scope": "equipment"}),
        (19, "DE", 2023, PV | {"size": 30.1}),
        (19, "DE", 2022, PV),
        (19, "DE", 2023, INSTALLED),
        (19, "DE", "30.06.2020", {}),
        (16, "DE", "1 July 2020", {}),
        (16, "DE", "Q4 2020", {}),
        (20, "GB", 2024, {}),
        (20, "GB", 2024, INSTALLED | {"component": "tank_dhw", "size_unit": "l"}),
        (5, "GB", "Mar 2022", INSTALLED),
        (0, "GB", "Apr 2022", INSTALLED),
        (5, "GB", "2027-04-01", PV),
        (0, "AT", "2025-03-31", PV | {"size": 35}),
        (20, "AT", "2025-04-01", PV),
        (5.5, "FR", 2020, INSTALLED),
        (10, "FR", 2020, PV | {"size": 3}),
        (20, "FR", 2020, PV | {"size": 6}),
        (13.5, "IE", 2024, INSTALLED),
        (9, "IE", 2025, INSTALLED),
        (7, "DE", 2024, PV | {"vat_rate_pct": 7}),
    ]
    rows = [
        {"country": country, "price_year": period, "vat_rate_pct": ""} | more
        for _, country, period, more in cases
    ]
    assert removed(*rows)[0] == [rate for rate, *_ in cases]


def test_a_small_change_within_the_period_is_averaged_and_named(removed):
    rates, (assumption,) = removed({"country": "DE", "price_year": 2020})
    assert rates == [round((182 * 19 + 184 * 16) / 366, 2)]
    assert "mean of 17.5 %, as the rate of DE changed from 19 to 16 % in 2020" in assumption


def test_a_large_change_within_the_period_needs_a_date(removed):
    with pytest.raises(InputError, match=r"row 2: .* from 0 to 20 % in 2025.*`vat_rate_pct`"):
        removed(PV | {"country": "AT", "price_year": 2025})


@pytest.mark.parametrize(("other", "rate"), [("25/10/2020", 16), ("10/25/2020", 19)])
def test_a_files_other_dates_tell_day_from_month(removed, other, rate):
    rows = [{"country": "DE", "price_year": period} for period in ("01/10/2020", other)]
    assert removed(*rows)[0] == [rate, 16]


def test_a_users_own_rows_in_a_table_by_whole_years_hold(removed, tmp_path):
    table = tmp_path / "vat_rates.csv"
    table.write_text(
        BY_WHOLE_YEARS.read_text() + "JP,2020,10,\nFI,2013,24,\nES,2021,10,\nES,2023,21,\n"
    )
    rows = [("JP", 2021), ("FI", 2025), ("ES", 2020), ("ES", 2022), ("ES", 2023)]
    quotes = [{"country": country, "price_year": year} for country, year in rows]
    assert removed(*quotes, table=table)[0] == [10, 25.5, 21, 10, 21]


@pytest.mark.parametrize("form", [r"\3.\2.\1", r"\3/\2/\1", r"\2/\3/\1"])
def test_the_table_as_a_spreadsheet_saves_its_dates(removed, tmp_path, form):
    table = tmp_path / "vat_rates.csv"
    table.write_text(re.sub(r"(\d{4})-(\d\d)-(\d\d)", form, SHIPPED.read_text("utf-8")), "utf-8")
    quotes = [{"country": "DE", "price_year": month} for month in ("2020-06", "2020-07")]
    assert removed(*quotes, table=table)[0] == [19, 16]


@pytest.mark.parametrize("start", ["01/07/2020", "1 listopada 2020", "soon"])
def test_an_unclear_date_in_the_table_is_refused(removed, tmp_path, start):
    table = tmp_path / "vat_rates.csv"
    table.write_text(f"country,valid_from,rate_pct\nDE,{start},16\n")
    with pytest.raises(InputError, match=f"'{start}' is not a clear date"):
        removed({}, table=table)
