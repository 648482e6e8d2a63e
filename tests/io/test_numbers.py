import math
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.io.numbers import is_missing, read_numbers, with_minus_signs


def read(*cells):
    return read_numbers(pd.Series(cells, dtype="str"))


@pytest.mark.parametrize(
    ("cell", "value", "unit"),
    [
        ("1234.56", 1234.56, ""),
        ("1.234,56", 1234.56, ""),
        ("1,234.56", 1234.56, ""),
        ("1'234.56", 1234.56, ""),
        ("1'234,56", 1234.56, ""),
        ("1’234.–", 1234, ""),
        ("1.234,--", 1234, ""),
        ("1 234,56", 1234.56, ""),
        ("1\u00a0234,56", 1234.56, ""),
        ("1\u202f234", 1234, ""),
        ("1.234.567", 1234567, ""),
        ("0,125", 0.125, ""),
        ("1234.567", 1234.567, ""),
        (".5", 0.5, ""),
        ("1.2E+04", 12000, ""),
        ("1.234e3", 1234, ""),
        ("−5", -5, ""),
        ("+5", 5, ""),
        ("CHF 1200", 1200, "CHF"),
        ("CHF -1200", -1200, "CHF"),
        ("-€1200", -1200, "€"),
        ("Fr. 21'500.-", 21500, "Fr."),
        ("Fr.500", 500, "Fr."),
        ("1200 €", 1200, "€"),
        ("1200EUR", 1200, "EUR"),
        ("$ 9000.00", 9000, "$"),
        ("2,5 m³", 2.5, "m³"),
        ("40 m2", 40, "m2"),
        ("12 k€", 12, "k€"),
    ],
)
def test_a_number_as_people_type_it(cell, value, unit):
    readings = read(cell)
    assert readings.values(None)[0] == value
    assert readings.units[0] == unit


@pytest.mark.parametrize(
    "cell",
    [
        *("0000.7995", "007", "01.02.2020", "13.02.2020", "2020-02-01", "1/2", "12:30"),
        *("1,23,456", "12'34", "1 2", "$19.524.15", "10-12", "1000-labor only", "from 1200"),
        *("ca. 1200", "<5", "--5", "inf", "1e999", "#DIV/0!", "", ".", "'", "(1200)", "1200-"),
    ],
)
def test_what_only_looks_like_a_number_is_none(cell):
    assert not read(cell).numeric[0]


@pytest.mark.parametrize("cell", ["12.000", "12,000", "15.500 €", "-1.234"])
def test_one_separator_before_three_digits_is_ambiguous(cell):
    readings = read(cell)
    assert readings.ambiguous[0]
    assert math.isnan(readings.values(None)[0])


def test_missing_values():
    cells = pd.Series(["", "NULL", "n/a", "-", "On request", "0", "nil 2"], dtype="str")
    expected = [True] * 5 + [False] * 2
    assert list(is_missing(cells)) == expected


CONVENTIONS = [
    (mark, gap) for mark in ".," for gap in ["", ".", ",", "'", "’", " ", "\u00a0"] if gap != mark
]


@given(
    st.lists(st.decimals(-(10**9), 10**9, places=4), min_size=1, max_size=8),
    st.integers(0, 4),
    st.sampled_from(CONVENTIONS),
    st.sampled_from(["{}", "CHF {}", "{} €", "€{}", "{}kW"]),
)
def test_any_number_in_any_convention_reads_back(numbers, places, convention, frame):
    mark, gap = convention
    numbers = [round(number, places) for number in numbers]
    typed = [f"{number:,}".translate({ord(","): gap, ord("."): mark}) for number in numbers]
    readings = read(*map(frame.format, typed))
    expected = np.array([float(number) for number in numbers])

    assert (readings.values(mark) == expected).all()
    assert readings.marks_shown() <= {mark}
    # Without the mark, a cell is read rightly or called ambiguous, and never read wrongly.
    assert ((readings.values(None) == expected) | readings.ambiguous).all()


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_as_python_prints_it_reads_back_exactly(number):
    assert read(repr(number)).values(".")[0] == number


@given(
    st.dates(date(1950, 1, 1), date(2100, 1, 1)),
    st.sampled_from(["%d.%m.%Y", "%Y-%m-%d", "%d/%m/%y"]),
)
def test_a_date_is_never_a_number(day, pattern):
    assert not read(day.strftime(pattern)).numeric[0]


@given(st.lists(st.text("0123456789.,'-+e €kW", max_size=12), min_size=1, max_size=30))
def test_a_cell_reads_the_same_alone_and_among_others(cells):
    together = read(*cells)
    for position in (0, len(cells) - 1):
        alone = read(cells[position])
        np.testing.assert_equal(together.with_point[position], alone.with_point[0])
        np.testing.assert_equal(together.with_comma[position], alone.with_comma[0])


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, -1200.5) for cell in ["(1,200.50)", "€ (1,200.50)", "(€1,200.50)", "( 1200.5 )"]),
        *((cell, -1200.5) for cell in ["1.200,50-", "1200.5 −", "1.200,50- €", "(1200.5) CHF"]),
        *((cell, 1200) for cell in ["1'200.-", "1 200,--", "CHF 1'200.–", "1200"]),
        *((cell, math.nan) for cell in ["(-5)", "-5-", "10-12", "1200 (2020)", "(a)", "9-odd"]),
    ],
)
def test_negative_numbers_as_a_ledger_has_them(cell, value):
    readings = read_numbers(with_minus_signs(pd.Series([cell], dtype="str")))
    found = np.where(readings.bare_or_known, readings.values(None), np.nan)
    assert found[0] == pytest.approx(value, nan_ok=True)


def test_a_long_column_of_recurring_cells_reads_as_each_of_them_does():
    cells = ["4.212", "0,5", "12 kW", "", "n/a", "-7"]
    repeats = 50
    few, many = (read_numbers(pd.Series(cells * count, dtype="str")) for count in (1, repeats))
    np.testing.assert_array_equal(many.with_point, np.tile(few.with_point, repeats))
    np.testing.assert_array_equal(many.with_comma, np.tile(few.with_comma, repeats))
    assert list(many.units) == list(few.units) * repeats
