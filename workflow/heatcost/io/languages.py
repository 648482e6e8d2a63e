"""The languages in which names of countries and months are read."""

import unicodedata

LANGUAGES = (
    *("en", "de", "fr", "it", "es", "pt", "nl", "da", "sv", "nb", "fi", "pl"),
    *("cs", "sk", "sl", "hr", "hu", "ro", "bg", "el", "et", "lv", "lt"),
)


def bare_letters(text: str) -> str:
    """Drop the accents, letter case, spaces and punctuation of a name."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))
