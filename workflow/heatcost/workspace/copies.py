"""A study's record of what it got from heatcost."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from heatcost.files import read_json, write_json
from heatcost.messages import InputError
from heatcost.workspace import layout
from heatcost.workspace.git_files import GIT_LINES
from heatcost.workspace.shipped import History

RECORD_FILE = layout.CONFIG.with_name("copies.json")
ABOUT = "What this study got from heatcost, for `heatcost upgrade`. Keep it in version control."
FIRST_REVISION = 40  # That of the first release of heatcost, which wrote no record.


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
    """The first release wrote `.gitignore` whole or not at all, and no user writes this line.

    Where it stands, a missing line was taken out on purpose, perhaps to keep releases private.
    """
    path = root / ".gitignore"
    was_written = path.exists() and b"!results/README.md" in path.read_bytes()
    return GIT_LINES[path.name] if was_written else []
