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


def completed_git_files(folder: Path, except_for: Collection[str] = ()) -> dict[str, bytes]:
    """The new content of each file that lacks some of its lines. The user's bytes all stay."""
    completed = {}
    for name, lines in GIT_LINES.items():
        content = (folder / name).read_bytes() if (folder / name).exists() else b""
        extended = _with_lines(content, [line.encode() for line in lines if line not in except_for])
        if extended != content:
            completed[name] = extended
    return completed


def _with_lines(content: bytes, wanted: Sequence[bytes]) -> bytes:
    """Git lets a later line overrule an earlier one, so ours go last and keep their order."""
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
