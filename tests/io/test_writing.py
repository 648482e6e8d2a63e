import pandas as pd
import pytest

from heatcost.io import writing


@pytest.mark.parametrize("large_from", [0, 100])
def test_formulas_are_guarded_and_come_back_as_they_were(tmp_path, monkeypatch, large_from):
    monkeypatch.setattr(writing, "LARGE_TABLE_ROWS", large_from)
    texts = ["=SUM(A1)", "@x", "+1+1", "-1+A1", "-", "a,b", "'quoted'"]
    writing.write_csv(pd.DataFrame({"text": texts, "number": -0.1 - 0.2}), tmp_path / "t.csv")

    written = pd.read_csv(tmp_path / "t.csv", keep_default_na=False)
    assert list(written["text"]) == ["'" + text for text in texts[:4]] + texts[4:]
    assert (written["number"] == -0.1 - 0.2).all()
    assert list(writing.read_result(tmp_path / "t.csv")["text"]) == texts
