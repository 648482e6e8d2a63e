"""The parts of `make release-check` that would let a fault pass unseen if they were wrong."""

import subprocess

import pytest
from release_checks import manual, pages
from release_checks.installs import artefacts, differing
from release_checks.packaging_files import lowest_pins, unsatisfied

PAGE = """\
```sh
# A comment
heatcost kpi site.csv \\
    --unit kW
cat > a.csv <<END
size,price
END
for size in 1 2; do
    echo "Ana's $size"
done
```

1. In a list:

   ```sh
   make
   ```

```text
heatcost run
```

```text
Nothing to do
```
"""


def test_commands_are_read_whole():
    assert list(pages.commands("a.md", PAGE)) == [
        ("a.md:1", "heatcost kpi site.csv \\\n    --unit kW"),
        ("a.md:1", "cat > a.csv <<END\nsize,price\nEND"),
        ("a.md:1", 'for size in 1 2; do\n    echo "Ana\'s $size"\ndone'),
        ("a.md:15", "make"),
    ]


def test_commands_under_another_tag_are_found():
    assert list(pages.mistagged("a.md", PAGE)) == ["a.md:19"]


@pytest.mark.parametrize("command", ["false", "false && true", "false | cat"])
def test_a_page_ends_at_a_failure_anywhere_in_a_command(command):
    script = (manual.HERE / "reader.sh").read_text() + f"type_in a.md:1 '{command}'\necho later"
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "a.md:1: this ended with status 1" in done.stderr
    assert "later" not in done.stdout


def test_every_pin_of_a_package_must_satisfy_it():
    pins = ["numpy==2.1 ; python_version < '3.12'", "numpy==2.5", "pyyaml==6.0"]
    assert unsatisfied(["numpy>=2.2", "PyYAML>=6", "scipy"], pins) == ["numpy>=2.2", "scipy"]


def test_a_limit_for_one_platform_holds_only_there():
    limit = "numba<0.63; sys_platform == 'darwin'"
    pins = ["numba==0.62 ; sys_platform == 'darwin'", "numba==0.68 ; sys_platform != 'darwin'"]
    assert unsatisfied([limit, "numba>=0.61"], pins) == []
    assert unsatisfied([limit], ["numba==0.68"]) == [limit]
    assert unsatisfied(["numba"], pins[:1]) == ["numba"]


def test_the_lowest_versions_are_the_stated_bounds():
    wanted = ["pandera[pandas]>=0.30", "snakemake>=9.27,<10", "tzdata", "numba<0.63"]
    assert lowest_pins(wanted) == ["pandera==0.30", "snakemake==9.27"]


def test_changed_and_lacking_artefacts_differ_and_logs_do_not(tmp_path):
    studies = {
        "one": {"same.csv": "1", "changed.tex": "1", "run.log": "1"},
        "two": {"same.csv": "1", "changed.tex": "2", "run.log": "2", "more.svg": ""},
    }
    for study, files in studies.items():
        (tmp_path / study / "results").mkdir(parents=True)
        for name, text in files.items():
            (tmp_path / study / "results" / name).write_text(text)
    found = differing(*(artefacts(tmp_path / study) for study in studies))
    assert found == ["changed.tex", "more.svg"]
