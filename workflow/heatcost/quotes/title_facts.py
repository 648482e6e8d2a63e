"""What a title or a note says of a table's prices, such as `All prices in CHF 1000, excl. VAT`."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from heatcost.io.currencies import REPLACED_BY_EURO, UNFAMILIAR_CODES
from heatcost.io.periods import period_of
from heatcost.io.units import (
    PER,
    YEAR,
    money_in,
    money_unit,
    ratings_in,
    size_unit,
    with_plain_thousands,
)
from heatcost.io.vat_words import VAT_WORDS, vat_statements

_PRICE_WORD = (
    r"\w*(?:price[sd]?|pricing|preise?n?|kosten|betr[aä]ge?|angaben|werte)|preis\w+|pricelist|costs?"
    r"|amounts?|figures|values|offers?|quotes?|angebote?|offerten?|zahlen|prix|coûts?|tarifs?"
    r"|montants?|valeurs|offres?|devis|precios?|cost[eo]s?|importes?|tarifas?|valores|cifras?"
    r"|ofertas?|prezz[oi]|costi|import[oi]|valori|listino|offerte|capex|investments?"
    r"|currency|währung|devise|monnaie|moneda|divisa|valuta|unit|einheit"
    r"|prijzen|bedragen|priser|bel[oø]pp?|ceny|preços|hinnat"
)
PRICE_WORD = re.compile(rf"(?i)\b(?:{_PRICE_WORD})\b")
# A note at the foot speaks of the whole table only if it, or a sentence of it, starts like this.
_ARTICLES = (
    r"(?:(?:all|alle|sämtliche|tous|toutes|tod[oa]s|tutt[ie]|the|die|les|l[oa]s|gli|i|net|list) )*"
)
_GENERAL_START = re.compile(
    rf"(?i)(?:\w+ ?: ?|NB |.*\w{{3}}[.;] (?!in |en ))?{_ARTICLES}(?:{_PRICE_WORD}|in|en)\b"
)
_PRICE_LEVEL = (
    r"price[sd]?|costs?|pricelist|preis\w*|\w*kosten|prix|coûts?|tarifs?|precios?|tarifas?|prezzi"
    r"|listino"
)
_LINK = r"list|level|basis|base|year|as|of|in|for|at|from|von|stand|für|de|en|del|anno|año|année"
_PRICE_YEAR = re.compile(
    rf"(?i)\b(?:{_PRICE_LEVEL})(?:[ :,(]+(?:{_LINK})){{0,3}}[ :,(]+(?:([\w./ ]{{1,14}}?[ ./]))??"
    rf"({YEAR.pattern})(?! ?[-–/] ?\d)"
    rf"|(?<![-–/.])({YEAR.pattern}) (?:prices|price level|preisen?)\b"
)
_SIZE_UNIT = re.compile(
    r"(?i)\b(?:sizes?|capacit\w+|power|\w*leistung\w*|puissances?|potencias?|potenz[ae]|volum\w+)"
    r" (?:in|en) ([^\s,;()]+(?: (?:th|el|therm|ele[ck]tr)\w*)?)"
)
# Elsewhere, HT is a high temperature.
_HORS_TAXES = re.compile(
    r"((?i:prix|montants?|coûts?|tarifs?)(?: \w+)?|€|EUR|CHF|[Ee]uros?|^)"
    r"[ (]*HT\b(?![ -](?!en )[^\W\d])"
)
_WORD = re.compile(r"/[^\s,;:()\[\]]*\w|\d+(?:[.,']\d+)*|d'|[^\W\d]*[€£$]|[^\W\d]+\.?|\S")
_TIMES_THOUSAND = re.compile(
    r"(?<!\d)(?<!\d )(?:\bx|×|be multiplied by) ?(?=(?:€ ?)?1[ .,']?000\b)"
)
# Words after a unit that leave it a statement on the table. Others may start a sentence about it.
_QUALIFIER = re.compile(
    rf"(?i)$|[,;.()\[\]|–-]|(?:{YEAR.pattern}|for|für|pour|para|per|pro|je|par|por|of|de|di|at|bei|à"
    r"|net|nett?o|gross|brutt?o|each|stand|preisstand|in[ck]l\w*|ex[ck]l\w*|ohne|mit"
    r"|\w*leistung|capacity|heating|output|install\w+|therm\w+)\b"
)
# The unit of a figure that is given on the spot, as in `Budget (kCHF): 250`.
_OWN_FIGURE = re.compile(
    rf"[)\] ]*(?:[:=] ?\d|(?!{YEAR.pattern})\d[.,']?\d)[\d']*(?:[.,]\d+)?(?:$|[,;] )"
)
_CONVERTED = re.compile(r"(?i)conver[st]|umgerechn|original|origine|ursprüngl")
_OTHER_PRICES = re.compile(
    r"(?i)\b(?:subsid\w+|förder(?:ung|beitrag)|subventions?|electricity|strom(?:preis|tarif)\w*)"
    r"(?: (?:prices?|tariffs?|costs?))?:? (?=in[ck]l|ex|zzgl|HT|TTC)[^,;]*"
)
_PREPOSITIONS = {"in", "en", "i", "w", "v", "em"}
_PARTS_OF_A_UNIT = {"of", "de", "di", "d'", "k", "m", "t"}
_BOUNDS = {"", ",", ";", ":", "(", ")", "[", "]", "-", "–", "|", "."}
_BEFORE_AN_AMOUNT = re.compile(
    r"over|above|under|below|from|to|nearest|of|for|by|über|unter|ab|bis|auf|von|à|de|dès|a|desde"
    r"|hasta|da|oltre|[=<>]"
)


class Fact(NamedTuple):
    """One thing that a text says, such as the `currency` `CHF`.

    A fact `is_certain` unless the words can mean something else, as `CHF 1000` can be an amount.
    """

    aspect: str
    value: str
    is_certain: bool = True


class _Phrase(NamedTuple):
    """A run of words that make up a unit of money, with the word on either side."""

    text: str
    before: str
    after: str
    start: int
    end: int


def is_about_all_prices(note: str) -> bool:
    """Tell `All prices excl. VAT` from `Delivery excl. VAT`, and from a footnote to some rows."""
    return bool(_GENERAL_START.match(note) or money_unit(note))


def facts_in(text: str) -> list[Fact]:
    """Find the currency, multiple, `per`, VAT, price year, size unit and rating in a text."""
    text = unicodedata.normalize("NFKC", text.replace("10³", "1000"))
    text = text.replace("’", "'").replace("\n", "; ")
    facts = [Fact("rating", rating) for rating in ratings_in(text)]
    sizes = filter(None, map(size_unit, _SIZE_UNIT.findall(text)))
    facts += [Fact("size_unit", unit.symbol) for unit in sizes]
    for day, *years in _PRICE_YEAR.findall(text):
        facts += [Fact("price_year", "".join(years))] if period_of(day + "".join(years)) else []

    text = _TIMES_THOUSAND.sub(" in ", text)
    text = _without_amounts(PER.sub(_as_one_word, " ".join(with_plain_thousands(text).split())))
    for phrase in _phrases(text):
        facts += _facts_of_unit(phrase, text)
    text = _OTHER_PRICES.sub("", text)
    for vat in vat_statements(re.sub(r"\bHT\b", "", _HORS_TAXES.sub(r"\1 hors taxes", text))):
        facts += [Fact("vat", vat.status), Fact("vat_rate_pct", vat.rate_pct.replace(",", "."))]
    return [fact for fact in dict.fromkeys(facts) if fact.value]


def _as_one_word(per: re.Match[str]) -> str:
    label = per[1].rstrip(".:)]")
    unit = size_unit(label)
    return f" /{unit.symbol} {per[1][len(label) :]}" if unit else per[0].replace("/", " / ")


def _is_unit_word(word: str) -> bool:
    unit = money_unit(word)
    if unit is None or word in ("FR", "KR") or UNFAMILIAR_CODES.intersection(unit.currencies):
        return word.casefold() in _PARTS_OF_A_UNIT
    return bool(unit.currencies or unit.multiple > 1 or unit.per) or word in _PARTS_OF_A_UNIT


def _phrases(text: str) -> Iterator[_Phrase]:
    found = list(_WORD.finditer(text))
    words = [one[0] for one in found]
    for is_unit, run in groupby(range(len(words)), lambda at: _is_unit_word(words[at])):
        places = list(run)
        while places and words[places[-1]] in _PARTS_OF_A_UNIT:
            places.pop()
        while places and words[places[0]] in _PARTS_OF_A_UNIT - {"k", "m", "t"}:
            places.pop(0)
        if is_unit and places:
            first, last = places[0], places[-1]
            yield _Phrase(
                text=" ".join(words[first : last + 1]),
                before=words[first - 1].casefold() if first else "",
                after="".join(words[last + 1 : last + 2]),
                start=found[first].start(),
                end=found[last].end(),
            )


def _without_amounts(text: str) -> str:
    """Drop each sum of money with the rest of its clause: `delivery 300 CHF excl. VAT`."""
    for phrase in reversed(list(_phrases(text))):
        beside = [word for word in (phrase.before, phrase.after) if word[:1].isdigit()]
        is_amount = any(not YEAR.fullmatch(number) for number in beside)
        if is_amount and phrase.before not in _PREPOSITIONS:
            rest = re.sub(r"^.*?(?=[;)]|, |$)", "", text[phrase.start :], count=1)
            text = text[: phrase.start] + rest
    return text


def _facts_of_unit(phrase: _Phrase, text: str) -> Iterator[Fact]:
    unit = money_in(phrase.text)
    rest = text[phrase.end :].strip()
    if unit.unknown or size_unit(phrase.after) or _OWN_FIGURE.match(rest):
        return
    words_before = re.findall(r"\w+", text[: phrase.start])
    follows_price_word = bool(words_before and PRICE_WORD.fullmatch(words_before[-1]))
    is_announced = phrase.before in _PREPOSITIONS
    is_bracketed = phrase.before in ("(", "[")
    stands_apart = phrase.before in _BOUNDS and phrase.after in _BOUNDS
    # `Turnover in MCHF` has a subject of its own, and `Heat pumps, in MCHF` has none.
    clause = re.split(r"[;–]|, | - ", text[: phrase.start])[-1]
    has_subject = len(re.findall(r"\w+", clause)) > int(is_announced)
    is_about_prices = bool(PRICE_WORD.search(clause)) or not has_subject
    year = next((word for word in (phrase.before, phrase.after) if YEAR.fullmatch(word)), "")

    is_complete = phrase.text.endswith(".") or _QUALIFIER.match(rest) or VAT_WORDS.match(rest)
    is_certain = (is_about_prices or is_bracketed) and bool(is_complete or rest.startswith("HT"))
    if unit.currencies and "1000" in phrase.text.split():
        # This may also be a sum of money.
        is_certain &= is_announced or is_bracketed or follows_price_word or phrase.text == text
        is_unit = is_announced or is_bracketed or is_about_prices
        is_unit &= not _BEFORE_AN_AMOUNT.fullmatch(phrase.before)
    elif unit.currencies:
        # `Fr` may be Friday, and `ESP` Spain.
        is_unmistakable = bool(re.search(r"[A-Z]{3}|[€£$]|[Ee]uro|Franken", phrase.text))
        is_set_off = bool(stands_apart or year or unit.multiple > 1 or unit.per)
        is_current = REPLACED_BY_EURO.keys().isdisjoint(unit.currencies)
        is_unit = is_current and (follows_price_word or (is_unmistakable and is_set_off))
        is_unit |= is_announced
    elif unit.multiple > 1:
        is_unit = is_announced or (is_about_prices and stands_apart and phrase.text != "1000")
        is_unit &= (phrase.before, phrase.text) != ("in", "miles")
        is_certain &= phrase.text != text  # A lone `Miles` or `Mila` may be a name.
    else:
        is_unit = follows_price_word

    if is_unit:
        per = unit.per.symbol if unit.per and unit.per.kind != "time" else ""
        words = re.split(r"[,;(]", text[: phrase.start])[-1] + re.split(r"[,;(]", rest)[0]
        yield Fact("currency", "" if _CONVERTED.search(words) else "/".join(unit.currencies))
        yield Fact("price_year", year if unit.currencies else "")
        yield Fact("multiple", f"{unit.multiple:.0f}" if unit.multiple > 1 else "", is_certain)
        yield Fact("per", per, is_certain)
