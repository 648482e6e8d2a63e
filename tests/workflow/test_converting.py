import shutil

import pytest

from heatcost.messages import InputError
from heatcost.stages.costs import fit_costs
from heatcost.workspace import fingerprints, layout
from helpers import ROOT, Study
from stage_runs import (
    rule_params,
    run_stage,
)

NATIONAL = layout.REFERENCE / "national_inflation.csv"
FRANCS = {"money": {"currency": "CHF"}}
CONVERTING = {"fit_costs", "allocate_projects"}


def changed(before, after):
    return {rule for rule in CONVERTING if before[rule] != after[rule]}


def test_a_study_of_the_release_gets_swiss_inflation_and_dated_vat_before_any_upgrade(tmp_path):
    study = Study(shutil.copytree(ROOT / "tests/stored/format_1", tmp_path / "study"))
    for name in ("francs.csv", "zero_rated.csv"):
        shutil.copy(ROOT / "tests/cases/money" / name, study.quotes)
    study.configure(**FRANCS)
    study.run()
    quotes = {row["quote_id"]: row for row in study.table("quotes")}
    assert float(quotes["f4"]["price"]) == pytest.approx(24_000 / 1.0675, rel=1e-4)
    assert "consumer prices of CHF" in quotes["f4"]["assumptions"]
    factors = [float(quotes[f"z{number}"]["vat_factor"]) for number in range(1, 6)]
    assert factors == pytest.approx([1, 1, 1 / 1.16, 1 / 1.24, 1 / 1.22])


@pytest.mark.parametrize(("overrides", "rules"), [({}, set()), (FRANCS, CONVERTING)])
def test_the_national_indices_re_run_only_a_study_that_uses_them(empty_study, overrides, rules):
    before = rule_params(overrides)
    NATIONAL.write_text(NATIONAL.read_text().replace("CHF,2022,,2.8", "CHF,2022,,2.9"))
    assert changed(before, rule_params(overrides)) == rules


def test_heatcosts_own_tables_count_as_the_code_of_the_jobs_that_convert(empty_study, monkeypatch):
    before, real = rule_params(), fingerprints._hash
    monkeypatch.setattr(
        fingerprints, "_hash", lambda path: "new" if path == ROOT / NATIONAL else real(path)
    )
    assert changed(before, rule_params()) == CONVERTING


def test_a_study_in_a_currency_without_an_index_is_refused(empty_study):
    settings = empty_study((), {"money": {"currency": "JPY"}})
    with pytest.raises(InputError, match=r"`money\.price_index`"):
        run_stage(fit_costs, settings)
