"""Struck cells, failed formulas, dates and stray cells."""

import datetime
import tracemalloc

import pytest

from helpers import CASES
from price_tables import (
    HEADER,
    every_workbook,
    fit,
    line,
    prices,
)
from workbook_files import CLEAN, FAILED, Cell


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
