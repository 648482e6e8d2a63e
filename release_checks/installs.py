"""The installs, the study that each of them runs, and the comparison of two such studies."""

import hashlib
import platform
import sys
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from release_checks.examples import EXAMPLES, write_quotes
from release_checks.packaging_files import built_wheel, lowest_pins
from release_checks.workspace import Workspace, demand_none

CORES = {"wheel": 2, "git": 1, "conda": 2, "lowest": 2}
KINDS = (".csv", ".pdf", ".svg", ".tex", ".docx", ".xlsx", ".html", ".png")
# What a run of the study leaves untried. The files are those of `EXAMPLES`.
OTHER_COMMANDS = (
    "fit quotes.csv --size size --cost price --plot fit.pdf",
    "fit quotes.xlsx --size size --cost price --method robust --csv",
    "kpi site.csv --column time=Timestamp --column pv=Generation --column load=Consumption "
    "--unit kW --timezone Europe/Zurich",
    "appraise flows.csv --rate 0.03",
    "scop certificates.csv --csv",
)


@dataclass(frozen=True)
class Finished:
    """A study that has been run, and the environment that ran it."""

    environment: Path
    study: Path

    @property
    def heatcost(self) -> Path:
        return self.environment / "bin" / "heatcost"


def study_to_inspect(space: Workspace) -> Finished:
    if space.given_study:
        return Finished(Path(sys.prefix), space.given_study)
    return _finished(space, "wheel")


def check_install(space: Workspace, route: str) -> str:
    files = len(artefacts(_finished(space, route).study))
    return f"{files} artefacts with --cores {CORES[route]}; the package is untouched"


def check_lowest(space: Workspace) -> str:
    """Run a study and the other commands on the lower bounds of `pyproject.toml`."""
    done = _finished(space, "lowest")
    folder = space.place("lowest examples")
    folder.mkdir()
    for name, write in EXAMPLES.items():
        write(folder / name)
    for command in OTHER_COMMANDS:
        space.run("lowest", done.heatcost, *command.split(), cwd=folder)
    return (
        f"{len(artefacts(done.study))} artefacts and {len(OTHER_COMMANDS)} more commands, on the "
        f"lower bounds and Python {platform.python_version()}"
    )


def check_same_bytes(space: Workspace) -> str:
    ours, theirs = (artefacts(_finished(space, route).study) for route in ("wheel", "git"))
    demand_none("These differ between two cores and one", differing(ours, theirs))
    counts = Counter(Path(name).suffix for name in ours)
    return "the same in " + ", ".join(f"{counts[kind]} {kind[1:]}" for kind in KINDS)


def artefacts(study: Path) -> dict[str, str]:
    found = hashes(study / "results")
    return {name: found[name] for name in found if name.endswith(KINDS)}


def hashes(folder: Path) -> dict[str, str]:
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in folder.rglob("*")
        if path.is_file()
    }


def differing(ours: dict[str, str], theirs: dict[str, str]) -> list[str]:
    return sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))


def _finished(space: Workspace, route: str) -> Finished:
    return space.once(route, lambda: _install_and_run(space, route))


def _install_and_run(space: Workspace, route: str) -> Finished:
    done = Finished(space.place(f"{route} install"), space.place(f"{route} study"))
    if route == "conda":
        # Conda writes its prefix unquoted into Python's own files, which an apostrophe breaks.
        done = Finished(space.scratch / "conda install", done.study)
        package = _create_with_micromamba(space, done.environment)
    else:
        package = _install_with_pip(space, route, done.environment)
    before = hashes(package)

    space.run(route, done.heatcost, "init", done.study, *["--empty"] * space.small)
    if space.small:
        write_quotes(done.study / "raw_data" / "quotes" / "synthetic.csv")
    else:
        inputs = space.committed("config", "raw_data")
        demand_none("init left out", [name for name in inputs if not (done.study / name).exists()])
    space.run(route, done.heatcost, "run", "--cores", str(CORES[route]), cwd=done.study)

    written = differing(before, hashes(package))
    if route == "conda":  # It is editable, so pip has not compiled it, and Python does.
        written = [name for name in written if not name.endswith(".pyc")]
    demand_none("The run wrote into the installed package", written)
    made = {Path(name).suffix for name in artefacts(done.study)}
    demand_none("The run made no file of the kind", [kind for kind in KINDS if kind not in made])
    return done


def _install_with_pip(space: Workspace, route: str, environment: Path) -> Path:
    """Returns the package's folder. The pins are only constraints, so none hides a lacking need."""
    source = f"git+{space.clone().as_uri()}" if route == "git" else built_wheel(space)
    pins = space.clone() / "requirements.txt"
    if route == "lowest":
        project = tomllib.loads((space.clone() / "pyproject.toml").read_text("utf-8"))["project"]
        pins = space.scratch / "lowest.txt"
        pins.write_text("\n".join(lowest_pins(project["dependencies"])), "utf-8")
    space.run(route, sys.executable, "-m", "venv", environment)
    space.run(route, environment / "bin" / "pip", "install", "--constraint", pins, source)
    return next(environment.glob("lib/python*/site-packages/heatcost"))


def _create_with_micromamba(space: Workspace, environment: Path) -> Path:
    """Returns the package's folder, which is a clone."""
    clone = space.clone("conda checkout")
    create = ("micromamba", "create", "--yes", "--file", "environment.yml", "--prefix", environment)
    # A root of its own keeps the scratch environment out of the user's.
    space.run("conda", *create, cwd=clone, env={"MAMBA_ROOT_PREFIX": space.scratch / "mamba"})
    return clone
