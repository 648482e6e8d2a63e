"""Headers of several rows, and prices side by side."""

import pytest

from heatcost.messages import InputError
from heatcost.quotes.row_names import row_names
from helpers import CLEAN_PRICES
from price_tables import FRANCS_AT_PAR, HEADER, KNOWN, THREE_OFFERS, UNSTATED, fit, line, prices
from workbook_files import CLEAN, WORKBOOKS, Cell

NAMES = ["Meier Installation AG", "Fournisseur L", "Rossi S.r.l."]
SUPPLIER_HEADERS = {
    "merged": [[Cell("size", span=(2, 1)), Cell("price", span=(1, 3))], [None, *NAMES]],
    "an empty row between": [["size", "price"], [], [None, *NAMES]],
    "a remark between": [["size", "price"], [None, "as offered in May"], [None, *NAMES]],
    "a caption between": [["size", "price"], ["Brine heat pumps"], [], [None, *NAMES]],
    "units between": [["size", "price"], ["kW", "EUR"], [None, *NAMES]],
    "size below a remark": [[None, "price"], [None, "as offered"], ["size", *NAMES]],
    "centred": [["size", None, "price"], [None, *NAMES]],
    "size below": [[None, "price"], ["size", *NAMES]],
    "repeated above": [["size", *["price"] * 3], ["kW", *NAMES]],
    "repeated below": [[None, *NAMES], ["size", *["price [EUR]"] * 3]],
    "units in a third row": [["size", "price"], [None, *NAMES], ["kW", *["EUR"] * 3]],
}


@pytest.mark.parametrize(
    ("kind", "form"),
    [*((kind, "merged") for kind in WORKBOOKS), *(("csv", form) for form in SUPPLIER_HEADERS)],
)
def test_a_column_for_each_supplier(offers, study, kind, form):
    path = offers([*SUPPLIER_HEADERS[form], *THREE_OFFERS], kind)

    assert line(fit(path)) == (15, 9000, 600)
    groups = fit(path, "--by", "supplier").rows
    assert [(row["group"], round(float(row["intercept"]))) for row in groups] == [
        *((NAMES[1], 9000), (NAMES[0], 8000), (NAMES[2], 10000))
    ]
    intake = study()
    assert list(intake.rows["supplier"]) == [name for name in NAMES for _ in CLEAN]
    assert [(one["read"], one["used"]) for one in intake.files] == [(15, 15)]


@pytest.mark.parametrize(
    "header",
    [
        [["size", "price"], [None, 2019, 2020, 2021]],
        [["size", "Price 2019", "Price 2020", "Price 2021"]],
        [["size", "price (EUR 2019)", "price (EUR 2020)", "price (EUR 2021)"]],
    ],
)
@pytest.mark.parametrize("kind", ["ods", "csv"])
def test_a_column_for_each_year(offers, study, kind, header):
    path = offers([*header, *THREE_OFFERS], kind)
    assert "mixes the price_year 2019, 2020, 2021" in fit(path).err
    assert line(fit(path)) == (15, 9000, 600)
    assert list(study().rows["original_price_year"]) == [2019] * 5 + [2020] * 5 + [2021] * 5


@pytest.mark.parametrize("form", SUPPLIER_HEADERS)
def test_three_bare_names_are_suppliers_if_their_prices_are_alike(offers, study, form):
    names = dict(zip(NAMES, ["Meier", "Dupont", "Rossi"], strict=True))
    header = [[names.get(cell, cell) for cell in row] for row in SUPPLIER_HEADERS[form]]
    unlike = offers([*header, *([size, price / 2, price, 1.5 * price] for size, price in CLEAN)])
    assert "B 'Meier', C 'Dupont', D 'Rossi' may be parts" in fit(unlike).err
    named = [f"--price-column={name}" for name in names.values()]
    assert line(fit(unlike, *named)) == (15, 9000, 600)

    assert line(fit(offers([*header, *THREE_OFFERS]))) == (15, 9000, 600)
    assert prices(study(price_columns=["Dupont"])) == CLEAN_PRICES


@pytest.mark.parametrize(
    "between",
    [[None, "k€ incl. 25 % VAT"], ["kW", "k€ incl. 25 % VAT"], ["Prices in k€ incl. 25 % VAT"]],
)
@pytest.mark.parametrize("named", [[], NAMES])
def test_a_line_above_the_suppliers_holds_for_each(offers, study, between, named):
    offers([HEADER, between, [None, *NAMES], [5, 1.25, 2.5, 5]], "xlsx")
    assert prices(study(price_columns=named)) == [1000, 2000, 4000]


@pytest.mark.parametrize(
    "labels",
    [
        *(["Bohrung", "Sonde"], ["Toestel", "Plaatsing"], ["excl.", "incl."]),
        *(["Offer net", "Offer gross"], ["Meier AG", "Cheapest"]),
        *(["Low", "Typical", "High"], ["Meier", "Rossi", "Mittelwert"], ["Spain", "Italy", "Peru"]),
    ],
)
def test_unfamiliar_labels_are_not_taken_for_suppliers(offers, labels):
    rows = [[size, *(price + 100 * at for at in range(len(labels)))] for size, price in CLEAN]
    answer = fit(offers([HEADER, [None, *labels], *rows]))
    assert (answer.code, "`--price-column HEADER`" in answer.err) == (1, True)


def test_remarks_beside_the_suppliers_are_no_prices(offers):
    rows = [[*row, "by phone"] for row in THREE_OFFERS]
    assert line(fit(offers([HEADER, [None, *NAMES, "Remarks"], *rows]))) == (15, 9000, 600)


def test_numbers_without_a_header_beside_the_prices_are_named(offers):
    answer = fit(offers([HEADER, *([size, price, price / size] for size, price in CLEAN)], "xlsx"))
    assert line(answer) == (5, 9000, 600)
    assert "column C has numbers but no header" in answer.err


def test_suppliers_prices_with_spaces_for_thousands(offers):
    rows = [[f"{cell:,}".replace(",", "\u00a0") for cell in row] for row in THREE_OFFERS]
    assert line(fit(offers([*SUPPLIER_HEADERS["merged"], *rows]))) == (15, 9000, 600)


def test_fit_warns_of_suppliers_that_differ_in_vat(offers):
    header = [["size", "price"], [None, *NAMES], [None, "excl. VAT", "incl. VAT", "excl. VAT"]]
    assert "mixes the vat excluded, included" in fit(offers([*header, *THREE_OFFERS])).err


def test_each_price_in_a_row_is_a_quote_of_its_own(offers, study, read):
    header = [["quote_id", "size", "price"], [None, None, "Offer A [CHF]", "Offer B [EUR]"]]
    rows = [["q1", 5, 100, 200], [None, 6, Cell(1, struck=True), 300], [None, 7, None, 400]]
    offers([*header, *rows, [None, 8, 500, 600]], "xlsx")
    exclude = {"offers.xlsx:Offers:6:C": "too dear"}
    intake = read(
        FRANCS_AT_PAR, files=[{"file": "*", "values": KNOWN, "assume": UNSTATED}], exclude=exclude
    )

    used = intake.rows[intake.rows["excluded"] == ""]
    assert list(row_names(used, "quote_id")) == [
        *("q1 / Offer A", "q1 / Offer B", *(f"offers.xlsx:Offers:{row}:D" for row in (4, 5, 6)))
    ]
    assert list(used["original_currency"]) == ["CHF", *["EUR"] * 4]
    assert list(intake.set_aside["reason"]) == [
        "cell C4 is struck through (column C)",
        "excluded in the config: too dear (column C)",
    ]


@pytest.mark.parametrize(
    "labels",
    [["netto", "brutto", "Liste"], ["Matériel", "Pose", "Total"], ["Los 1", "Los 2", "Los 3"]],
)
def test_parts_of_one_price_are_no_suppliers(offers, study, labels):
    rows = [[size, price - 700, 700, price] for size, price in CLEAN]
    path = offers([["size", "price"], [None, *labels], *rows])

    assert "`--price-column HEADER`" in fit(path).err
    with pytest.raises(InputError, match=r"`price_columns: \[HEADER"):
        study()
    assert line(fit(path, "--price-column", labels[2])) == (5, 9000, 600)
    assert line(fit(path, cost=labels[2])) == (5, 9000, 600)
    assert prices(study(price_columns=[labels[2]])) == CLEAN_PRICES


def test_suppliers_without_a_word_of_price_are_named_by_the_user(offers, study):
    path = offers([["size", *NAMES], *THREE_OFFERS])
    assert "--price-column" in fit(path).err
    assert "no column 'Meyer AG'" in fit(path, "--price-column", "Meyer AG").err
    assert line(fit(path, *(f"--price-column={name}" for name in NAMES))) == (15, 9000, 600)
    assert set(study(price_columns=NAMES).rows["supplier"]) == set(NAMES)


def test_the_costs_of_projects_under_one_heading(offers, projects):
    header = [["size", "Costs [k€]"], [None, "heat pump", "construction"]]
    offers([*header, [1, 500, 200]], "ods")
    columns = {"cost_heat_pump": "heat pump", "cost_construction": "construction"}
    (row,) = projects(columns=columns).rows.to_dict("records")
    assert (row["cost_heat_pump"], row["cost_construction"]) == (500_000, 200_000)


@pytest.mark.parametrize(
    ("kind", "conditions"),
    [
        *((kind, [["B0W35", "excl. VAT"]]) for kind in WORKBOOKS),
        ("csv", [["bei B0/W35", "zzgl. MwSt."]]),
        ("csv", [["kW à B0/W35", "€ HT"]]),
        ("csv", [["kW", "EUR"], ["(B0W35)", "IVA no incluido"]]),
        ("csv", [["B0W35", "IVA esclusa"], ["[kW]", "[€]"]]),
    ],
)
def test_conditions_under_the_header(offers, read, kind, conditions):
    path = offers([HEADER, *conditions, *CLEAN[:2], HEADER, *conditions, *CLEAN[2:]], kind)
    answer = fit(path)
    assert (line(answer), "Set aside" in answer.err) == ((5, 9000, 600), False)

    intake = read(files=[{"file": "*", "values": KNOWN | {"currency": "EUR", "price_year": 2020}}])
    assert prices(intake) == CLEAN_PRICES
    assert {*intake.rows["rating"], *intake.rows["original_vat"]} == {"B0W35", "excluded"}


@pytest.mark.parametrize("first", [[None, "2500 €"], [None, 2020], ["tbd", "on request"]])
def test_a_bad_first_row_is_no_part_of_the_header(offers, first):
    answer = fit(offers([HEADER, first, *CLEAN]))
    assert line(answer) == (5, 9000, 600)
    assert "6 rows read: 5 used, 1 set aside" in answer.err
