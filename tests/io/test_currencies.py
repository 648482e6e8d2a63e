import pytest

from heatcost.io.headers import split_unit
from heatcost.io.units import money_in, money_unit


@pytest.mark.parametrize(
    ("label", "code", "multiple"),
    [
        *[(code, code, 1) for code in ("RSD", "UAH", "DEM", "FRF", "HRK", "PEN", "ALL", "TRY")],
        *[("rsd", "RSD", 1), ("Rsd", "RSD", 1), ("kRSD", "RSD", 1e3), ("TDEM", "DEM", 1e3)],
    ],
)
def test_a_code_of_iso_4217_names_its_currency(label, code, multiple):
    unit = money_unit(label)
    assert (unit.currencies, unit.multiple) == ((code,), multiple)


@pytest.mark.parametrize("word", ["all", "Top", "pen", "cup", "try", "dem", "MWST", "MALL", "CHE"])
def test_an_ordinary_word_is_no_currency(word):
    assert money_in(word).currencies == ()


@pytest.mark.parametrize(
    "header",
    [
        "price all",
        "PRICE ALL",
        "TANK_TOP",
        "Heating COP",
        "1st try",
        "Project IRR",
        "Power HTG",
        "COP DJF",
    ],
)
def test_the_last_word_of_a_header_stays_part_of_its_name(header):
    assert split_unit(header) == (header, "")


@pytest.mark.parametrize(
    ("header", "unit"), [("price_rsd", "rsd"), ("price TRY", "TRY"), ("price [PEN]", "PEN")]
)
def test_a_header_names_a_currency(header, unit):
    assert split_unit(header) == ("price", unit)
