import re

import pytest

from heatcost.messages import InputError
from heatcost.workspace.config import load_config
from helpers import ROOT

MONEY = "money: {currency: EUR, price_year: 2020}\n"


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "config.yaml").write_text(text, encoding)
        return load_config([tmp_path / "config.yaml"])

    return load


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fiting: {}", "fiting is an unknown key; did you mean 'fitting'?"),
        ("fiting:", "fiting is an unknown key; did you mean 'fitting'?"),
        ("fitting: {levle: 0.9}", "fitting.levle is an unknown key; did you mean 'level'?"),
        (
            "fitting: {rules: [{metod: ols}]}",
            "rules[1].metod is an unknown key; did you mean 'method'?",
        ),
        ("width_mm: 80", "did you mean 'figures.width_mm'?"),
        ("quotes: {files: [{file: a, columns: {prize: P}}]}", "did you mean 'price'?"),
        ("fitting: {level: 95}", "fitting.level should be less than 1; it is '95'"),
        ("fitting: {level: nan}", "fitting.level should be a finite number"),
        ("fitting: {rules: [{breaks: [9, 3]}]}", "breaks: the sizes must rise"),
        ("quotes: {exclude: {q1: }}", "quotes.exclude.q1 should be a valid string; it is nothing"),
        ("quotes: {exclude: [q1]}", "quotes.exclude should hold `key: value` lines"),
        ("components: {boiler: {size_unit: hp}}", "'hp' is not one of W, kW"),
        ("title: a\ntitle: b", "line 3: the key 'title' already stands in line 2"),
        ("fitting:\n\tlevel: 0.9", "line 3: this is not valid YAML: indent with spaces, not tabs"),
        ("quotes: {files: [{file: a, encoding: hex}]}", "'hex' is not a text encoding"),
        ("title: [", "this is not valid YAML"),
        ("quotes: {exclude: {q1:}}", "quotes.exclude.q1 should be a valid string; it is nothing"),
        ("format_version: 3\nnew_key: 1", "format version 3 is from a newer heatcost"),
        ("title: &a [*a]", "its aliases expand to over"),
    ],
)
def test_a_faulty_config_is_refused_with_place_and_cause(load, text, message):
    with pytest.raises(InputError) as refusal:
        load(MONEY + text)
    assert message in str(refusal.value)


def test_too_deep_a_nesting_is_refused(load):
    with pytest.raises(InputError, match="this is not valid YAML"):
        load("title: " + "[" * 50_000 + "]" * 50_000)


def test_all_faults_are_named_at_once(load):
    with pytest.raises(
        InputError, match=r"money.currency is missing\n.*money.price_year is missing"
    ):
        load("money: {}")


def test_norway_and_ids_stay_text(load):
    config = load(
        MONEY + "fitting: {rules: [{country: NO}]}\nquotes: {exclude: {0012: no, 1.10: x}}"
    )
    assert config.fitting.rules[0].country == "NO"
    assert config.quotes.exclude == {"0012": "no", "1.10": "x"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_config_saved_by_a_windows_editor(load, encoding):
    assert load(MONEY + "title: Wärme", encoding).title == "Wärme"


def test_a_rule_for_an_unknown_component_is_refused(empty_study):
    rules = {"fitting": {"rules": [{"component": "bore_hole"}]}}
    with pytest.raises(InputError, match=r"fitting.rules\[1\].component.*did you mean 'borehole'"):
        _ = empty_study((), rules).components
    assert (
        "bore_hole"
        in empty_study((), rules | {"components": {"bore_hole": {"size_unit": "m"}}}).components
    )


@pytest.mark.parametrize("page", ["config.md", "projects.md"])
def test_the_manuals_examples_are_valid(load, page):
    examples = re.findall(
        r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL
    )
    assert examples
    assert all(load(MONEY + example) != load(MONEY) for example in examples)


def test_the_users_own_keys_are_free_and_typed_as_written(tmp_path):
    path = tmp_path / "config.yaml"
    own = "{rate: 0.04, n: 3, big: 1e3, on: true, id: 0012, year: '2020', in: [NO, 2], none: ,"
    own += " by: {2020: 5}}"
    path.write_text(f"money: {{currency: EUR, price_year: 2020}}\nuser: {own}")
    assert repr(load_config([path]).user) == repr(
        {"rate": 0.04, "n": 3, "big": 1000.0, "on": True, "id": "0012", "year": "2020"}
        | {"in": ["NO", 2], "none": None, "by": {2020: 5}}
    )
