"""The codes of currencies, and the signs and words that people write for them."""

import re

# The ECB's reference currencies, with those that the euro replaced since 1999.
CURRENCIES = frozenset(
    re.findall(
        r"\w+",
        """EUR AUD BGN BRL CAD CHF CNY CYP CZK DKK EEK GBP HKD HRK HUF IDR ILS INR ISK JPY KRW
        LTL LVL MTL MXN MYR NOK NZD PHP PLN ROL RON RUB SEK SGD SIT SKK THB TRL TRY USD ZAR""",
    )
)
CURRENCY_SIGNS = {
    "€": ("EUR",),
    "euro": ("EUR",),
    "euros": ("EUR",),
    "fr": ("CHF",),
    "sfr": ("CHF",),
    "franken": ("CHF",),
    "£": ("GBP",),
    "zł": ("PLN",),
    "kč": ("CZK",),
    "us$": ("USD",),
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN"),
    "kr": ("DKK", "SEK", "NOK", "ISK"),
    **{code.casefold(): (code,) for code in CURRENCIES},
}
