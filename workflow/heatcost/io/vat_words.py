"""The words for prices with and without VAT, in English, German, French, Spanish and Italian."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_INCLUDED = (
    r"in[ck]l\w*|with|mit|avec|con|compris\w*|compres[aoe]|comprensiv[io]|inbegriffen|enthalten"
)
_EXCLUDED = (
    r"ex|ex[ck]l\w*|exc|esclus[aoe]|without|before|plus|extra|net of|zzgl|zuzüglich|ohne|hors|sans"
    r"|sin|más|aparte|senza|più|oltre|al netto"
)
_NOT = r"(?:not|nicht|non|no|ne|pas)\s+"
_TAX = (
    r"(?:v\.?a\.?t|mw\.?st|ust|mehrwertsteuer|umsatzsteuer|i\.?v\.?a|t\.?v\.?a|tax|taxes|impuestos"
    r"|btw|moms|mva)\b\.?"
)
_FILLER = r"(?:(?:of|the|de[lr]?|l[ae]|di|dell|el|al|à|at|von|is|ist|ges|gesetzl\w*)\b\W*)*"
_RATE = r"\d\d?(?:[.,]\d+)?(?= ?%)"
_GAP = r"[^\w;,]*"
# As in `incl. delivery, installation and VAT`.
_OTHER_ITEMS = (
    rf"(?:(?!(?:{_INCLUDED}|{_EXCLUDED}|not|no)\b)[^\W\d]+,? ){{1,3}}(?:and|und|et|y|e|&) "
    rf"(?!{_TAX}{_GAP}{_FILLER}(?:{_NOT}|(?:{_EXCLUDED})\b))"
)
VAT_WORDS = re.compile(
    rf"(?:\b(?P<not>{_NOT})?(?P<before>{_INCLUDED}|inc(?!\W*tax)|{_EXCLUDED})"
    rf"(?:{_GAP}{_OTHER_ITEMS})?|\+){_GAP}{_FILLER}"
    rf"(?:(?P<rate>{_RATE}){_GAP}{_FILLER})?{_TAX}"
    rf"(?:{_GAP}{_FILLER}(?P<late_rate>{_RATE}) ?%\)?)?"
    rf"|\b{_TAX}{_GAP}{_FILLER}(?:(?P<inner_rate>{_RATE}){_GAP})?"
    rf"(?P<late_not>{_NOT})?(?P<after>{_INCLUDED}|{_EXCLUDED})\b"
    r"|\b(?P<french>T\.?T\.?C|toutes taxes comprises|TVAC|HTVA|(?-i:H\.?T))\b\.?",
    re.IGNORECASE,
)


class VatStatement(NamedTuple):
    """`status` is `included` or `excluded`. The rate is empty where none is named."""

    status: str
    rate_pct: str


def vat_statements(text: str) -> Iterator[VatStatement]:
    """Yield each statement on VAT in a text, such as `incl. 19 % VAT` or `zzgl. MwSt.`."""
    for found in VAT_WORDS.finditer(text):
        word = found["before"] or found["after"] or found["french"] or "+"
        says_included = re.fullmatch(rf"{_INCLUDED}|inc|t.*", word, re.IGNORECASE)
        is_included = says_included and not (found["not"] or found["late_not"])
        rate_pct = found["rate"] or found["late_rate"] or found["inner_rate"] or ""
        yield VatStatement("included" if is_included else "excluded", rate_pct)
