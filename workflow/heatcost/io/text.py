"""Reading the bytes of a file, and turning them into text."""

from pathlib import Path

import charset_normalizer

from heatcost.messages import InputError


def read_bytes(path: Path, file: str, max_bytes: int) -> bytes:
    """Read a file of at most `max_bytes`. `file` is its name in messages."""
    try:
        if (size := path.stat().st_size) > max_bytes:
            raise InputError(f"{file}: {size:,} bytes are over the limit of {max_bytes:,}")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror})") from None


def decode_text(content: bytes, file: str, encoding: str | None = None) -> str:
    """Decode a file that is saved as UTF-8, as UTF-16 with a byte order mark, or as Windows-1252.

    An `encoding` that the user has stated, such as `cp1250`, replaces those three.
    """
    # With an empty sample, the first encoding in which all bytes are valid wins. A sample would be
    # judged by how much it looks like prose, and UTF-8 with many signs such as m² and € would lose.
    match = charset_normalizer.from_bytes(
        content,
        cp_isolation=[encoding.removesuffix("-sig")] if encoding else ["utf_8", "utf_16", "cp1252"],
        steps=1,
        chunk_size=0,
        preemptive_behaviour=False,
    ).best()
    if match is None or "\0" in str(match):
        tried = encoding or "UTF-8, Windows-1252, or UTF-16 with a byte order mark"
        raise InputError(
            f"{file}: this is not text in {tried}. "
            "Save it as UTF-8. For a table, you can also state its `encoding` in the config"
        )
    return str(match).lstrip("\ufeff")
