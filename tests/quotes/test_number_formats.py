"""Number formats."""

import pytest

from helpers import CLEAN_PRICES, CLEAN_SIZES
from price_tables import (
    HEADER,
    IN_THOUSANDS,
    KNOWN,
    UNSTATED,
    every_workbook,
    fit,
    formatted,
    line,
    prices,
)
from workbook_files import CLEAN, Cell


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
