import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from heatcost.quotes.distinct_rows import map_rows_to_table

CELLS = st.sampled_from(["a", "b", "", None])


@given(st.lists(st.tuples(CELLS, CELLS, st.integers(0, 2))))
def test_each_row_gets_its_own_result_from_one_call_for_each_distinct_row(rows):
    table = pd.DataFrame(rows, range(5, 5 + len(rows)), ["x", "y", "n"]).astype({"y": "category"})
    calls = []

    def function(x, y, n):
        calls.append((x, y, n))
        return "+".join("?" if pd.isna(text) else text for text in (x, y)), 2 * n

    columns = [cells for _, cells in table.items()]
    found = map_rows_to_table(columns, function, {"text": str, "double": float})
    assert len(calls) == len(set(rows))
    assert list(found.itertuples(name=None)) == [
        (index, *function(*row)) for index, row in enumerate(rows, start=5)
    ]
