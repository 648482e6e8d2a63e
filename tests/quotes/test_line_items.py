"""Quantity and discount."""

import pytest

from heatcost.messages import InputError
from helpers import CASES, CLEAN_PRICES
from price_tables import HEADER, THREE_OFFERS, every_file, fit, line, prices
from workbook_files import CLEAN, WORKBOOKS, Cell


@every_file
@pytest.mark.parametrize("name", ["Anzahl", "Qté", "Cantidad", "Q.tà", "No. of units"])
def test_a_quantity_needs_a_word_from_the_user(offers, study, kind, name):
    counts = zip(CLEAN, [1, 2, 1, 3, 1], strict=True)
    path = offers([[*HEADER, name], *([size, price * n, n] for (size, price), n in counts)], kind)

    assert "`--quantity divide`" in fit(path).err
    assert line(fit(path, "--quantity", "divide")) == (5, 9000, 600)
    if name == "Anzahl":
        with pytest.raises(InputError, match=r"cell C3 under 'Anzahl' holds 2.*`quantity: divide`"):
            study()
        assert prices(study(quantity="divide")) == CLEAN_PRICES
        assert prices(study(quantity="ignore")) == [12000, 31000, 17000, 64500, 24000]


@pytest.mark.parametrize("cost", ["Unit price", "Einzelpreis", "Prix unitaire", "Price [€/piece]"])
def test_a_unit_price_needs_none(offers, cost):
    path = offers([["size", cost, "qty"], *([*row, "3 pcs"] for row in CLEAN)])
    assert line(fit(path, cost=cost)) == (5, 9000, 600)


@pytest.mark.parametrize("name", ["Aantal", "Antal", "Nb", "Anzahl WP", "Korting", "Disc. %"])
def test_other_words_for_quantity_and_discount(offers, name):
    assert f"under '{name}' holds 2" in fit(offers([[*HEADER, name], [5, 100, 2]])).err


@pytest.mark.parametrize(
    "cost", ["Prix au kW", "Price per installed kW", "Preis je kW Heizleistung"]
)
def test_other_words_for_a_price_per_kw(offers, cost):
    path = offers([["size [kW]", cost], *([size, price / size] for size, price in CLEAN)], "xlsx")
    assert line(fit(path, cost=cost)) == (5, 9000, 600)


def test_quantities_with_three_decimals(offers):
    rows = [[size, f"{2 * price},00", "2,000 Stk"] for size, price in CLEAN]
    path = offers([[*HEADER, "Menge"], *rows])
    assert "holds 2,000 Stk" in fit(path).err
    assert line(fit(path, "--quantity", "divide")) == (5, 9000, 600)


def test_a_supplier_whose_name_is_struck_through_is_not_used(offers):
    header = [["size", "price"], [None, Cell("Meier AG", struck=True), "Dupont SA"]]
    answer = fit(offers([*header, *(row[:3] for row in THREE_OFFERS)], "xlsx"))
    assert line(answer) == (5, 9000, 600)
    assert "row 3: cell B2 is struck through (column B)" in answer.err


def test_a_row_without_its_quantity_is_set_aside(offers):
    path = offers([[*HEADER, "qty"], *([*row, "1 x"] for row in CLEAN), [30, 1, None], [9, 1, 0]])
    assert line(fit(path, "--quantity", "divide")) == (5, 9000, 600)
    assert "needs one column" in fit(CASES / "clean.csv", "--quantity", "divide").err


@pytest.mark.parametrize(
    ("kind", "name", "discount", "setting"),
    [
        *((kind, "Rabatt", Cell(0.2, "0%"), "percent") for kind in WORKBOOKS),
        ("csv", "Discount [%]", 20, "percent"),
        ("csv", "Remise", "-20 %", "percent"),
        ("csv", "Descuento", 0.2, "fraction"),
        ("csv", "Sconto (€)", 3000, "amount"),
    ],
)
def test_a_discount_needs_a_word_from_the_user(offers, study, kind, name, discount, setting):
    path = offers([[*HEADER, name], [5, 15000, discount], *CLEAN[1:]], kind)

    assert f"cell C2 under '{name}'" in fit(path).err
    assert line(fit(path, "--discount", setting)) == (5, 9000, 600)
    with pytest.raises(InputError, match="`discount: percent`"):
        study()
    assert prices(study(discount=setting)) == CLEAN_PRICES
    assert study(discount="ignore").rows["price"][0] == 15000


def test_one_discount_in_two_columns_is_taken_off_once(offers):
    header = [*HEADER, "Rabatt %", "Rabatt CHF", "Menge"]
    path = offers([header, [5, 30000, 20, 6000, 2], *([*row, None, None, 1] for row in CLEAN[1:])])
    for kind in ("percent", "amount"):
        assert line(fit(path, "--discount", kind, "--quantity", "divide")) == (5, 9000, 600)
