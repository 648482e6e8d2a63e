"""What a cell's number format shows beside its digits: a currency, a unit, or thousands."""

import locale
import re
from typing import NamedTuple

from heatcost.io.currencies import CURRENCIES
from heatcost.io.units import money_in, size_unit

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<sign>[^\]-]*)-?(?P<locale>[^\]]*)\]'
    r"|\[[^\]]*\]|[_*].|(?P<digits>General|[#0?][#0?.,]*(?:E[-+]0+)?)|(?P<end>;)|(?P<bare>.)",
    re.IGNORECASE,
)
_DATE_OR_TEXT_CODES = set("dmyhs@")


class NumberFormat(NamedTuple):
    """`#,##0, "k€"` has the label `k€`, and shows a number divided by 1000."""

    label: str = ""
    divisor: float = 1


PLAIN = NumberFormat()
# Excel's files do not spell these out. Its other built-in formats are left out here, because they
# show the currency of the reader's own system.
BUILT_IN_CODES = {9: "0%", 10: "0.00%", 46: "[h]:mm:ss"}


def read_format_code(code: str) -> NumberFormat:
    """Read an Excel format code. Its first section holds for positive numbers."""
    label, divisor, bare = "", 1, ""
    for token in _TOKEN.finditer(code):
        if token["end"]:
            break
        if digits := token["digits"]:
            # Commas at the end of the whole part, or of all digits, each divide by 1000.
            divisor *= 1000 ** len("".join(re.findall(r",+(?=\.|$)", digits)))
            label += " "
        elif token["sign"]:
            label += currency_of_sign(token["sign"], _country_of(token["locale"]))
        else:
            label += token["quoted"] or token["escaped"] or token["bare"] or ""
            bare += token["bare"] or ""
    words = re.findall(r"[a-z@]+", bare.casefold())
    if any(_DATE_OR_TEXT_CODES.issuperset(word) for word in words):
        return PLAIN
    # A per cent sign in quotes is mere text, and a bare one shows 0.1 as 10 %.
    return shown_as(label, divisor / 100 if "%" in bare else divisor)


def shown_as(label: str, divisor: float) -> NumberFormat:
    """Leave out what only adorns a number, such as the dashes of `Fr. 12.–`."""
    words = [word.strip("-–—+()").lstrip(".,") for word in label.split()]
    return NumberFormat(" ".join(filter(None, words)), divisor)


def currency_of_sign(sign: str, country: str) -> str:
    """Return `CAD` for a `$` of Canada, and `HUF` for the `Ft` of Hungary.

    The code of a country's own currency starts with that of the country.
    """
    codes = money_in(sign).currencies
    if not (sign and country) or len(codes) == 1 or size_unit(sign):
        return sign
    own = [code for code in codes or CURRENCIES if code.startswith(country)]
    # Of an old and a new code, such as ROL and RON, the new one sorts last.
    return max(own, default=sign)


def _country_of(locale_tag: str) -> str:
    """Return `CH` for `807`, which is Windows' number of that locale, and for `de-CH`."""
    if re.fullmatch(r"[0-9A-Fa-f]{3,}", locale_tag):
        locale_tag = locale.windows_locale.get(int(locale_tag[-4:], 16), "")
    return locale_tag[-2:].upper()
