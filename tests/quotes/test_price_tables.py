"""Meaning that lies outside a cell's value, in `heatcost fit` and in a study."""

import datetime
import shutil
import tracemalloc

import pytest

from heatcost.costs.projects.project_files import read_projects
from heatcost.costs.projects.settings import Projects
from heatcost.messages import InputError
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.quotes.row_names import row_names
from heatcost.workspace import layout
from helpers import CASES, CLEAN_PRICES, CLEAN_SIZES, ROOT, heatcost
from workbook_files import CLEAN, FAILED, WORKBOOKS, Cell, save

HEADER = ["size", "price"]
KNOWN = {"component": "heat_pump_brine", "country": "CH", "scope": "equipment", "size_unit": "kW"}
UNSTATED = {"currency": "EUR", "price_year": 2020, "vat": "excluded"}
FRANCS_AT_PAR = {"fixed_exchange_rates": {"CHF": 1}}
IN_THOUSANDS = [[size, price / 1000] for size, price in CLEAN]
THREE_OFFERS = [[size, price - 1000, price, price + 1000] for size, price in CLEAN]

every_workbook = pytest.mark.parametrize("kind", WORKBOOKS)
every_file = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "csv"])


def fit(path, *options, size="size", cost="price"):
    return heatcost("fit", path, "--size", size, "--cost", cost, "--csv", *options)


def line(answer):
    assert answer.code == 0, answer.err
    (row,) = answer.rows
    return int(row["n"]), round(float(row["intercept"]), 4), round(float(row["slope"]), 4)


def formatted(*codes, rows=CLEAN):
    return [[size, Cell(price, codes[at % len(codes)])] for at, (size, price) in enumerate(rows)]


@pytest.fixture
def offers(tmp_path):
    return lambda rows, kind="csv", **more: save(tmp_path / f"offers.{kind}", rows, **more)


@pytest.fixture
def study(read):
    """Read the files of `tmp_path` as a study's quotes, with these keys in their mapping."""

    def study(values=None, money=FRANCS_AT_PAR, **keys):
        entry = {"file": "*", "values": KNOWN | (values or {}), "assume": UNSTATED, **keys}
        return read(money, files=[entry])

    return study


@pytest.fixture
def projects(tmp_path):
    def projects(**keys):
        converter = Converter.load(
            ROOT / layout.RAW_DATA, ROOT / layout.VAT_RATES, Money(currency="EUR", price_year=2020)
        )
        entry = {"file": "*", "values": {"country": "DK", "size_unit": "MW"}, "assume": UNSTATED}
        settings = Projects(files=[entry | keys], categories={"heat_pump": {}, "construction": {}})
        return read_projects(tmp_path, settings, converter)

    return projects


@pytest.fixture
def case(tmp_path):
    return lambda name: shutil.copy(CASES / name, tmp_path)


def prices(intake):
    return pytest.approx(list(intake.rows["price"]))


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


# Number formats


@every_workbook
def test_each_price_has_the_currency_that_its_format_shows(offers, study, kind):
    path = offers([HEADER, *formatted("[$CHF-807] #,##0.00", r"#,##0\ [$€-407];-0;0;@")], kind)

    assert "the costs are in CHF (row 2), EUR (row 3)" in fit(path).err
    groups = fit(path, "--by", "currency").rows
    assert [(row["group"], row["n"]) for row in groups] == [("CHF", "3"), ("EUR", "2")]
    assert prices(study(money={"fixed_exchange_rates": {"CHF": 2}})) == [
        *(6000, 15500, 8500, 21500, 12000)
    ]


@every_workbook
def test_a_format_that_contradicts_the_currency_sets_its_row_aside(offers, study, kind):
    rows = [[*row, "EUR"] for row in formatted('#,##0 "€"')]
    rows[1][1] = Cell(15500, '"Fr." #,##0')
    path = offers([[*HEADER, "currency"], *rows], kind)

    ((row, reason),) = study().set_aside[["row", "reason"]].to_numpy()
    assert row == 3
    assert reason.startswith("the number format of cell B3 shows CHF, but its currency is EUR")
    assert "`number_formats: ignore`" in reason
    assert "`--number-formats ignore`" in fit(path).err
    assert line(fit(path, "--number-formats", "ignore")) == (5, 9000, 600)
    assert prices(study(number_formats="ignore")) == CLEAN_PRICES


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    ("header", "code", "rows"),
    [
        ("price", '0.0 "k€"', IN_THOUSANDS),
        ("price", '#,##0, "k€"', CLEAN),
        ("price", '0.000,, "Mio. €"', CLEAN),
        ("price", "#,##0,", CLEAN),
        ("price", '0 "€/kW"', [[size, price / size] for size, price in CLEAN]),
    ],
)
def test_a_price_means_what_its_format_shows(offers, study, kind, header, code, rows):
    path = offers([["size [kW]", header], *formatted(code, rows=rows)], kind)
    assert line(fit(path)) == (5, 9000, 600)
    assert prices(study()) == CLEAN_PRICES


@pytest.mark.parametrize(
    ("code", "rows"), [("#,##0,", CLEAN), ('0.0 "k€"', IN_THOUSANDS), ('0 "€"', IN_THOUSANDS)]
)
def test_thousands_in_both_header_and_format_count_once(offers, study, code, rows):
    path = offers([["size", "price [k€]"], *formatted(code, rows=rows)], "xlsx")
    assert line(fit(path)) == (5, 9, 0.6)
    assert prices(study()) == CLEAN_PRICES


@every_workbook
def test_a_size_has_the_unit_that_its_format_shows(offers, read, kind):
    sizes = [Cell(5, '0 "kW"'), Cell(10_000, '0 "W"'), Cell(15_000, '0.0, "kW"')]
    sizes += [Cell(20, '0 "kW"'), Cell(25, '0 "kW"')]
    path = offers([HEADER, *zip(sizes, CLEAN_PRICES, strict=True)], kind)

    assert line(fit(path)) == (5, 9000, 600)
    values = {key: value for key, value in (KNOWN | UNSTATED).items() if key != "size_unit"}
    assert list(read(files=[{"file": "*", "values": values}]).rows["size"]) == CLEAN_SIZES


def test_a_size_format_is_held_against_the_stated_unit(offers, study):
    offers([HEADER, [Cell(5, '0 "kW"'), 100], [Cell(6000, '0 "W"'), 200]], "xlsx")
    intake = study({"component": "pv", "size_unit": "kWp"})
    assert list(intake.rows["size"]) == [5]
    assert "cell A3 shows W, but its unit is kWp" in intake.set_aside["reason"][0]


# Struck cells, failed formulas, dates and stray cells


@every_workbook
def test_what_is_struck_through_is_not_used(offers, study, kind):
    rows = [["offer", *HEADER, "old price"], *(["x", *row, None] for row in CLEAN)]
    rows[1][3] = Cell(13000, struck=True)
    rows[2][2] = Cell("15500", old="950 ")
    rows += [["x", 12, Cell(37000, struck=True)], [Cell("x", struck=True), 13, 38000]]
    path = offers(rows, kind)

    assert line(fit(path)) == (5, 9000, 600)
    assert list(study().set_aside["reason"]) == [
        "cell C7 is struck through",
        "cell A8 is struck through",
    ]


def test_a_bare_total_still_counts_a_struck_row(offers):
    struck = [Cell(12, struck=True), Cell(37000, struck=True)]
    assert line(fit(offers([HEADER, struck, *CLEAN, [87, 127000]], "xlsx"))) == (5, 9000, 600)


@every_workbook
def test_a_failed_formula_is_no_unknown_cost(offers, projects, kind):
    header = ["size", "cost_heat_pump", "cost_construction"]
    offers([header, [1, 500, FAILED], [2, 900, None]], kind)
    intake = projects()
    assert list(intake.rows["size"]) == [2]
    assert list(intake.set_aside["reason"]) == ["cost_construction '#DIV/0!' is not a number"]


@every_workbook
def test_a_date_cell_gives_the_day_of_its_price(offers, study, kind):
    """Germany's VAT was 16 % in the second half of 2020, and 19 % in the first."""
    days = [datetime.date(2020, 6, 30), datetime.date(2020, 7, 1)]
    offers([[*HEADER, "price_year"], [5, 1190, days[0]], [6, 1160, days[1]]], kind)
    assert prices(study({"country": "DE", "vat": "included"})) == [1000, 1000]


@pytest.mark.parametrize(
    ("kind", "far"),
    [
        ("xlsx", {(1_048_575, 16_383): "x", (3, 700): 7}),
        ("ods", {(1_048_575, 16_383): "x", (1_000_000, 51): "x"}),
        ("xls", {(65_535, 255): "x"}),
    ],
)
def test_a_stray_cell_costs_little_memory(offers, kind, far):
    path = offers([HEADER, *CLEAN], kind, far=far)
    fit(CASES / "clean.csv")  # The imports are not counted.
    tracemalloc.start()
    answer = fit(path)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert line(answer) == (5, 9000, 600)
    assert "stands far from the table" in answer.err
    assert peak_bytes < 100e6


# Titles and notes


@every_file
def test_thousands_in_a_title(offers, study, kind):
    path = offers([["Preise in Tsd. CHF"], [], HEADER, *IN_THOUSANDS], kind)
    answer = fit(path)
    assert line(answer) == (5, 9000, 600)
    assert "the title 'Preise in Tsd. CHF' in A1 was read as" in answer.err
    rows = study().rows
    assert list(rows["price"]) == pytest.approx(CLEAN_PRICES)
    assert (rows["original_price"][0], rows["price_unit_factor"][0]) == (12, 1000)
    assert set(rows["original_currency"]) == {"CHF"}


@pytest.mark.parametrize(
    "rows",
    [
        [["All prices incl. 25 % VAT"], HEADER, [5, 125]],
        [["VAT:", "included"], ["Prix TTC"], [], [*HEADER, "vat_rate_pct"], [5, 125, 25]],
        [HEADER, [5, 125], [], ["Source: own survey. Prices incl. delivery and 25 % VAT"]],
        [[*HEADER, "vat"], [5, 125, "inkl. 25 % MwSt."]],
        [HEADER, [5, 125], [], ["Precios con IVA (25 %)"]],
        [HEADER, ["heating", "delivered, incl. 25 % VAT"], [5, 125]],
        [[None, "incl. 25% VAT", "excl. VAT"], [*HEADER, "list"], [5, 125, 999]],
    ],
)
def test_vat_in_a_title_or_note_comes_before_an_assumption(offers, study, rows):
    offers(rows)
    assert prices(study()) == [100]


def test_thousands_in_a_title_hold_if_every_cell_names_its_currency(offers):
    rows = [[size, f"CHF {price}"] for size, price in IN_THOUSANDS]
    assert line(fit(offers([["All prices in CHF 1000"], HEADER, *rows]))) == (5, 9000, 600)


def test_a_title_speaks_only_for_what_the_table_leaves_open(offers, study):
    rows = [[5, 12, "CHF", None], [10, "15500 CHF", None, 2019], [15, 17, None, None]]
    offers([["Prices of 2021 in kEUR"], [*HEADER, "currency", "price_year"], *rows])
    rows = study().rows
    assert list(rows["original_currency"]) == ["CHF", "CHF", "EUR"]
    assert list(rows["original_price_year"]) == [2021, 2019, 2021]
    assert list(rows["price_unit_factor"]) == [1000, 1, 1000]


@pytest.mark.parametrize(
    ("rows", "quoted"),
    [
        ([["Prices for heat pumps CHF 1000"], HEADER, *IN_THOUSANDS], "heat pumps CHF 1000' in A1"),
        (
            [["in kCHF"], HEADER, *IN_THOUSANDS[:2], ["Prices in CHF"], *IN_THOUSANDS[2:]],
            "in CHF' in A5",
        ),
        ([["Prices in kCHF"], ["Prices in kEUR"], HEADER, *IN_THOUSANDS], "'Prices in kEUR' in A2"),
        ([HEADER, *IN_THOUSANDS[:2], ["Prices in kCHF"], *IN_THOUSANDS[2:]], "kCHF' in A4"),
        ([HEADER, *IN_THOUSANDS, [], ["1) Prices in kCHF"]], "kCHF' in A8"),
        ([HEADER, *IN_THOUSANDS, [], ["Note:", "all prices in kCHF"]], "kCHF' in A8"),
        ([[*HEADER, None, "All prices in kCHF"], *IN_THOUSANDS], "kCHF' in D1"),
        ([["Total price and price per kW"], HEADER, *IN_THOUSANDS], "rise with the size"),
    ],
)
def test_a_title_in_doubt_is_quoted_and_settled_by_a_setting(offers, study, rows, quoted):
    path = offers(rows)
    assert quoted in fit(path).err
    assert "--prices-in" in fit(path).err
    with pytest.raises(InputError, match="prices_in: "):
        study()
    assert line(fit(path, "--prices-in", "1000 CHF")) == (5, 9000, 600)
    assert line(fit(path, "--prices-in", "units")) == (5, 9, 0.6)
    assert prices(study(prices_in="kCHF")) == CLEAN_PRICES


def test_a_title_must_not_contradict_the_config(offers, study):
    offers([["Alle Preise inkl. MwSt."], HEADER, *CLEAN])
    with pytest.raises(
        InputError, match="in A1 gives the vat as included, and `values` as excluded"
    ):
        study({"vat": "excluded"})
    assert prices(study({"vat": "excluded"}, prices_in="units")) == CLEAN_PRICES


def test_prices_in_must_be_a_unit_of_money_that_fits_the_header(offers):
    path = offers([["size", "price [EUR]"], *CLEAN])
    assert "currency as EUR, and `prices_in` as CHF" in fit(path, "--prices-in", "CHF").err
    assert "--prices-in: 'lakh' is no unit" in fit(CASES / "clean.csv", "--prices-in", "lakh").err


@pytest.mark.parametrize(
    "rows",
    [
        [["Heat pump offers, March 2024"], ["Deposit: CHF 1000"], HEADER, *CLEAN],
        [["Subsidy in kCHF"], [*HEADER, "subsidy"], *CLEAN],
        [["Prices, and prices per kW"], [*HEADER, "price per kW"], *CLEAN],
        [["Energy prices in €/kWh"], HEADER, *CLEAN],
        [["Budget (kCHF): 250"], ["Specific cost [€/kW]", 600], [], HEADER, *CLEAN],
        [["Total cost in k€:", 90], ["Subsidy incl. VAT"], HEADER, *CLEAN],
        [["Borehole costs in €/m not included"], HEADER, *CLEAN],
        [HEADER, *CLEAN, [], ["Prices per kW fall with size."], ["Price per kW = price / size"]],
        [HEADER, *CLEAN, [], ["Quotes in USD were converted at 0.9"]],
        [[*HEADER, "Menge [kg]", "Quantity (l)"], *([*row, 2, 300] for row in CLEAN)],
        [[*HEADER, None, "Costs in k€"], *([*row, None, 7] for row in CLEAN)],
        [[None, None, "€/kW"], [*HEADER, "specific"], *CLEAN],
        [["Electricity price", 0.25, "CHF/kWh incl. VAT"], [], HEADER, *CLEAN],
        [HEADER, *CLEAN, [], ["Delivery incl. VAT"], ["* prices incl. VAT"]],
        [[*HEADER, "quantity", "discount"], *([*row, 1, 0] for row in CLEAN)],
        [[*HEADER, "units", "rebate", "n"], *([*row, "kW", 500, 7] for row in CLEAN)],
        [[*HEADER, None], ["kW", "EUR", "CHF"], *([*row, 1] for row in CLEAN)],
    ],
)
def test_an_ordinary_table_is_read_as_it_stands(offers, study, rows):
    assert line(fit(offers(rows))) == (5, 9000, 600)
    assert prices(study(UNSTATED)) == CLEAN_PRICES


def test_a_title_holds_for_every_cost_of_a_project(offers, projects):
    header = ["size", "cost_heat_pump", "cost_construction", "cost_total", "discount rate"]
    offers([["Coûts en milliers d'euros"], header, [1, 500, 200, 700, 4]], "xlsx")
    (row,) = projects().rows.to_dict("records")
    assert (row["cost_heat_pump"], row["cost_total"]) == (500_000, 700_000)


# Quantity and discount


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


# Headers of several rows, and prices side by side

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


# Names like those of totals, prices per unit, and currencies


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
