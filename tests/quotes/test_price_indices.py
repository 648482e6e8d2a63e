"""The Eurostat files here are synthetic: its layouts, with invented figures."""

import gzip
import shutil

import openpyxl
import pandas as pd
import pytest

from heatcost.messages import InputError
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from helpers import ROOT, shared_file

CASES = ROOT / "tests/cases/money"
OLDER_STUDY = ROOT / "tests/stored/format_1/raw_data"
EURO_INDEX = "reference/euro_area_inflation.csv"
# Unit, item and area, then the figures of 2020 to 2022.
FIGURES = [
    ("INX_A_AVG", "CP00", "CH", "100.00", "102.00 p", ":"),
    ("RCH_A_AVG", "CP00", "CH", "-0.5", "2.0 p", "5.0 e"),
    ("INX_A_AVG", "CP045", "CH", "100.00", "150.00", "200.00"),
    ("INX_A_AVG", "CP00", "EA19", "100.00", "109.00", "119.00"),
    ("INX_A_AVG", "CP00", "EA20", "100.00", "110.00 d", "120.00"),
    ("CID_EA", "CP00", "EA20", "1.0", "1.0", "1.0"),
    ("INX_A_AVG", "CP00", "EL", "100.00", ": c", "130.00"),
    ("INX_A_AVG", "CP00", "UK", "100.00", "120.00", "140.00"),
]
YEARS = ["2020", "2021", "2022"]
LABELS = {
    "INX_A_AVG": "Annual average index",
    "RCH_A_AVG": "Annual average rate of change",
    "CID_EA": "Core inflation differential vis-à-vis EA",
    "CP00": "All-items HICP",
    "CP045": "Electricity, gas and other fuels",
    "CH": "Switzerland",
    "EA19": "Euro area - 19 countries  (2015-2022)",
    "EA20": "Euro area – 20 countries (from 2023)",
    "EL": "Greece",
    "UK": "United Kingdom",
}


def tsv(path):
    lines = ["freq,unit,coicop,geo\\TIME_PERIOD\t" + " \t".join(YEARS)]
    lines += [f"A,{','.join(row[:3])}\t" + " \t".join(row[3:]) for row in FIGURES]
    content = "\r\n".join(lines).encode()
    path.write_bytes(gzip.compress(content) if path.suffix == ".gz" else content)


def sdmx_csv(path, name=str, **options):
    rows = [
        ["ESTAT:PRC_HICP_AIND(1.0)", "A", *map(name, row[:3]), year, *f"{cell} ".split(" ")[:2]]
        for row in FIGURES
        for year, cell in zip(YEARS, row[3:], strict=True)
    ]
    header = ["DATAFLOW", "freq", "unit", "coicop", "geo", "TIME_PERIOD", "OBS_VALUE", "OBS_FLAG"]
    table = pd.DataFrame(rows, columns=header)
    table["OBS_VALUE"] = pd.to_numeric(table["OBS_VALUE"], errors="coerce")
    table.to_csv(path, index=False, **options)


def spreadsheet(path, with_codes=False):
    book = openpyxl.Workbook()
    book.active.append(["HICP - annual data"])
    for unit, item in dict.fromkeys(row[:2] for row in FIGURES):
        sheet = book.create_sheet()
        sheet.append(["Last updated: ", f"06/02/2026 {len(book.sheetnames)}:00"])
        sheet.append(["Unit of measure", None, LABELS[unit] + f" [{unit}]" * with_codes])
        sheet.append(["Classification of individual consumption (COICOP)", None, LABELS[item]])
        sheet.append([])
        sheet.append(["TIME"] * (1 + with_codes) + [cell for year in YEARS for cell in (year, "")])
        sheet.append(["GEO (Codes)"] * with_codes + ["GEO (Labels)"])
        for row in (row for row in FIGURES if row[:2] == (unit, item)):
            cells = [part for cell in row[3:] for part in f"{cell} ".split(" ")[:2]]
            cells = [float(cell) if "." in cell else cell for cell in cells]
            sheet.append([row[2]] * with_codes + [LABELS[row[2]], *cells])
        for footer in ([], ["Special value"], [":", "not available"]):
            sheet.append(footer)
    book.save(path)


DOWNLOADS = {
    "a.tsv": tsv,
    "a.tsv.gz": tsv,
    "codes.csv": sdmx_csv,
    "labels.csv": lambda path: sdmx_csv(path, LABELS.get),
    "both.csv": lambda path: sdmx_csv(path, lambda code: f"{code}:{LABELS[code]}"),
    "saved_again.csv": lambda path: sdmx_csv(path, sep=";", decimal=","),
    "labels.xlsx": spreadsheet,
    "both.xlsx": lambda path: spreadsheet(path, with_codes=True),
}


def converter(path=None, raw_data=ROOT / "raw_data", **money):
    settings = {"currency": "EUR", "price_year": 2020, "price_index": path and str(path)} | money
    return Converter.load(raw_data, raw_data / "reference/vat_rates.csv", Money(**settings))


def rise(path=None, until=2022, **money):
    """The rise of prices from 2020, as a factor."""
    return 1 / converter(path, **money).inflation(until).value


@pytest.fixture
def written(tmp_path):
    def written(text):
        (tmp_path / "index.csv").write_text(text, "utf-8")
        return tmp_path / "index.csv"

    return written


def test_a_study_in_francs_has_swiss_inflation(tmp_path, read):
    shutil.copy(CASES / "francs.csv", tmp_path)
    rows = read({"currency": "CHF"}).rows
    assert rows["price"].iloc[-1] == pytest.approx(24_000 / (1.006 * 1.028 * 1.021 * 1.011))
    assert set(rows["assumptions"]) == {""}


def test_an_older_study_in_francs_that_names_the_euro_index_is_told_of_the_swiss_one():
    factor = converter(EURO_INDEX, OLDER_STUDY, currency="CHF").inflation(2024)
    assert 1 / factor.value == pytest.approx(1.0675, abs=1e-4)
    assert "prices of CHF, and not by those of the euro area" in factor.assumption


def test_a_foreign_price_is_exchanged_in_its_year_and_then_follows_the_studys_index(tmp_path, read):
    shutil.copy(CASES / "francs.csv", tmp_path)
    price = read().rows["price"].iloc[-1]
    assert price == pytest.approx(24_000 / 0.9526 / (1.026 * 1.084 * 1.054 * 1.024), rel=1e-4)


def test_prices_that_stay_in_euros_keep_the_euro_index():
    assert converter(currency="CHF").euro_index.factor(2020, 2021) == (pytest.approx(1.026), "")


@pytest.mark.parametrize("index", [None, EURO_INDEX])
def test_a_currency_without_an_index_is_refused_until_one_is_named(written, index):
    with pytest.raises(InputError, match=r"no price index of JPY.*`money.price_index`"):
        converter(index, currency="JPY")
    assert rise(written("year,index\n2020,100\n2022,103\n"), currency="JPY") == pytest.approx(1.03)


@pytest.mark.parametrize(
    ("currency", "country"), [("CHF", "CHE"), ("CZK", "CZE"), ("SEK", "SWE"), ("USD", "USA")]
)
def test_national_indices_agree_with_the_world_banks_copy_of_them(currency, country):
    name = "mirror/datasets/cpi/3750e45064a99b0452deb1423a416e4d5473a58e/data/cpi.csv"
    table = pd.read_csv(shared_file(name), index_col=["Country Code", "Year"]).loc[country]
    levels = (1 + table["CPI"] / 100).cumprod()
    ours = pd.Series(converter(currency=currency).index.levels).loc[:2024]
    assert len(ours) >= 25
    expected = levels[ours.index] / levels[2020]
    assert list(ours / ours[2020]) == pytest.approx(list(expected), rel=0.005)


def test_flags_are_read_and_rates_continue_the_index():
    factor = converter(CASES / "index_then_rates.csv", inflation_beyond_index_pct=2).inflation(2023)
    assert factor == (pytest.approx(105.06 / (107.78 * 1.084 * 1.054)), "")
    assert rise(CASES / "index_then_rates.csv", until=2019) == pytest.approx(1 / 1.003)


def test_per_cent_cells_count_as_they_are_shown():
    factor = converter(CASES / "index_percent_cells.xlsx").inflation(2024)
    assert factor.value == pytest.approx(0.833, abs=5e-4)


def test_per_cent_cells_among_others(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["year", "annual_rate_pct"])
    cells = [(0.001, "0.00%"), (0.5, '0.0" %"'), (0.2, "General"), ("0.3%", "0%"), (None, "0%")]
    for row, (value, number_format) in enumerate(cells, start=2):
        book.active.append([2019 + row, value])
        book.active.cell(row, 2).number_format = number_format
    book.save(tmp_path / "index.xlsx")
    assert rise(tmp_path / "index.xlsx", until=2024) == pytest.approx(1.001 * 1.005 * 1.002 * 1.003)


@pytest.mark.parametrize(
    "text",
    [
        "year,index\n2020,200.000\n2022,220.000\n",
        "year;index\n2020;200,000\n2022;220,000\n",
        'year,index\n2020,"1,000.0"\n2022,"1,100"\n',
        "Prices\n\nYear;Index (2020=100)\n2022;110 (p)\n2021;n/a\n2020;100\n\nSource: our own\n",
        "year,index,annual_rate_pct\n,2020=100,%\n2020,100,\n2022,110,\n",
        "year,annual_rate_pct\n2021,0 %\n2022,10%\n",
        "year;annual_rate_pct\n2021;−20,0\n2022;37,5e\n",
        "currency,year,index\nEUR,2020,10\neur,2022,11\nCHF,2020,10\nCHF,2022,12\n",
    ],
)
def test_a_plain_table_as_people_type_it(written, text):
    assert rise(written(text)) == pytest.approx(1.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,annual_rate_pct\n2018,1\n2020,1\n", "the rate of 2019 is missing"),
        ("year,index,annual_rate_pct\n2020,100,\n2022,,1\n", "the rate of 2021 is missing"),
        ("year,annual_rate_pct\n2021,0.026\n2022,0.084\n", "row 2: .* looks like a fraction"),
        ("year,index\n2020,100\n2020,101\n", "row 3: year '2020' stands twice"),
        ("year,index\n2020,100\n2021,high\n", "row 3: index 'high' is not a number above 0"),
        ("year,index\n2020,100\n2021,0\n", "row 3: index '0' is not a number above 0"),
        ("year,index\n20,100\n", "row 2: year '20' is not a year"),
        ("year,index\n2020,100\n2021,101,5\n", "row 3: the row has more cells"),
        (
            "HICP\n\nunit,geo,TIME_PERIOD,OBS_VALUE\nI15,EA,2020,100\nI15,EA,2020,101\n",
            "two different",
        ),
        ("year,level\n2020,100\n", "needs a column `index` or `annual_rate_pct`"),
        ("year,index\n", "no index levels"),
        ("", "nothing in it"),
    ],
)
def test_a_faulty_table_is_refused(written, text, message):
    with pytest.raises(InputError, match=message):
        converter(written(text))


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_gives_the_series_of_the_studys_currency(tmp_path, name):
    path = tmp_path / name
    DOWNLOADS[name](path)
    assert rise(path) == pytest.approx(1.2)
    assert rise(path, currency="CHF") == pytest.approx(1.02 * 1.05)
    assert rise(path, currency="GBP") == pytest.approx(1.4)
    assert rise(path, price_index_area="Greece") == pytest.approx(1.3)
    assert rise(path, price_index_area="EA19") == pytest.approx(1.19)
    with pytest.raises(InputError, match=r"of SEK .* CH, EA19, EA20, GB, GR\. .*price_index_area"):
        rise(path, currency="SEK")


def test_eurostats_own_workbook():
    path = shared_file("reference/eurostat_hicp.xlsx")
    assert rise(path, until=2024) == pytest.approx(1.026 * 1.084 * 1.054 * 1.024)
    assert rise(path, until=2021, currency="USD") == pytest.approx(1.053)
    with pytest.raises(InputError, match="of CHF is not to be found"):
        rise(path, currency="CHF")


def test_quarters_are_averaged_over_whole_years(written):
    quarters = [f"{year}-Q{quarter}" for year in (2020, 2021, 2022) for quarter in (1, 2, 3, 4)]
    path = written(
        "freq,indic_bt,cpa2_1,s_adj,unit,geo\\TIME_PERIOD\t" + "\t".join(quarters) + "\n"
        "Q,COST,CPA_F41001_X_410014,NSA,I21,DE\t97\t99\t101\t103\t104\t108\t112\t116\t120\t:\t:\t:\n"
        "Q,COST,CPA_F41001_X_410014,NSA,PCH_PRE,DE" + "\t2" * 12
    )
    assert rise(path, until=2021) == pytest.approx(1.1)
    with pytest.raises(InputError, match="no value for 2022"):
        rise(path)


def test_a_download_with_several_series_and_no_total_is_refused(written):
    path = written("unit,coicop,geo\\time\t2020\nI15,CP04,DE\t100\nI15,CP05,DE\t100\n")
    with pytest.raises(InputError, match=r"several series \(CP04, CP05\)"):
        converter(path)


def test_an_area_is_not_ignored_where_there_is_no_download():
    with pytest.raises(InputError, match="price_index_area chooses within a download"):
        converter(price_index_area="DE")


@pytest.mark.parametrize(
    "rows", ["2020;900\n2021;990\n2022;1.089", "2022;8,4\n2021;0,3\n2020;0,4"], ids=["dot", "rates"]
)
def test_an_index_that_leaps_is_refused(tmp_path, rows):
    (tmp_path / "index.csv").write_text(f"year;index\n{rows}\n")
    money = Money(currency="EUR", price_year=2022, price_index="index.csv")
    with pytest.raises(InputError, match="is too far from the year before"):
        Converter.load(tmp_path, tmp_path / "vat_rates.csv", money)
