"""Units of size and money, as people write them in headers and cells."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

KW_PER_BTU_PER_HOUR = 0.00029307107017  # International Table Btu: 1055.05585262 J


@dataclass(frozen=True)
class SizeUnit:
    """A unit, and its worth in the base unit of its kind. Only units of one kind convert."""

    symbol: str
    kind: str
    in_base_units: float

    def factor_to(self, other: "SizeUnit") -> float | None:
        return self.in_base_units / other.in_base_units if self.kind == other.kind else None


# Kind, then each unit's worth and spellings. The first spelling is the one that results use.
_SIZE_UNITS: dict[str, list[tuple[float, str]]] = {
    "thermal power": [
        (1e-3, "W W_th"),
        (1, "kW kW_th kWt"),
        (1e3, "MW MW_th MWt"),
        (KW_PER_BTU_PER_HOUR, "Btu/h Btu/hr Btuh"),
        (KW_PER_BTU_PER_HOUR * 1e3, "kBtu/h kBtu/hr MBH"),
    ],
    "electric power": [(1e-3, "W_el We"), (1, "kW_el kWe"), (1e3, "MW_el MWe")],
    "peak power": [(1e-3, "Wp Wc"), (1, "kWp kWc"), (1e3, "MWp MWc")],
    "energy": [(1e-3, "Wh"), (1, "kWh"), (1e3, "MWh")],
    "volume": [(1, "l lt ltr litre litres liter liters litros dm3"), (1e3, "m3 cbm")],
    "length": [(1, "m metre metres meter meters"), (1e3, "km")],
    "area": [(1, "m2 sqm qm")],
    "plates": [(1, "plates plate")],
    "pieces": [(1, "piece pieces pcs")],
    "time": [(1, "year years")],
}

# The ECB's reference currencies, with those that the euro replaced since 1999.
CURRENCIES = frozenset(
    re.findall(
        r"\w+",
        """EUR AUD BGN BRL CAD CHF CNY CYP CZK DKK EEK GBP HKD HRK HUF IDR ILS INR ISK JPY KRW
        LTL LVL MTL MXN MYR NOK NZD PHP PLN ROL RON RUB SEK SGD SIT SKK THB TRL TRY USD ZAR""",
    )
)
_CURRENCY_SIGNS = {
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
_MULTIPLES = {
    **dict.fromkeys(["k", "t", "tsd", "thousand", "1000", "000"], 1e3),
    **dict.fromkeys(["m", "mio", "mn", "million"], 1e6),
}
# "Net" may be net of a discount, so in a header it says nothing of VAT.
_REMARKS = re.compile(r"\b(?:net|netto|gross|brutto|list|total)\b", re.IGNORECASE)
_VAT_WORDS = re.compile(
    r"\b(?:(?P<included>in[ck]l\w*|with|con)|ex[ck]?l?\w*|without|zzgl|ohne|sin|hors)\W*"
    r"(?:vat|mwst|ust|iva|tva|tax)\b\.?",
    re.IGNORECASE,
)


def _squeezed(label: str) -> str:
    return re.sub(r"[\s_^.,'()\[\]]", "", unicodedata.normalize("NFKC", label)).casefold()


_BY_SPELLING = {
    _squeezed(spelling): SizeUnit(spellings.split()[0], kind, worth)
    for kind, units in _SIZE_UNITS.items()
    for worth, spellings in units
    for spelling in spellings.split()
}
SIZE_SYMBOLS = tuple(dict.fromkeys(unit.symbol for unit in _BY_SPELLING.values()))


def size_unit(label: str) -> SizeUnit | None:
    """The unit that a label names, in any letter case. `kW` is thermal and `kW_el` electric."""
    return _BY_SPELLING.get(_squeezed(label))


@dataclass(frozen=True)
class MoneyUnit:
    """What a label such as `kCHF/m² excl. VAT` says.

    Attributes
    ----------
    currencies : the codes that it can mean: several for `$`, none where it names no currency.
    multiple : 1000 for `k€`.
    per : the size unit of a specific price.
    vat : `included`, `excluded` or empty.
    """

    currencies: tuple[str, ...] = ()
    multiple: float = 1
    per: SizeUnit | None = None
    vat: str = ""


@cache
def money_unit(label: str) -> MoneyUnit | None:
    """The meaning of a price's label; None unless all of it is understood."""
    vat = ""
    if words := _VAT_WORDS.search(label):
        vat = "included" if words["included"] else "excluded"
        label = _VAT_WORDS.sub("", label)
    money, *per = re.split(r"/|\bper\b|\bpro\b", _REMARKS.sub("", label), maxsplit=1)
    per_unit = size_unit(per[0]) if per else None
    if per and per_unit is None:
        return None
    if per_unit and per_unit.kind == "pieces":
        per_unit = None  # The price of one unit is the price of the quote.
    money = _squeezed(money)
    if not money:
        return MoneyUnit(per=per_unit, vat=vat)
    for prefix, multiple in [("", 1), *_MULTIPLES.items()]:
        if money.startswith(prefix) and (codes := _CURRENCY_SIGNS.get(money[len(prefix) :])):
            return MoneyUnit(codes, multiple, per_unit, vat)
    return None


def is_unit(label: str) -> bool:
    money = money_unit(label)
    return size_unit(label) is not None or bool(money and (money.currencies or money.vat))


def printed(symbol: str) -> str:
    """A unit's symbol as figures and the report print it."""
    return {"m2": "m²", "m3": "m³"}.get(symbol, symbol)
