import shutil

import pytest

from heatcost.messages import InputError
from helpers import QUOTE, clean_quotes, write_quotes, write_rows


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"price": "on request"}, "price is missing ('on request')"),
        ({"price": -1}, "price -1 is not above zero"),
        ({"size": "abc"}, "size 'abc' is not a number"),
        ({"vat": ""}, "vat is missing"),
        ({"vat": "19%"}, "vat '19%' is neither 'included' nor 'excluded'"),
        ({"currency": ""}, "currency is missing"),
        ({"currency": "$"}, "currency is missing"),
        ({"currency": "Taler"}, "currency 'Taler' is not known"),
        ({"price": "CHF 1000"}, "currency is given both as EUR and CHF"),
        ({"price_year": ""}, "price_year is missing"),
        ({"price_year": 20}, "price_year '20' is not a year from 1950 to 2100"),
        (
            {"country": "Swiss"},
            "country 'Swiss' is no country's code or name, like CH or Switzerland",
        ),
        ({"scope": "turnkey"}, "scope 'turnkey' is neither 'equipment' nor 'installed'"),
        ({"size_unit": "hp"}, "size_unit 'hp' is not a known unit"),
        ({"size": "10 W"}, "size_unit is given both as 'kW' and 'W'"),
        ({"vat_rate_pct": "190"}, "vat_rate_pct '190' is not a percentage, like 8.1"),
        (
            {"component": "heatpump_brine"},
            "component 'heatpump_brine' is not a known component (did you mean 'heat_pump_brine'?)",
        ),
        (
            {"size_unit": "kW_el"},
            "a size in kW_el does not fit heat_pump_brine, which is sized in kW "
            "(kW is thermal and kW_el electric)",
        ),
    ],
)
def test_a_bad_row_is_set_aside_with_place_and_reason(tmp_path, read, change, reason):
    write_quotes(tmp_path / "a.csv", [*clean_quotes(), {"quote_id": "bad", **change}])
    intake = read()

    assert intake.set_aside.to_dict("records") == [
        {"file": "a.csv", "sheet": "", "row": 7, "quote_id": "bad", "reason": reason}
    ]
    assert [intake.files[0][key] for key in ("read", "used", "set_aside")] == [6, 5, 1]


def test_all_faults_of_a_row_are_given_at_once(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"size": 0, "price": "", "vat": "", "scope": "x"}])
    reason = read().set_aside["reason"][0]
    assert [part.split()[0] for part in sorted(reason.split("; "))] == [
        "price",
        "scope",
        "size",
        "vat",
    ]


def test_category_values_in_any_spelling(tmp_path, read):
    spelled = {"component": " Heat Pump Brine", "country": "ch", "size_unit": "KW", "currency": "€"}
    spelled |= {"vat": "Excl. VAT", "scope": "EQUIPMENT", "price_year": "01.02.2020"}
    write_quotes(tmp_path / "a.csv", [{"quote_id": "a"}, {"quote_id": "b", **spelled}])
    rows = read().rows.drop(columns=["quote_id", "row"]).astype("str")
    assert rows.iloc[0].equals(rows.iloc[1])


def test_every_file_that_cannot_be_understood_is_named(tmp_path, read):
    write_rows(tmp_path / "a.csv", [{"size": 1, "price": 2}])
    (tmp_path / "b.xlsx").write_bytes(b"PK\x03\x04")
    with pytest.raises(InputError, match=r"a.csv: there is no column 'component'.*\nb.xlsx: "):
        read()


def test_lock_files_are_ignored_and_other_files_named(tmp_path, read):
    write_quotes(tmp_path / "2024" / "A.CSV", clean_quotes())
    for name in ("~$a.xlsx", ".~lock.a.csv#", "offer.pdf"):
        (tmp_path / name).write_text("x")
    intake = read()
    assert [file["file"] for file in intake.files] == ["2024/A.CSV"]
    assert [notice.split(": ")[-1] for notice in intake.notices] == ["offer.pdf"]


@pytest.mark.parametrize("ids", [{}, {"quote_id": ""}])
def test_the_same_file_twice_counts_once(tmp_path, read, ids):
    shutil.copy(write_quotes(tmp_path / "a.csv", clean_quotes(**ids)), tmp_path / "b.csv")
    intake = read()
    assert len(intake.rows) == 5
    assert list(intake.set_aside["reason"]) == ["the file is a copy of a.csv"] * 5


def test_a_repeated_id_counts_once(tmp_path, read):
    write_quotes(tmp_path / "a.csv", clean_quotes())
    write_quotes(tmp_path / "b.csv", clean_quotes(source="another list")[:1])
    intake = read()
    assert len(intake.rows) == 5
    assert list(intake.set_aside["reason"]) == [
        "repeats the quote_id of a.csv, row 2, and is counted once"
    ]


def test_one_id_with_two_prices_is_not_guessed_at(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [*clean_quotes(), {"quote_id": "q1", "size": 5}])
    assert list(read().set_aside["row"]) == [2, 7]


def test_equal_rows_without_an_id_stay_with_a_notice(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{}, {}])
    intake = read()
    assert len(intake.rows) == 2
    assert "Kept 1 row with no quote_id" in intake.notices[0]


def test_exclusion_by_id_or_place_and_a_mistyped_one(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [*clean_quotes(), {}])
    intake = read(exclude={"q2": "with a roof", "a.csv:7": "a guess", "qq3": "typo"})

    assert list(intake.set_aside["reason"]) == [
        "excluded in the config: with a roof",
        "excluded in the config: a guess",
    ]
    assert [intake.files[0][key] for key in ("read", "used", "set_aside")] == [6, 4, 2]
    assert "'qq3', but no row has that quote_id; did you mean 'q3'?" in intake.notices[0]


def test_files_with_different_extra_columns_keep_them_all(tmp_path, read):
    write_quotes(tmp_path / "a.csv", [{"maker": "A", "file": "offer.pdf"}])
    write_quotes(tmp_path / "b.csv", [{"town": "Bern", "price": 2}])
    first, second = read().rows.to_dict("records")
    assert (first["maker"], first["other:file"], first["file"]) == ("A", "offer.pdf", "a.csv")
    assert second["town"] == "Bern"


def test_a_large_file_beside_a_small_one(tmp_path, read):
    many = [{"quote_id": f"n{row}", "size": row % 3 + 1, "maker": "A"} for row in range(4000)]
    many[3000] |= {"vat": "", "source": ""}
    write_quotes(tmp_path / "large.csv", [*many, many[7]])
    write_quotes(tmp_path / "small.csv", clean_quotes(country="ES"))
    intake = read(exclude={"n5": "odd"})

    assert list(intake.set_aside["quote_id"]) == ["n5", "n3000", "n7"]
    assert [file["used"] for file in intake.files] == [3998, 5]
    assert set(intake.rows["source"]) == {QUOTE["source"]}
