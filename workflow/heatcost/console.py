"""Text for an output whose encoding lacks some signs, such as cp1252 on Windows.

Such a sign is spelt with plain characters, so that it neither stops the command nor turns into `?`.
"""

import codecs
import io
import sys
import unicodedata
from typing import TextIO

SPELL = "heatcost.spell"  # The name of the codecs' error handler.
SPELLINGS = {
    **dict.fromkeys("−‐‑‒–—", "-"),
    **{"≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-", "×": "x", "·": "*", "→": "->"},
    **{"°": "deg", "€": "EUR", "£": "GBP", "‘": "'", "’": "'", "“": '"', "”": '"'},
    **{"σ": "sigma", "Δ": "delta ", "η": "eta", "θ": "theta", "λ": "lambda", "μ": "u"},
}


def spell_missing_signs() -> None:
    """Make standard output and standard error spell the signs that they cannot write."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL)


def spelt_for(stream: TextIO, text: str) -> str:
    """Return the text in the signs that this stream can write."""
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, SPELL).decode(encoding)


def _spelling(sign: str) -> str:
    """`₂` becomes `2` and `č` becomes `c`. A sign with no plain form is given by its code."""
    parts = unicodedata.normalize("NFKD", sign)
    plain = "".join(SPELLINGS.get(part, part) for part in parts if not unicodedata.combining(part))
    return SPELLINGS.get(sign) or plain.encode("ascii", "backslashreplace").decode()


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


codecs.register_error(SPELL, _spell)
