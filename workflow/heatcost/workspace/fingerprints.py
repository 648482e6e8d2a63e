"""Hashes of the code that a job runs, which Snakemake does not follow past the script itself."""

import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from heatcost.bundle import BUNDLE, PACKAGE
from heatcost.files import file_hash, value_hash
from heatcost.quotes.money_settings import NATIONAL_INDICES
from heatcost.workspace import layout

# Libraries whose version can change a result, by the name under which they are imported.
LIBRARIES = {
    **{name: name for name in ("jinja2", "matplotlib", "numpy", "pandas", "pandera", "pyarrow")},
    **{name: name for name in ("CoolProp", "numba", "pvlib", "scipy", "statsmodels", "tzdata")},
    "babel": "babel",
    "currency_converter": "CurrencyConverter",
    "pygfunction": "pygfunction",
    "docx": "python-docx",
    "openpyxl": "openpyxl",
    "PIL": "pillow",
    "python_calamine": "python-calamine",
}
IMPORT = re.compile(
    r"^ *(?:from ([\w.]+) import (\([^)]*\)|[\w, ]+)|import ([\w.]+))", re.MULTILINE
)


def code_hash(entry: Path) -> str:
    """One hash of a file, of every module of ours that it reaches, and of the libraries' versions.

    A module that has `TEMPLATES` brings the files of that folder. One that has `SHIPPED_TABLES`
    brings heatcost's own tables of VAT and inflation, on which an older study falls back.
    """
    files, libraries, waiting = {entry}, set(), [entry]
    while waiting:
        for name in imported_names(waiting.pop()):
            libraries |= {name.split(".")[0]} & LIBRARIES.keys()
            reached = _files_of(name) - files
            files |= reached
            waiting += [path for path in reached if path.suffix == ".py"]
    hashes = sorted(_hash(path) for path in files)
    return value_hash([hashes, {name: _version(name) for name in libraries}])


@cache
def imported_names(path: Path) -> list[str]:
    # Parsing every module would add half a second to each run. A test holds this to the parser.
    names = []
    for module, members, plain in IMPORT.findall(path.read_text("utf-8")):
        names += [module or plain, *(f"{module}.{one}" for one in re.findall(r"\w+", members))]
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
    if any(b"\nSHIPPED_TABLES = " in path.read_bytes() for path in files):
        files |= {BUNDLE / layout.VAT_RATES, BUNDLE / layout.RAW_DATA / NATIONAL_INDICES}
    return frozenset(files)


_hash = cache(file_hash)


@cache
def _version(library: str) -> str:
    return version(LIBRARIES[library])
