"""Hashes of the code that a job runs, which Snakemake does not follow past the script itself."""

import ast
from functools import cache
from importlib.metadata import version
from pathlib import Path

from heatcost.bundle import PACKAGE
from heatcost.files import file_hash, value_hash

# Libraries whose version can change a result, by the name under which they are imported.
LIBRARIES = {
    **{name: name for name in ("jinja2", "matplotlib", "numpy", "pandas", "pandera", "pyarrow")},
    **{name: name for name in ("scipy", "statsmodels")},
    "currency_converter": "CurrencyConverter",
    "python_calamine": "python-calamine",
}


def code_hash(entry: Path) -> str:
    """One hash of a file, of every module of ours that it reaches, and of the libraries' versions.

    A module that has `TEMPLATES` brings the files of that folder.
    """
    files, libraries, waiting = {entry}, set(), [entry]
    while waiting:
        for name in _imports(waiting.pop()):
            libraries |= {name.split(".")[0]} & LIBRARIES.keys()
            reached = _files_of(name) - files
            files |= reached
            waiting += [path for path in reached if path.suffix == ".py"]
    hashes = sorted(_hash(path) for path in files)
    return value_hash([hashes, {name: _version(name) for name in libraries}])


@cache
def _imports(path: Path) -> list[str]:
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return names


@cache
def _files_of(module: str) -> frozenset[Path]:
    top, *inner = module.split(".")
    if top != PACKAGE.name:
        return frozenset()
    stem = PACKAGE.joinpath(*inner)
    files = {path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()}
    if any(b"\nTEMPLATES = " in path.read_bytes() for path in files):
        files |= set((stem.parent / "templates").glob("[!.]*.*"))
    return frozenset(files)


_hash = cache(file_hash)


@cache
def _version(library: str) -> str:
    return version(LIBRARIES[library])
