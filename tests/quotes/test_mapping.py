import pytest

from heatcost.messages import InputError
from helpers import write_quotes, write_rows

VALUES = {"component": "heat_pump_brine", "country": "CH", "scope": "equipment"}
COMPLETE = VALUES | {"size_unit": "kW", "price_year": 2020, "vat": "excluded"}


def test_a_file_in_another_shape_is_mapped(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"Art": "Sole", "Leistung [W]": 8000, "Preis (EUR)": 9000}])
    entry = {
        "file": "*.csv",
        "columns": {"component": "Art", "size": "Leistung", "price": "Preis"},
        "translate": {"component": {"sole": "heat_pump_brine"}},
        "values": {"country": "CH", "scope": "equipment"},
        "assume": {"price_year": 2020, "vat": "excluded"},
    }
    intake = read(files=[entry])

    (row,) = intake.rows.to_dict("records")
    assert (row["component"], row["size"], row["price"]) == ("heat_pump_brine", 8, 9000)
    assert row["assumptions"] == "price_year = 2020; vat = excluded"
    assert "Assumed for 1 quote: vat = excluded" in intake.notices


def test_an_assumption_fills_only_blank_cells(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"price_year": 2019}, {"price_year": ""}])
    rows = read(files=[{"file": "a.csv", "assume": {"price_year": 2015}}]).rows
    assert list(rows["original_price_year"]) == [2019, 2015]
    assert list(rows["assumptions"]) == ["", "price_year = 2015"]


@pytest.mark.parametrize(
    ("header", "cell", "price"),
    [
        ("Price [k€]", 12, 12000),
        ("Price [1000 EUR]", 12, 12000),
        ("Price (Mio. €)", 0.5, 500_000),
        ("Price [k€]", "12000 €", 12000),
        ("Price [€/kW]", 500, 5000),
        ("Price [€/W]", 0.5, 5000),
        ("Price [EUR/piece]", 500, 500),
        ("Price (net) [EUR]", 500, 500),
        ("Price (EUR incl. VAT)", 1077, 1000),
    ],
)
def test_the_unit_in_a_price_header_counts(tmp_path, read, header, cell, price):
    write_rows(tmp_path / "a.csv", [{"size": 10, header: cell}])
    rows = read(files=[{"file": "a.csv", "values": COMPLETE}]).rows
    assert rows["price"][0] == pytest.approx(price)


def test_an_unknown_unit_in_a_price_header_must_be_confirmed(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"size": 10, "Price [lakh]": 5}])
    entry = {"file": "a.csv", "values": COMPLETE | {"currency": "EUR"}}
    with pytest.raises(InputError, match="'lakh' in the header"):
        read(files=[entry])
    assert len(read(files=[entry | {"columns": {"price": "Price [lakh]"}}]).rows) == 1


def test_a_stated_currency_that_contradicts_the_header_is_a_fault(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"size": 10, "Price [CHF]": 5}])
    intake = read(files=[{"file": "a.csv", "values": COMPLETE | {"currency": "EUR"}}])
    assert list(intake.set_aside["reason"]) == ["currency is given both as CHF and EUR"]


def test_a_dollar_sign_takes_the_stated_dollar(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"size": 10, "price": "$5"}])
    rows = read(files=[{"file": "a.csv", "values": COMPLETE | {"currency": "CAD"}}]).rows
    assert rows["original_currency"][0] == "CAD"


def test_a_column_can_be_switched_off(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"scope": "pump and tank"}])
    rows = read(files=[{"file": "a.csv", "columns": {"scope": None}, "values": VALUES}]).rows
    assert (rows["scope"][0], rows["other:scope"][0]) == ("equipment", "pump and tank")


def test_two_mappings_of_one_file_are_refused(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{}])
    with pytest.raises(InputError, match="would be read twice"):
        read(files=[{"file": "*.csv"}, {"file": "a.*"}])


def test_a_mapping_without_its_file_gets_a_notice(tmp_path, read):
    write_quotes(tmp_path / "offers.csv", [{}])
    assert "did you mean 'offers.csv'?" in read(files=[{"file": "ofers.csv"}]).notices[0]
