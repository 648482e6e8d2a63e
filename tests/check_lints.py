"""Fail on any lint in the output of `snakemake --lint`, on standard input, that is not waived."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
waived = tuple(project["tool"]["heatcost"]["waived-lints"])
output = sys.stdin.read()
titles = re.findall(r"^    \* (.+):$", output, re.MULTILINE)
has_run = titles or "Congratulations" in output
if not has_run or not all(title.startswith(waived) for title in titles):
    sys.exit(output)
print(f"snakemake --lint: nothing but {len(titles)} waived lints")
