"""Fail on any lint of `snakemake --lint json`, read from standard input, that is not waived."""

import json
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
waived = tuple(project["tool"]["heatcost"]["waived-lints"])
found = [
    (item["for"], lint["title"])
    for items in json.load(sys.stdin).values()
    for item in items
    for lint in item["lints"]
]
remaining = [f"{where}: {title}" for where, title in found if not title.startswith(waived)]
print(*remaining, f"{len(remaining)} lints, and {len(found) - len(remaining)} waived", sep="\n")
sys.exit(bool(remaining))
