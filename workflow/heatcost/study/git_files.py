"""The lines that a study needs in its `.gitignore` and `.gitattributes`."""

import codecs
import io
from collections.abc import Collection, Sequence
from pathlib import Path

GIT_LINES = {
    ".gitignore": [".snakemake/", "results/*", "!results/README.md", "!results/releases/"],
    # These are hashed, so git must not change their line ends.
    ".gitattributes": ["raw_data/** -text", "results/releases/** -text"],
}
UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def completed_git_files(folder: Path, except_for: Collection[str] = ()) -> dict[str, bytes]:
    """The new content of each file that lacks some of its lines. The user's bytes all stay."""
    completed = {}
    for name, lines in GIT_LINES.items():
        content = _content(folder / name)
        encoding = UTF_16.get(content[:2], "utf-8")
        text = content.decode(encoding, "surrogateescape")
        extended = _with_lines(text, [line for line in lines if line not in except_for])
        if extended != text:
            completed[name] = extended.encode(encoding, "surrogateescape")
    return completed


def git_file_notices(folder: Path) -> list[str]:
    return [
        f"{folder / name} is saved as UTF-16, so git ignores all its lines. Save it as UTF-8."
        for name in GIT_LINES
        if _content(folder / name)[:2] in UTF_16
    ]


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def _with_lines(text: str, wanted: Sequence[str]) -> str:
    """Git lets a later line overrule an earlier one, so ours go last and keep their order."""
    line_end = "\r\n" if "\r\n" in text else "\n"
    body = text.removeprefix("\ufeff")
    lines = io.StringIO(body, newline="\n").readlines()
    present = [" ".join(line.split()) for line in lines]
    position = len(lines)
    for line in reversed(wanted):
        if line in present:
            position = min(position, present.index(line))
            continue
        if position and not lines[position - 1].endswith("\n"):
            lines[position - 1] += line_end
        lines.insert(position, line + line_end)
        present.insert(position, line)
    return text.removesuffix(body) + "".join(lines)
