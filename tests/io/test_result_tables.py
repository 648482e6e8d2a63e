import math

import pytest
from pandera.errors import SchemaError, SchemaErrors

from heatcost.io.result_table import ResultTable, Tables, flags, integers, nested, numbers, text
from heatcost.io.writing import read_result, write_csv
from heatcost.stages.handing_in import for_handing_in
from stage_runs import CONFIDENTIAL, DECLARED, OPEN

OFFERS = ResultTable(
    name="offers",
    columns=text("name supplier") | text("kind", "list", "shop") | numbers("cost") | integers("n"),
    working_columns=flags("public") | nested("parts"),
    keys=("name",),
    private=("supplier",),
)
ROWS = [
    {"name": "a", "supplier": "Acme", "kind": "shop", "cost": 2, "n": 3, "parts": {"x": [1.5]}},
    {"name": "b", "supplier": "=Best", "kind": "list", "public": True, "parts": None},
]


def test_the_rows_of_several_stages_come_back_whole_and_typed(tmp_path):
    paths = [tmp_path / stage / "offers.parquet" for stage in "12"]
    for path, row in zip(paths, ROWS, strict=True):
        Tables({OFFERS: [row]}).save([path])
    first, second = Tables.stored_in(paths).rows(OFFERS)
    assert first == ROWS[0] | {"public": None}
    assert (type(first["cost"]), type(first["n"])) == (float, int)
    assert (math.isnan(second["cost"]), second["n"]) == (True, None)


def test_the_csv_file_has_the_listed_columns_and_reads_back(tmp_path):
    listed = OFFERS.listed(OFFERS.frame(ROWS))
    write_csv(listed, tmp_path / "offers.csv")
    assert list(listed) == ["name", "supplier", "kind", "cost", "n"]
    assert OFFERS.from_text(read_result(tmp_path / "offers.csv")).equals(listed)


@pytest.mark.parametrize("wrong", [{"cots": 1}, {"kind": "invoice"}, {"cost": "dear"}, {"n": 1.5}])
def test_a_row_that_breaks_the_declaration_is_refused(wrong):
    with pytest.raises((SchemaError, SchemaErrors, TypeError, ValueError)):
        Tables({OFFERS: [ROWS[0] | wrong]})


def test_a_job_must_make_the_tables_that_its_rule_names(tmp_path):
    with pytest.raises(ValueError, match="the rule names"):
        Tables({OFFERS: ROWS}).save([tmp_path / "offers.parquet", tmp_path / "bills.parquet"])


@pytest.mark.parametrize("limits", [OPEN, CONFIDENTIAL])
def test_a_new_table_is_handed_in_without_its_private_columns(limits):
    shown = for_handing_in(Tables({OFFERS: ROWS}), [*DECLARED.values(), OFFERS], limits)
    assert [row["supplier"] for row in shown[OFFERS]] == ["", "=Best"]


@pytest.mark.parametrize("table", DECLARED.values(), ids=DECLARED)
def test_a_declaration_names_only_columns_that_it_has(table):
    assert {*table.private_columns, *table.priced_by} <= table.all_columns.keys()
    assert {*table.keys, *table.compared} <= table.all_columns.keys()
    assert table.keys or not table.columns
