"""What the rules call to declare their raw files, their outputs and the hashes of both."""

import time
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from heatcost.bundle import script_of
from heatcost.files import value_hash
from heatcost.io.result_table import ResultTable
from heatcost.quotes.folder import visible_files
from heatcost.workspace import layout
from heatcost.workspace.fingerprints import HASH_DIGITS, code_hash, file_hashes


def raw(*groups: Iterable[Path]) -> list[str]:
    """Give raw files as a rule's inputs.

    Snakemake takes braces in a name for a wildcard, and fails on a file that is dated in the
    future, as one from another time zone can be. Only `content_hash` follows those files.
    """
    now = time.time()
    return [
        path.as_posix()
        for path in dict.fromkeys(chain(*groups))
        if not {"{", "}"} & set(path.as_posix()) and path.exists() and path.stat().st_mtime <= now
    ]


def stage(folder: str, *tables: ResultTable) -> dict[str, str]:
    """Name the file in which a rule hands on each table, by the table's name."""
    return {one.name: f"{layout.STAGES.as_posix()}/{folder}/{one.name}.parquet" for one in tables}


def content_hash(*groups: Iterable[Path]) -> str:
    """Hash the names and contents of raw files. A file that cannot be read is an error."""
    return value_hash(file_hashes(chain(*groups)))[:HASH_DIGITS]


def names_hash(folder: Path) -> str:
    """Hash the names of all files in a folder, as a job also reports those that it leaves out."""
    return value_hash(list(visible_files(folder)))[:HASH_DIGITS]


def code_of(rule: str, *further: Path) -> str:
    """Hash a rule's script and `further` files, with all of heatcost that they import."""
    return code_hash(script_of(rule), *further)[:HASH_DIGITS]
