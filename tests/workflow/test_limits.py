"""Each reader refuses what is past its limit, and no name leads out of its folder."""

from pathlib import Path

import pytest

from heatcost.io import sheet
from heatcost.io.weather.files import read_weather
from heatcost.messages import InputError
from heatcost.reporting.charts.sites import file_stems
from heatcost.workspace.config import load_config
from helpers import Study, heatcost
from stage_runs import rule_params

SCENARIO = {"extends": "combisystem-ZH45-reference"}


def sparse_file(path, size_bytes):
    with path.open("wb") as stream:
        stream.truncate(size_bytes)
    return path


@pytest.mark.parametrize(
    "command",
    [
        ["fit", "--size", "a", "--cost", "b"],
        ["kpi", "--column", "time=a", "--column", "pv=b", "--unit", "kW"],
        ["appraise", "--rate", "0.03"],
        ["scop"],
    ],
    ids=lambda command: command[0],
)
def test_the_limits_of_a_table(tmp_path, monkeypatch, command):
    path = sparse_file(tmp_path / "large.csv", sheet.MAX_BYTES + 1)
    assert "bytes are over the limit of 1,000,000,000" in heatcost(*command, path).err
    monkeypatch.setattr(sheet, "MAX_ROWS", 5)
    path.write_text("a,b\n" + "1,2\n" * 9)
    assert "rows are over the limit of 5" in heatcost(*command, path).err


def test_the_limit_of_a_weather_file(tmp_path):
    with pytest.raises(InputError, match="50,000,001 bytes"):
        read_weather(sparse_file(tmp_path / "large.epw", 50_000_001))


def test_the_limits_hold_for_included_files(tmp_path):
    config, included = tmp_path / "config.yaml", tmp_path / "0.yaml"
    config.write_text("include: [0.yaml]")
    sparse_file(included, 1_000_001)
    with pytest.raises(InputError, match=r"0\.yaml: 1,000,001 bytes are over the limit"):
        load_config([config])

    aliases = [f"k{n + 1}: &k{n + 1} [{f'*k{n},' * 10}]" for n in range(9)]
    included.write_text("\n".join(["k0: &k0 [x]", *aliases]))
    with pytest.raises(InputError, match="aliases expand to over"):
        load_config([config])

    for number in range(30):
        (tmp_path / f"{number}.yaml").write_text(f"include: [{number + 1}.yaml, {number + 1}.yaml]")
    (tmp_path / "30.yaml").write_text("")
    with pytest.raises(InputError, match="includes are over the limit of 200 files"):
        load_config([config])


def test_a_chain_of_includes_is_bounded(tmp_path):
    for number in range(1200):
        (tmp_path / f"{number}.yaml").write_text(f"include: [{number + 1}.yaml]")
    with pytest.raises(InputError, match="includes are over the limit of 200 files"):
        load_config([tmp_path / "0.yaml"])


@pytest.mark.parametrize("name", ["../up", "/top", "a b; c", "$(x)"])
def test_a_name_is_no_path_and_no_command(empty_study, name):
    Study(Path()).configure(include=["combisystem.yaml"])
    for overrides in ({"scenarios": {name: SCENARIO}}, {"booster": {"cases": {name: {}}}}):
        with pytest.raises(InputError, match="should match pattern"):
            empty_study(overrides=overrides)
    assert file_stems([name])[0].isidentifier()


@pytest.mark.parametrize("absolute", [False, True])
def test_a_study_reads_only_its_raw_data(empty_study, tmp_path, absolute):
    (tmp_path / "outside").touch()
    (tmp_path / "raw_data/weather").mkdir(exist_ok=True)
    Study(Path()).configure(include=["combisystem.yaml"])
    weather, index = (
        [str(tmp_path / "outside")] * 2 if absolute else ["../../outside", "../outside"]
    )
    for overrides in (
        {"scenarios": {"mine": SCENARIO | {"weather.file": weather}}},
        {"money": {"price_index": index}},
    ):
        with pytest.raises(InputError, match="reads only files within raw_data/"):
            rule_params(overrides)
