"""Which files of a folder are read, and by which mapping."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from heatcost.messages import InputError, listing, suggestion
from heatcost.quotes.file_settings import FileMapping

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
# Lock files of open workbooks, and what operating systems leave in folders.
IGNORED_PREFIXES = ("~$", ".", "__MACOSX", "README", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Source:
    """A file to read, with its name in results and how to read it."""

    path: Path
    file: str
    mapping: FileMapping


def visible_files(folder: Path) -> dict[str, Path]:
    """List the files in and below a folder by their names in it, without hidden and lock files."""
    found = {}
    for path in folder.rglob("*"):
        name = path.relative_to(folder)
        if not path.is_dir() and not any(part.startswith(IGNORED_PREFIXES) for part in name.parts):
            found[unicodedata.normalize("NFC", name.as_posix())] = path
    return dict(sorted(found.items()))


def find_sources(
    folder: Path, mappings: Sequence[FileMapping], prefix: str = ""
) -> tuple[list[Source], list[str]]:
    """Pair each table with its mappings or with a plain one, and return the notices too.

    An entry with the file's own name comes before patterns. Several entries for one file must
    name different sheets. `prefix` goes before a file's name in results.
    """
    files = visible_files(folder)
    sources, passed_over, used = [], [], set()
    for name, path in files.items():
        own = [entry for entry in mappings if entry.is_named(name)]
        if not own and path.suffix.lower() not in TABLE_SUFFIXES:
            passed_over.append(name)
            continue
        entries = own or [one for one in mappings if one.matches(name)]
        sheets = {entry.sheet for entry in entries}
        if len(entries) > 1 and (len(sheets) < len(entries) or None in sheets):
            raise InputError(
                f"{name}: {len(entries)} entries under `files` in the config match it, so it "
                "would be read twice. Keep one, or give each its own `sheet`"
            )
        used |= {entry.file for entry in entries}
        sources += [
            Source(path, prefix + name, entry) for entry in entries or [FileMapping(file=name)]
        ]

    notices = [
        f"The config maps '{entry.file}', but no file in {folder.name}/ takes that mapping"
        + suggestion(entry.file, files)
        for entry in mappings
        if entry.file not in used
    ]
    if passed_over:
        notices.append(f"Not read from {folder.name}/, as no table: {listing(passed_over)}")
    return sources, notices
