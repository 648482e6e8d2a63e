"""Checks of what is shipped, which need no install."""

import sys
import tomllib
import zipfile
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from release_checks.platforms import PYTHONS
from release_checks.workspace import Failure, Workspace, demand_none

SHIPPED = ("Snakefile", "config", "raw_data", "results/README.md", "workflow")
SYSTEMS = [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")]
TARGETS = [
    {"sys_platform": system, "platform_machine": machine}
    | {"python_version": python, "python_full_version": f"{python}.0"}
    for system, machine in SYSTEMS
    for python in PYTHONS
]


def built_wheel(space: Workspace) -> Path:
    def build() -> Path:
        folder = space.place("wheels")
        pip = (sys.executable, "-m", "pip")
        space.run("package", *pip, "wheel", "--no-deps", "--wheel-dir", folder, space.clone())
        return next(folder.glob("*.whl"))

    return space.once("wheels", build)


def check_package(space: Workspace) -> str:
    clone, wheel = space.clone(), built_wheel(space)
    with zipfile.ZipFile(wheel) as archive:
        carried = {name: archive.read(name) for name in archive.namelist()}
    needed = space.committed(*SHIPPED)
    lacking = [name for name in needed if carried.get(_in_wheel(name)) != _bytes(clone, name)]
    demand_none("The wheel lacks or alters", lacking)

    project = tomllib.loads(_bytes(clone, "pyproject.toml").decode())["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    wanted = [*project["dependencies"], *extras]
    files = ("requirements.txt", "release_checks/requirements.txt")
    lines = [line for file in files for line in _bytes(clone, file).decode().splitlines()]
    pins = [line for line in lines if not line.startswith("#")]
    demand_none("requirements.txt does not satisfy", unsatisfied(wanted, pins))

    cited, version = yaml.safe_load(_bytes(clone, "CITATION.cff")), wheel.name.split("-")[1]
    if cited["version"] != version:
        raise Failure(f"CITATION.cff has the version {cited['version']}, and the wheel {version}")
    return f"the wheel carries all {len(needed)} files; the pins meet {len(wanted)} requirements"


def unsatisfied(wanted: list[str], pins: list[str]) -> list[str]:
    """On each platform and Python, a package that is needed there must have a pin that will do."""
    pinned = [Requirement(pin) for pin in pins]

    def is_met(need: Requirement, target: dict[str, str]) -> bool:
        versions = [
            one.version
            for pin in pinned
            if canonicalize_name(pin.name) == canonicalize_name(need.name) and _holds(pin, target)
            for one in pin.specifier
        ]
        return bool(versions) and all(version in need.specifier for version in versions)

    needs = {line: Requirement(line) for line in wanted}
    return [
        line
        for line, need in needs.items()
        if not all(is_met(need, target) for target in TARGETS if _holds(need, target))
    ]


def lowest_pins(wanted: list[str]) -> list[str]:
    """Each stated lower bound as an exact version."""
    return [
        f"{need.name}=={bound.version}"
        for need in map(Requirement, wanted)
        for bound in need.specifier
        if bound.operator == ">="
    ]


def _holds(requirement: Requirement, target: dict[str, str]) -> bool:
    return not requirement.marker or requirement.marker.evaluate(target)


def _in_wheel(name: str) -> str:
    in_package = name.startswith("workflow/heatcost/")
    return name.removeprefix("workflow/") if in_package else f"heatcost/bundled/{name}"


def _bytes(clone: Path, name: str) -> bytes:
    return (clone / name).read_bytes()
