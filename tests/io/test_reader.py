import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.io import delimited, sheet
from heatcost.io.reader import Request, read_tables
from heatcost.messages import InputError
from helpers import CLEAN_PRICES, CLEAN_SIZES

ROWS = [f"{size},{price}" for size, price in zip(CLEAN_SIZES, CLEAN_PRICES, strict=True)]
CLEAN = "\n".join(["size,price", *ROWS, ""])


@pytest.fixture
def table_of(tmp_path):
    def table_of(content, **settings):
        path = tmp_path / "offers.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        request = Request({"size": "size", "price": "price"}, numeric=("size", "price"), **settings)
        (table,) = read_tables(path, request, "offers.csv")
        return table

    return table_of


def prices(table):
    return list(table.amounts["price"].values)


FORMS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "bom": CLEAN.encode("utf-8-sig"),
    "windows-1252": f"Wärmepumpen €\n{CLEAN}".encode("cp1252"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": f"\ufeff{CLEAN}".encode("utf-16-be"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": f"Offers; all of 2024; net; final\nprice\n\n{CLEAN}",
    "units row": CLEAN.replace("price\n", "price\n[kW],CHF\n"),
    "header case and units": CLEAN.replace("size,price", " SIZE (kW) , Price [CHF]"),
    "units as suffixes": CLEAN.replace("size,price", "size_kw,Price in EUR"),
    "empty rows and columns": "\n".join(
        f",{row.replace(',', ',,')},\n,,,," for row in CLEAN.split()
    ),
    "note": f"{CLEAN}Prices without VAT\n\nDraft\n",
    "labelled total": f"{CLEAN}Total,90000\n",
    "bare total": f"{CLEAN}75,90000\n",
    "total of the prices only": f"{CLEAN}\n,90000\n",
    "total with a count": f"{CLEAN}Total (5 offers),90000\n",
    "total labelled on the right": CLEAN.replace("price\n", "price,x\n") + "75,90000,Total\n",
    "sum and mean": f"{CLEAN}75,90000\n15,18000\n",
    "statistics": "x,"
    + CLEAN.replace("\n", "\n,")[:-1]
    + "All offers,75,90000\nØ,15,18000\nMax,25,24000\n",
    "subtotal": "x,"
    + CLEAN.replace("\n", "\n,")[:-1].replace(",15,", "Total small ones,15,27500\n,15,"),
    "repeated units": CLEAN.replace("\n5,", "\nkW,CHF\n5,").replace("\n15,", "\nkW,CHF\n15,"),
    "thermal in words": CLEAN.replace("\n5,", "\nkW thermal,CHF\n5,"),
    "repeated header": CLEAN.replace("15,", "size,price\n15,"),
    "quoted": "\n".join('"' + '", "'.join(row.split(",")) + '"' for row in CLEAN.split()),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_clean_values(table_of, form):
    table = table_of(FORMS[form])
    assert list(table.amounts["size"].values) == CLEAN_SIZES
    assert prices(table) == CLEAN_PRICES


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_byte_order_mark_is_read_once_it_is_stated(table_of, encoding):
    assert prices(table_of(CLEAN.encode(encoding), encoding=encoding)) == CLEAN_PRICES


def test_rows_that_are_not_data_are_named(table_of):
    assert table_of(f"{CLEAN}Total,90000\nPrices without VAT\n").notices == [
        "offers.csv: row 8 is a note, not data",
        "offers.csv: row 7 is a total, not data",
    ]


def test_a_supplier_called_total_is_data(table_of):
    table = table_of("maker,model,town,size,price\nTotal,X1,Bern,5,100\nTotal Energies,,,6,200\n")
    assert prices(table) == [100, 200]


def test_rows_are_numbered_as_a_spreadsheet_shows_them(table_of):
    table = table_of('sep=,\nTitle\n\nsize,price,note\n5,100,"two\nlines"\n\n6,200,\n')
    assert list(table.text.index) == [4, 6]


def test_units_come_from_the_header_or_the_row_below(table_of):
    assert table_of("Size [m³],price\n,k€\n1,2\n").units == {"size": "m³", "price": "k€"}


def test_the_column_decides_the_decimal_mark_before_the_file(table_of):
    assert prices(table_of("size;price\n5.5;12.000\n6;950,50\n")) == [12000, 950.5]


def test_the_file_decides_where_the_column_cannot(table_of):
    table = table_of("size;price;cop\n5;12.000;4,5\n6;15.500;4,6\n")
    assert prices(table) == [12000, 15500]
    assert "decimal comma" in table.notices[0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Pos.", ["1.1", "1.2"]), ("x", ["0000.7995", "0000.7996"]), ("y", ["01.02.2020"] * 2)],
)
def test_positions_ids_and_dates_decide_nothing(table_of, header, cells):
    with pytest.raises(InputError, match=r"row 2, cell C2: '12.000' is ambiguous.*--decimal"):
        table_of(f"{header};size;price\n{cells[0]};5;12.000\n{cells[1]};6;15.500\n")


def test_a_stated_decimal_mark_is_never_overruled(table_of):
    table = table_of("size;price\n5;12.000\n6;950.5\n", decimal=",")
    assert prices(table)[0] == 12000
    assert table.amounts["price"].faults[3] == "'950.5' is not a number with a decimal comma"


def test_a_remark_behind_a_number_is_no_unit(table_of):
    table = table_of("size,price\n5 kg,100\n6 kg,200 labour only\n")
    assert list(table.amounts["size"].values) == [5, 6]
    assert list(table.amounts["price"].faults) == ["'200 labour only' is not a number"]


def test_an_unquoted_separator_in_a_cell_spoils_only_its_row(table_of):
    table = table_of("size,price\n5,12000\n10,15,500\n")
    assert list(table.faults.index) == [3]
    assert prices(table)[0] == 12000


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "offers.csv: there is nothing in it"),
        ("size,prise\n1,2\n", "no column 'price'; did you mean 'prise'"),
        ("size,Price [CHF],Price [EUR]\n1,2,3\n", "columns B .* and C .* answer to the same name"),
        ('size,price,note\n5,100,"open\n6,200,x\n', "row 2: a quotation mark"),
        ("size,Price [CHF]\n5,100\n\nsize,Price [EUR]\n6,200\n", "row 4: a second table"),
        ("size,price\n5,100\nprice,size\n200,6\n", "row 3: a second table"),
        ("size,cost,price_year\n1,2,2020\n", "no column 'price'"),
        ("size,price\nhp,k€\n5,12\n", "row 2: 'hp', 'k€' look like units"),
        ("size,price\nkW,EUR\n5,12\nW,CHF\n6,13\n", "row 4: 'W', 'CHF' look like units"),
        ("size,price\n5,12.500\n6,13.500\n7,14000.50\n", "'12.500' is ambiguous"),
        (b"%PDF-1.7\n\x00\x81\x8d\xff", "this is not text in UTF-8"),
        (b"PK\x03\x04broken", "the workbook cannot be opened"),
        (b"\xd0\xcf\x11\xe0broken", "the workbook cannot be opened"),
    ],
)
def test_a_file_that_cannot_be_understood_is_refused_with_the_cause(table_of, content, message):
    with pytest.raises(InputError, match=message):
        table_of(content)


def test_ditto_marks_that_join_two_rows_get_a_notice(table_of):
    table = table_of('maker,size,price\nA,4,50\n",5,100\n",6,200\n')
    assert "spans several lines" in table.notices[0]


def test_too_many_rows_are_refused(table_of, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_ROWS", 5)
    with pytest.raises(InputError, match="6 rows are over the limit of 5"):
        table_of(CLEAN)


@pytest.mark.parametrize("title", ["", "A title\n\n"])
def test_a_large_file_is_read_like_a_small_one(table_of, title):
    rows = [f"q{row}; Heat Pump ;{row % 7 + 1};1'{row % 900 + 100},5" for row in range(12_000)]
    rows[5000] = "q5000;Heat Pump;3;on request"
    table = table_of(title + "\r\n".join(["id;kind;size;price", *rows, "Total;;;1", "A note;;;"]))

    first_row = 2 + title.count("\n")
    assert list(table.text.index) == list(range(first_row, first_row + 12_000))
    assert table.amounts["price"].faults.to_dict() == {
        first_row + 5000: "is missing ('on request')"
    }
    assert prices(table)[-1] == 1399.5
    assert set(table.others["kind"]) == {"Heat Pump"}


@given(
    st.lists(
        st.lists(st.sampled_from(["", "a", " b ", "ü", "1.5", "NA"]), min_size=3, max_size=3)
        | st.sampled_from([[], ["short"], ['"c,d"', "e", "f"]]),
        min_size=1,
    )
)
def test_a_long_file_has_the_same_cells_as_a_short_one(rows):
    content = "".join(",".join(row) + "\n" for row in [["x", "y", "z"], *rows]).encode()
    short = delimited.read_delimited(content, "f", lambda rows: 0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "SAMPLE_CHARACTERS", len("x,y,z"))
        patch.setattr(delimited, "BATCH_ROWS", 2)
        long = delimited.read_delimited(content, "f", lambda rows: 0)
    assert long.text.to_dict("index") == short.text.to_dict("index")
