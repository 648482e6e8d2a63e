"""The causes in changes.csv. The stages run in this process, and draw nothing."""

import math

import pytest

from heatcost.provenance.changes.causes import Causes
from heatcost.provenance.changes.changed_values import changed_values
from heatcost.provenance.changes.new_quotes import new_quotes_by_subject, verdicts
from heatcost.studies.d14.audit import audit_d14
from heatcost.workspace import layout
from helpers import clean_quotes, write_quotes, write_rows
from stage_runs import (
    fitted_and_allocated,
    run_stage,
    snapshot_of,
)

REFIT, BLEND = "heat_pump_brine-CH-refit", "heat_pump_brine-CH-blended"
SPANISH = clean_quotes(quote_id="", country="ES", price_year=2018)


@pytest.fixture
def snapshot(empty_study, tmp_path_factory):
    def snapshot(rows=None, **config):
        write_quotes(
            layout.QUOTES / "a.csv", [*(clean_quotes() if rows is None else rows), *SPANISH]
        )
        plan, folder = empty_study((), config), tmp_path_factory.mktemp("tables")
        return snapshot_of(plan, fitted_and_allocated(plan) + run_stage(audit_d14, plan), folder)

    return snapshot


def causes(before, after):
    return {row["item"]: row["cause"] for row in changed_values(Causes(before, after))}


def edited(position, **change):
    rows = clean_quotes()
    rows[position] |= change
    return rows


def test_moving_rows_changes_nothing(snapshot):
    extra = {"price": 13000}
    assert (
        causes(snapshot([*clean_quotes(), extra]), snapshot([extra, *clean_quotes()[::-1]])) == {}
    )


@pytest.mark.parametrize(
    ("rows", "config", "cause"),
    [
        ([*clean_quotes(), {"quote_id": "q6", "price": 14000}], {}, "quote q6 added"),
        ([*clean_quotes(), {"price": 14000}], {}, "quote a.csv:7 added"),
        (clean_quotes()[1:], {}, "quote q1 removed"),
        (edited(0, price=12500), {}, "quote q1 edited: price 12000 → 12500"),
        (edited(0, price=12000.0001), {}, "quote q1 edited: price 12000 → 12000.0001"),
        (edited(0, country="FR"), {}, "quote q1 edited: country CH → FR"),
        (edited(0, vat=""), {}, "quote q1 set aside: vat is missing"),
        (None, {"quotes": {"exclude": {"q2": "used unit"}}}, "quote q2 excluded: used unit"),
        (
            None,
            {"fitting": {"rules": [{"country": "CH", "method": "weighted"}]}},
            "setting fitting.method: ols → weighted",
        ),
    ],
)
def test_one_change_is_the_whole_cause_and_moves_nothing_else(snapshot, rows, config, cause):
    found = causes(snapshot(), snapshot(rows, **config))
    assert found[f"{REFIT}: slope_high"] == found[f"{BLEND}: slope"] == cause
    assert not any("-ES" in item for item in found)


def test_two_changes_each_explain_only_their_own_lines(snapshot):
    before = snapshot()
    index = layout.RAW_DATA / "reference" / "euro_area_inflation.csv"
    index.write_text(index.read_text().replace("2019,1.2", "2019,1.3"))
    found = causes(before, snapshot(edited(0, price=12500), blending={"prior_quotes": 9}))

    assert found[f"{REFIT}: slope"] == "quote q1 edited: price 12000 → 12500"
    assert (
        found[f"{BLEND}: slope"]
        == f"{found[f'{REFIT}: slope']}; setting blending.prior_quotes: 5 → 9"
    )
    assert found["heat_pump_brine-ES-refit: slope"] == f"file {index.as_posix()} edited"


def test_the_level_explains_only_the_intervals(snapshot):
    found = causes(snapshot(), snapshot(fitting={"level": 0.9}))
    assert set(found.values()) == {"setting fitting.level: 0.95 → 0.9"}
    assert all(item.endswith(("_low", "_high")) for item in found)


def test_a_changed_assumption_is_no_edit_of_a_quote(snapshot):
    def assuming(year):
        files = [{"file": "a.csv", "assume": {"price_year": year}}]
        return snapshot(edited(0, price_year=""), quotes={"files": files})

    found = causes(assuming(2020), assuming(2015))
    assert found[f"{REFIT}: slope"] == "setting quotes.files.a.csv.assume.price_year: 2020 → 2015"


def test_an_edit_of_the_catalogue_reaches_its_blend(snapshot):
    before = snapshot()
    path = layout.PUBLISHED / "d14_correlations.csv"
    path.write_text(path.read_text("utf-8").replace("5696,410", "5696,400"), "utf-8")
    found = causes(before, snapshot())
    assert (
        found["heat_pump_brine-CH: slope"]
        == found[f"{BLEND}: slope"]
        == f"file {path.as_posix()} edited"
    )
    assert f"{REFIT}: slope" not in found


def test_a_line_whose_id_gains_a_suffix_is_still_the_same_line(snapshot):
    found = causes(
        snapshot(), snapshot([*clean_quotes(), *clean_quotes(quote_id="", scope="installed")])
    )
    assert "heat_pump_brine-CH-installed-refit: slope" in found
    assert not any("equipment" in item or REFIT in item for item in found)


def test_a_new_project_is_named(snapshot):
    same = {
        "country": "DK",
        "size_unit": "MW",
        "currency": "EUR",
        "price_year": 2020,
        "vat": "excluded",
    }
    rows = [
        {"project_id": f"p{size}", "size": size, "cost_total": size**1.1} for size in range(1, 6)
    ]
    write_rows(layout.PROJECTS / "a.csv", rows[:4], same)
    before = snapshot()
    write_rows(layout.PROJECTS / "a.csv", rows, same)
    assert causes(before, snapshot())["large_heat_pump-known_totals: slope"] == "project p5 added"


@pytest.mark.parametrize(
    ("price", "verdict"), [(20400, "inside"), (20500, "above"), (15500, "below")]
)
def test_a_new_quote_is_judged_by_the_earlier_interval(snapshot, price, verdict):
    new = {"quote_id": "q6", "size": 15, "price": price}
    (added,) = new_quotes_by_subject(Causes(snapshot(), snapshot([*clean_quotes(), new])))
    row = next(row for row in verdicts(added, 0.95) if row["correlation"] == REFIT)
    assert (row["verdict"], row["prediction_high"]) == (verdict, pytest.approx(20465.11))


def test_a_first_quote_meets_the_published_line_which_has_no_interval(snapshot):
    (added,) = new_quotes_by_subject(Causes(snapshot([]), snapshot([{"quote_id": "q1"}])))
    (row,) = verdicts(added, 0.95)
    assert (row["correlation"], row["expected"], row["verdict"]) == (
        "heat_pump_brine-CH",
        9796,
        "no_interval",
    )
    assert math.isnan(row.get("prediction_low", math.nan))


def test_a_release_in_other_money_judges_no_quote(snapshot):
    after = snapshot([*clean_quotes(), {"quote_id": "q6"}], money={"price_year": 2024})
    (added,) = new_quotes_by_subject(Causes(snapshot(), after))
    assert [row["verdict"] for row in verdicts(added, 0.95)] == ["other_money"]


def test_a_new_year_in_the_catalogue_is_traced_to_its_file(snapshot):
    before = snapshot()
    path = layout.PUBLISHED / "d14_correlations.csv"
    path.write_text(path.read_text("utf-8").replace("EUR,2019", "EUR,2015"), "utf-8")
    assert set(causes(before, snapshot()).values()) == {f"file {path.as_posix()} edited"}


def test_rows_without_ids_that_a_mapping_changes_are_not_new(snapshot):
    files = [{"file": "a.csv", "translate": {"price_year": {"2018": "2017"}}}]
    found = Causes(snapshot(), snapshot(quotes={"files": files}))
    assert not list(new_quotes_by_subject(found))
    assert {row["cause"] for row in changed_values(found)} == {
        "setting quotes.files.a.csv.translate.price_year.2018: not set → 2017"
    }


def test_a_setting_that_no_quote_uses_is_no_cause(snapshot):
    money = {"price_year": 2021, "fixed_exchange_rates": {"USD": 1.2}}
    found = causes(snapshot(), snapshot(money=money))
    assert found[f"{REFIT}: slope"] == "setting money.price_year: 2020 → 2021"


def test_a_setting_of_zero_is_a_cause(snapshot):
    rows, files = clean_quotes(vat="included"), [{"file": "a.csv", "values": {"vat_rate_pct": 0}}]
    found = causes(snapshot(rows), snapshot(rows, quotes={"files": files}))
    assert found[f"{REFIT}: slope"] == "setting quotes.files.a.csv.values.vat_rate_pct: not set → 0"
