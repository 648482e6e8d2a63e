"""Whether the pinned versions install without a compiler on the platforms that we cannot run."""

import sys
from itertools import product

from release_checks.workspace import Failure, Workspace, demand_none

PLATFORMS = {
    "Linux": "x86_64-manylinux_2_28",
    "Windows": "x86_64-pc-windows-msvc",
    "a Mac with Apple silicon": "aarch64-apple-darwin",
    "an Intel Mac": "x86_64-apple-darwin",
}
# Snakemake needs immutables, which has no wheels for Python 3.14.
PYTHONS = ("3.11", "3.12", "3.13")
# These are published only as source, but are pure Python and need no compiler.
PURE_SOURCES = ("connection-pool", "odfpy")


def check_platforms(space: Workspace) -> str:
    pins = space.clone() / "requirements.txt"
    pinned = {line.partition(";")[0].strip() for line in pins.read_text("utf-8").splitlines()}
    resolve = [sys.executable, "-m", "uv", "pip", "compile", "--no-header", "--no-annotate"]
    resolve += ["--only-binary=:all:", *(f"--no-binary={name}" for name in PURE_SOURCES)]
    faults = []
    for (name, platform), python in product(PLATFORMS.items(), PYTHONS):
        target = (f"--python-platform={platform}", f"--python-version={python}")
        try:
            resolved = space.run("platforms", *resolve, *target, pins.name, cwd=pins.parent).split()
        except Failure as failure:
            faults.append(f"{name}, Python {python}: {failure}")
        else:
            unpinned = [one for one in resolved if one not in pinned]
            faults += [f"{name}, Python {python}: {one} is not pinned" for one in unpinned]
    demand_none("The pins do not resolve with wheels alone", faults)
    return f"wheels for {', '.join(PLATFORMS)}, with Python {', '.join(PYTHONS)}"
