import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatcost.io.distinct import case_counts, group_positions, per_distinct, surely_distinct


@given(st.lists(st.text("ab0é", max_size=20), max_size=30))
def test_surely_distinct_agrees_with_a_set(texts):
    named = [text for text in texts if text]
    assert surely_distinct(pd.Series(texts, dtype="str")) == (len(set(named)) == len(named))


@pytest.mark.parametrize("values", [3, 300])  # Few cases are counted, and many are hashed.
def test_cases_agree_with_pandas(values):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.integers(values, size=(5000, 2)), columns=["a", "b"]).astype("str")
    frame.loc[4999, "a"] = "late"
    columns = [frame["a"].astype("category"), frame["b"]]

    joined = per_distinct(columns, lambda a, b: (f"{a}|{b}",), {"text": str})["text"]
    assert list(joined) == list(frame["a"] + "|" + frame["b"])
    assert case_counts(columns) == frame.value_counts().to_dict()
    np.testing.assert_equal(group_positions(columns), frame.groupby(["a", "b"]).indices)
