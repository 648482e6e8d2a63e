import datetime
import re
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from heatcost.io import workbooks
from heatcost.io.number_formats import read_format_code
from heatcost.io.reader import Request, read_tables
from heatcost.messages import InputError
from workbook_files import FAILED, Cell, save

# The table is on the second sheet, off the corner, with a price as text and row 6 hidden.
SHEETS = {
    "About": [["Synthetic offers"]],
    "Offers": [
        [],
        [None, "Heat pumps"],
        [None, "Size [kW]", "Price"],
        [None, 5, 12000],
        [None, 7.125, "CHF 15'500.–"],
        [None, 15, 17000.5],
    ],
}
HIDDEN_ROW = 6
COLUMNS = {"required": {"size": "size", "price": "price"}, "numeric": ("size", "price")}


def write_xlsx(path, sheets, merged=None):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.row_dimensions[HIDDEN_ROW].hidden = True
        if merged:
            sheet.merge_cells(merged)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
        sheet.row(HIDDEN_ROW - 1).hidden = True
    book.save(path)


def write_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for number, cells in enumerate(rows, start=1):
            row = table.TableRow(visibility="collapse" if number == HIDDEN_ROW else "visible")
            for value in cells or [None]:
                is_number = isinstance(value, int | float)
                kind = {"valuetype": "float", "value": value} if is_number else {}
                cell = table.TableCell(
                    **({"valuetype": "string"} if isinstance(value, str) else kind)
                )
                if value is not None:
                    cell.addElement(text.P(text=str(value)))
                row.addElement(cell)
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_each_format_gives_the_same_table_whatever_its_name(tmp_path, write):
    write(tmp_path / "offers.csv", SHEETS)
    (found,) = read_tables(tmp_path / "offers.csv", Request(**COLUMNS), "offers")

    assert found.sheet == "Offers"
    assert found.amounts["size"].values.to_dict() == {4: 5, 5: 7.125, 6: 15}
    assert list(found.amounts["price"].values) == [12000, 15500, 17000.5]
    assert found.notices == [
        "offers, sheet 'About' was not read: it has no column 'size', 'price'",
        "offers, sheet 'Offers': 1 hidden row read like any other (row 6)",
    ]


def test_two_fitting_sheets_need_a_choice(tmp_path):
    path = tmp_path / "offers.xlsx"
    write_xlsx(path, {"Old": SHEETS["Offers"], "New": SHEETS["Offers"]})

    with pytest.raises(InputError, match="the sheets 'Old', 'New' all have these columns"):
        read_tables(path, Request(**COLUMNS))
    with pytest.raises(InputError, match=r"no sheet 'Nev'.*did you mean 'New'"):
        read_tables(path, Request(**COLUMNS, sheet="Nev"))
    assert [one.sheet for one in read_tables(path, Request(**COLUMNS, sheet=" new"))] == ["New"]
    assert len(read_tables(path, Request(**COLUMNS, every_sheet=True))) == 2


def test_a_merged_label_holds_for_each_of_its_rows(tmp_path):
    rows = [["maker", "size", "price"], ["A", 5, 100], [None, 6, 200], ["B", 7, 300]]
    write_xlsx(tmp_path / "offers.xlsx", {"Offers": rows}, merged="A2:A3")
    (found,) = read_tables(tmp_path / "offers.xlsx", Request(**COLUMNS))
    assert list(found.others["maker"]) == ["A", "A", "B"]


def test_stored_numbers_do_not_decide_how_text_was_meant(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", {"S": [["size", "price"], [5.5, 950.5], [6, "12.000"]]})
    with pytest.raises(InputError, match="cell B3"):
        read_tables(tmp_path / "a.xlsx", Request(**COLUMNS))


def test_a_workbook_over_the_limit_is_not_unpacked(tmp_path, monkeypatch):
    write_xlsx(tmp_path / "offers.xlsx", SHEETS)
    monkeypatch.setattr(workbooks, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="unpacked are over the limit"):
        read_tables(tmp_path / "offers.xlsx", Request(**COLUMNS))


def test_a_unit_merged_across_columns_holds_for_each(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", {"S": [["size", "price"], ["M€"], [1, 2]]}, merged="A2:B2")
    assert read_tables(tmp_path / "a.xlsx", Request(**COLUMNS))[0].units["price"] == "M€"


def test_a_failed_formula_is_no_empty_cell(tmp_path):
    rows = [["size", "price"], [1, "#REF!"], [2, "=A3*9"], [3, None], [4, 5]]
    write_xlsx(tmp_path / "a.xlsx", {"S": rows})
    (found,) = read_tables(tmp_path / "a.xlsx", Request(**COLUMNS))
    assert list(found.amounts["price"].faults) == [
        "'#REF!' is not a number",
        "'a formula without a value' is not a number",
        "is missing",
    ]


@pytest.mark.parametrize(
    ("code", "label", "divisor"),
    [
        (r"[$CHF-807]\ #,##0.00;[RED]\-[$CHF-807]\ #,##0.00", "CHF", 1),
        (r'_-* #,##0.00\ "€"_-;\-* #,##0.00\ "€"_-;_-* "-"??\ "€"_-;_-@_-', "€", 1),
        ('"Fr. "#,##0.--', "Fr.", 1),
        ("[$$-409]#,##0", "USD", 1),
        ("[$$-en-CA]#,##0", "CAD", 1),
        ("#,##0 [$kr.-406]", "DKK", 1),
        ("#,##0 [$Ft-40E]", "HUF", 1),
        ("#,##0 [$DM-407]", "DEM", 1),
        ("£#,##0", "£", 1),
        (r"0\ \k\W", "kW", 1),
        ('General" m³"', "m³", 1),
        ('#,##0.0,," Mio. €"', "Mio. €", 1e6),
        ("#,##0,.0", "", 1e3),
        ("0.0%", "%", 0.01),
        ('0.0" %"', "%", 1),
        *((code, "", 1) for code in ("General", "[$-807]#,##0.00", "0.00E+00", "dd.mm.yyyy", "@")),
    ],
)
def test_what_a_format_code_shows(code, label, divisor):
    assert read_format_code(code) == (label, divisor)


def test_an_xlsx_with_prefixed_tags_and_no_places(tmp_path):
    rows = [["size", "price"], [5, Cell(100, struck=True)], [6, FAILED], [7, 300]]
    with (
        zipfile.ZipFile(save(tmp_path / "usual.xlsx", rows)) as usual,
        zipfile.ZipFile(tmp_path / "odd.xlsx", "w") as odd,
    ):
        for name in usual.namelist():
            xml = usual.read(name)
            if "worksheets" in name:
                xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", re.sub(rb' r="\w+"', b"", xml))
                xml = xml.replace(b"xmlns=", b"xmlns:x=")
            odd.writestr(name, xml)

    (found,) = read_tables(tmp_path / "odd.xlsx", Request(**COLUMNS))
    assert found.faults.to_dict() == {2: "cell B2 is struck through"}
    assert list(found.text["price"]) == ["100", FAILED, "300"]


def test_a_rule_that_strikes_through_gets_a_notice(tmp_path):
    book = openpyxl.load_workbook(save(tmp_path / "a.xlsx", [["size", "price"], [5, 100]]))
    rule = FormulaRule(formula=["$B2>50"], font=Font(strike=True))
    book.active.conditional_formatting.add("A2:B2", rule)
    book.save(tmp_path / "a.xlsx")
    (found,) = read_tables(tmp_path / "a.xlsx", Request(**COLUMNS))
    assert "conditional formatting may strike rows" in found.notices[0]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_dates_and_times_are_the_same_text_in_each_format(tmp_path, kind):
    moments = [datetime.date(2024, 3, 1), datetime.datetime(2024, 3, 1, 0, 15)]
    path = save(
        tmp_path / f"a.{kind}", [["size", "price", "at"], *([1, 2, one] for one in moments)]
    )
    (found,) = read_tables(path, Request(**COLUMNS))
    assert list(found.others["at"]) == ["2024-03-01", "2024-03-01 00:15:00"]


@pytest.mark.parametrize(
    ("duration", "shown"), [("PT08H15M00S", "08:15:00"), ("PT101H30M00S", "4 days, 5:30:00")]
)
def test_a_time_in_ods_may_be_longer_than_a_day(tmp_path, duration, shown):
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="S"))
    sheet.addElement(row := table.TableRow())
    row.addElement(table.TableCell(valuetype="time", timevalue=duration))
    book.save(str(tmp_path / "a.ods"))
    (found,) = workbooks.read_workbook((tmp_path / "a.ods").read_bytes(), "a.ods")
    assert found.text.at[1, 0] == shown


def test_a_duration_in_xls_is_no_date(tmp_path):
    path = save(tmp_path / "a.xls", [[Cell(1.25, "[h]:mm")]])
    (found,) = workbooks.read_workbook(path.read_bytes(), "a.xls")
    assert found.text.at[1, 0] == "1 day, 6:00:00"
