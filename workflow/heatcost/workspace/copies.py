"""What a study has got from heatcost: the record of its copies, and its lines for git."""

import codecs
import io
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from heatcost.files import read_json, write_json
from heatcost.messages import InputError
from heatcost.workspace import layout
from heatcost.workspace.shipped import History

RECORD_FILE = layout.CONFIG.with_name("copies.json")
ABOUT = "What this study got from heatcost, for `heatcost upgrade`. Keep it in version control."
FIRST_REVISION = 40  # That of the first release of heatcost, which wrote no record.
GIT_LINES = {
    ".gitignore": [".snakemake/", "results/*", "!results/README.md", "!results/releases/"],
    # These are hashed, so git must not change their line ends.
    ".gitattributes": ["raw_data/** -text", "results/releases/** -text"],
}


@dataclass(frozen=True)
class CopyRecord:
    """What a study has been given, so that a missing file or line is known to be deleted.

    Attributes
    ----------
    revision : That of the history of shipped files, at the last `init` or `upgrade`.
    files : The hash of the shipped version that each copy started from.
    git_lines : The lines that were put into `.gitignore` and `.gitattributes`.
    """

    revision: int
    files: dict[str, str]
    git_lines: list[str]

    @classmethod
    def current(cls, history: History) -> Self:
        lines = [line for lines in GIT_LINES.values() for line in lines]
        return cls(history.revision, history.files_at(history.revision), lines)

    @classmethod
    def load(cls, root: Path, history: History) -> Self:
        if not (root / RECORD_FILE).exists():
            return cls(FIRST_REVISION, history.files_at(FIRST_REVISION), _first_git_lines(root))
        try:
            stored = read_json(root / RECORD_FILE)
            if int(stored["revision"]) > history.revision:
                raise InputError(
                    "this study has its reference tables from a newer heatcost. Install that "
                    "version or a later one"
                )
            return cls(int(stored["revision"]), dict(stored["files"]), list(stored["git_lines"]))
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{RECORD_FILE.as_posix()} is damaged. Restore it from version control, or delete "
                "it and type `heatcost upgrade`"
            ) from None

    def save(self, root: Path) -> None:
        write_json(root / RECORD_FILE, {"about": ABOUT, **vars(self)})


def _first_git_lines(root: Path) -> list[str]:
    """Tell which lines the first release gave: the whole `.gitignore`, or none of it.

    If it gave them, a missing line was taken out on purpose, perhaps to keep releases private.
    """
    path = root / ".gitignore"
    was_written = path.exists() and b"!results/README.md" in path.read_bytes()
    return GIT_LINES[path.name] if was_written else []


def completed_git_files(folder: Path, except_for: Collection[str] = ()) -> dict[str, bytes]:
    """Give the new content of each git file that lacks some lines. The user's bytes all stay."""
    completed = {}
    for name, lines in GIT_LINES.items():
        content = (folder / name).read_bytes() if (folder / name).exists() else b""
        extended = _with_lines(content, [line.encode() for line in lines if line not in except_for])
        if extended != content:
            completed[name] = extended
    return completed


def _with_lines(content: bytes, wanted: Sequence[bytes]) -> bytes:
    """Add the missing lines last and in their order, since in git a later line overrules."""
    line_end = b"\r\n" if b"\r\n" in content else b"\n"
    body = content.removeprefix(codecs.BOM_UTF8)  # Git skips it too.
    lines = io.BytesIO(body).readlines()
    present = [b" ".join(line.split()) for line in lines]
    position = len(lines)
    for line in reversed(wanted):
        if line in present:
            position = min(position, present.index(line))
            continue
        if position and not lines[position - 1].endswith(b"\n"):
            lines[position - 1] += line_end
        lines.insert(position, line + line_end)
        present.insert(position, line)
    return content.removesuffix(body) + b"".join(lines)
