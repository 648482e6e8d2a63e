import pytest

from heatcost.messages import InputError
from helpers import QUOTE, write_quotes, write_rows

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
        ("Price [EUR thousands]", 12, 12000),
        ("Price [kEUR] (2020)", 12, 12000),
        ("Price (€/kW, 2020)", 500, 5000),
        ("Price (EUR, incl. 19% VAT)", 1190, 1000),
        ("Price per kW [EUR]", 500, 5000),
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


def test_a_confirmed_header_keeps_what_is_understood_of_it(tmp_path, read):
    header = "Cost (k€, delivered)"
    write_rows(tmp_path / "a.csv", [{"size": 10, header: 12}])
    intake = read(files=[{"file": "a.csv", "columns": {"price": header}, "values": COMPLETE}])
    assert intake.rows["price"][0] == 12000
    assert "'delivered' in 'Cost (k€, delivered)' is no known unit" in intake.notices[0]


def test_the_template_with_a_currency_in_its_price_header(tmp_path, read):
    row = {key: value for key, value in QUOTE.items() if key not in ("price", "currency")}
    write_rows(tmp_path / "a.csv", [row | {"Price [EUR]": 500}])
    assert read().rows["price"][0] == 500


def test_a_year_in_the_header_must_not_contradict_the_config(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"size": 10, "Price (EUR 2019)": 1000}])
    with pytest.raises(InputError, match="give the price_year as 2019, 2020"):
        read(files=[{"file": "a.csv", "values": COMPLETE}])
    undated = {key: value for key, value in COMPLETE.items() if key != "price_year"}
    assert read(files=[{"file": "a.csv", "values": undated}]).rows["price"][0] == pytest.approx(
        1003
    )


@pytest.mark.parametrize(
    ("header", "cell", "reason"),
    [
        ("size [kW_el]", "5 kW", "both as 'kW' and 'kW_el'"),
        ("size [kW electric]", 5, "both as 'kW_el' and 'kW'"),
        ("size (B0W35) [kW_el]", 5, "both as 'kW_el' and 'kW'"),
        ("size [W] (B0W35)", 5000, "both as 'W' and 'kW'"),
    ],
)
def test_a_unit_in_the_size_header_is_never_overruled(tmp_path, read, header, cell, reason):
    write_rows(tmp_path / "a.csv", [{header: cell, "Price [EUR]": 5}])
    assert reason in read(files=[{"file": "a.csv", "values": COMPLETE}]).set_aside["reason"][0]


def test_a_stated_value_in_a_blank_cell_is_an_assumption(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"vat": "VAT included", "vat_rate_pct": 0.25}, {"vat": "?"}])
    rows = read(files=[{"file": "a.csv", "values": {"vat": "excluded"}}]).rows
    assert list(zip(rows["price"], rows["assumptions"], strict=True)) == [
        (800, ""),
        (1000, "vat = excluded"),
    ]
