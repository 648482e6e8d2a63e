import shutil
from datetime import date

import pytest

from heatcost.io.countries import country_code
from heatcost.io.periods import period_of, puts_day_first
from helpers import ROOT, write_quotes


def test_five_swiss_quotes_of_2020_and_one_of_no_country(tmp_path, read):
    shutil.copy(ROOT / "tests/cases/workbooks/names_and_periods.csv", tmp_path)
    intake = read()
    assert list(intake.rows["country"]) == ["CH"] * 5
    assert list(intake.rows["original_price_year"]) == [2020] * 5
    assert list(intake.rows["price"]) == [12000, 15500, 17000, 21500, 24000]
    (reason,) = intake.set_aside["reason"]
    assert "country 'SW' is no country" in reason


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("CH", "ch, CHE, SWITZERLAND, Svizzera, Suiza, Szwajcaria"),
        ("AT", "Österreich, Oesterreich, osterreich, Autriche, AUT"),
        ("GB", "UK, U.K., GBR, United Kingdom, Royaume-Uni, Grossbritannien, Scotland"),
        ("ES", "España, Spanien, ESP"),
        ("GR", "EL, Greece, Ελλάδα"),
        ("CZ", "Czechia, Czech Republic, Česko"),
        ("US", "USA, United States"),
        ("EU", "EU, European Union"),
        ("XX", "xx"),
        (None, "SW, EN, GER, SWI, Europe, Bavaria, 756, D, ?"),
    ],
)
def test_countries_by_code_and_name(code, names):
    assert {name: country_code(name) for name in names.split(", ")} == dict.fromkeys(
        names.split(", "), code
    )


@pytest.mark.parametrize(
    ("first", "last", "texts"),
    [
        ((1, 1), (12, 31), "2020; 2020.0; 2'020; 2,020; 2020/21"),
        ((7, 1), (9, 30), "Q3 2020; 2020-Q3; 2020q3; 3Q2020; Q3/20; 3. Quartal 2020; T3 2020"),
        ((7, 1), (12, 31), "H2 2020; 2020-S2; 2. Halbjahr 2020; 2nd half of 2020"),
        ((3, 1), (3, 31), "Mar 2020; März 2020; Mrz. 2020; mars 2020; marzo de 2020; maart 2020"),
        ((3, 1), (3, 31), "03/2020; 3.2020; 2020-03; 2020M03"),
        ((10, 1), (10, 1), "2020-10-01; 2020-10-01 00:00:00; 1.10.2020; 01.10.20; 2020. 10. 01."),
        ((10, 1), (10, 1), "1 October 2020; Oct 1st, 2020; 1-Oct-20; 1er octobre 2020"),
        ((10, 25), (10, 25), "25/10/2020; 10/25/2020; 25-10-2020; 10/25/20"),
        ((1, 10), (10, 1), "01/10/2020; 10/01/2020"),
        # These names mean one month in Croatian, and the next in Polish or Czech.
        ((10, 1), (11, 30), "listopad 2020; lis 2020"),
        ((10, 15), (11, 15), "15. listopada 2020."),
        ((6, 1), (7, 31), "lip 2020"),
        ((6, 1), (6, 30), "lipanj 2020"),
    ],
)
def test_periods_as_people_write_them(first, last, texts):
    for text in texts.split("; "):
        assert period_of(text) == (date(2020, *first), date(2020, *last)), text


@pytest.mark.parametrize(
    "text",
    ["", "20", "Mar-20", "Q5 2020", "2019-2020", "31.02.2020", "before 2020", "<2020", "2020.75"],
)
def test_what_is_no_period(text):
    assert period_of(text) is None


def test_one_clear_date_shows_the_order_of_day_and_month():
    assert puts_day_first(["01/10/2020", "25/10/2020", "2020-10-25"]) is True
    assert puts_day_first(["01/10/2020", "10/25/2020"]) is False
    assert puts_day_first(["01/10/2020", "2020"]) is None
    assert period_of("01/10/2020", day_first=True).first == date(2020, 10, 1)


def test_a_config_with_two_letters_that_are_no_country_opens_and_sets_its_rows_aside(
    tmp_path, read
):
    """A release stores its config, and cannot be corrected."""
    write_quotes(tmp_path / "a.csv", [{"country": ""}])
    intake = read(files=[{"file": "a.csv", "values": {"country": "SW"}}])
    assert "country 'SW' is no country" in intake.set_aside["reason"].iloc[0]
