"""The codes of currencies, and the signs and words that people write for them."""

from typing import NamedTuple


class EuroConversion(NamedTuple):
    """The irrevocable rate of a currency that the euro replaced, and the year it took effect."""

    per_euro: float
    from_year: int


# Council Regulation (EC) No 2866/98, as amended for each later member.
REPLACED_BY_EURO = {
    "ATS": EuroConversion(13.7603, 1999),
    "BEF": EuroConversion(40.3399, 1999),
    "DEM": EuroConversion(1.95583, 1999),
    "ESP": EuroConversion(166.386, 1999),
    "FIM": EuroConversion(5.94573, 1999),
    "FRF": EuroConversion(6.55957, 1999),
    "IEP": EuroConversion(0.787564, 1999),
    "ITL": EuroConversion(1936.27, 1999),
    "LUF": EuroConversion(40.3399, 1999),
    "NLG": EuroConversion(2.20371, 1999),
    "PTE": EuroConversion(200.482, 1999),
    "GRD": EuroConversion(340.750, 2001),
    "SIT": EuroConversion(239.640, 2007),
    "CYP": EuroConversion(0.585274, 2008),
    "MTL": EuroConversion(0.429300, 2008),
    "SKK": EuroConversion(30.1260, 2009),
    "EEK": EuroConversion(15.6466, 2011),
    "LVL": EuroConversion(0.702804, 2014),
    "LTL": EuroConversion(3.45280, 2015),
    "HRK": EuroConversion(7.53450, 2023),
    "BGN": EuroConversion(1.95583, 2026),
}
# ISO 4217 without its funds and metals, and with the old leu and lira, for which the ECB has rates.
_OTHER_CODES = """
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN
    BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB
    EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK
    JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA
    MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK
    PHP PKR PLN PYG QAR ROL RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD
    SSP STN SVC SYP SZL THB TJS TMT TND TOP TRL TRY TTD TWD TZS UAH UGX USD UYU UZS VED
    VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG ZWL
"""
CURRENCIES = frozenset([*_OTHER_CODES.split(), *REPLACED_BY_EURO])

# Those of Europe and of the ECB's reference rates name a currency wherever they stand.
_FAMILIAR_CODES = """
    AUD BAM BRL BYN CAD CHF CNY CZK DKK EUR GBP HKD HUF IDR ILS INR ISK JPY KRW MDL MKD MXN MYR
    NOK NZD PHP PLN ROL RON RSD RUB SEK SGD THB TRL TRY UAH USD ZAR
"""
# Many of the rest are words or abbreviations even in capitals: `COP`, `IRR`, `HTG`, `TANK TOP`. So
# they name a currency only where one is expected, as in a column of currencies or in `Price [PEN]`.
UNFAMILIAR_CODES = CURRENCIES - {*_FAMILIAR_CODES.split(), *REPLACED_BY_EURO}
_ALSO_WORDS = {"ATS", "BAM", "DEM", "ESP", "MDL", "ROL", "RUB", "SIT", "TRY"}
_ONLY_IN_CAPITALS = UNFAMILIAR_CODES | _ALSO_WORDS

_SIGNS = {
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
}
CURRENCY_SIGNS = _SIGNS | {code.casefold(): (code,) for code in CURRENCIES - _ONLY_IN_CAPITALS}


def currencies_named(word: str) -> tuple[str, ...]:
    """Return the codes that a word, in its own letter case, can mean: several for `$`."""
    return (word,) if word in CURRENCIES else CURRENCY_SIGNS.get(word.casefold(), ())
