"""Standard values for what people type in a cell. Unknown text stays, for the schema to refuse."""

import re
import unicodedata
from collections.abc import Callable

from heatcost.io.countries import country_code
from heatcost.io.headers import folded
from heatcost.io.periods import period_of
from heatcost.io.units import money_unit

_VAT = {
    **dict.fromkeys(["included", "incl", "inkl", "inclusive", "gross", "brutto"], "included"),
    **dict.fromkeys(["excluded", "excl", "exkl", "exclusive", "net", "netto"], "excluded"),
    **dict.fromkeys(["yes", "true"], "included"),
    **dict.fromkeys(["no", "false"], "excluded"),
}


def _vat(text: str) -> str:
    label = money_unit(text)
    return _VAT.get(folded(text).rstrip("."), label.vat if label and label.vat else text)


def _year(text: str) -> str:
    period = period_of(text)
    return str(period.year) if period else text


def _percentage(text: str) -> str:
    """A workbook stores 8.1 % as 0.081, and no rate of VAT is under one percent."""
    number = text.removesuffix("%").strip().replace(",", ".")
    is_fraction = re.fullmatch(r"0\.[0-4]\d*", number) and not text.endswith("%")
    return f"{100 * float(number):.10g}" if is_fraction else number


def _name(text: str) -> str:
    """`Air/water` is `air_water`, and `Abwärme` is `abwarme`."""
    letters = unicodedata.normalize("NFKD", folded(text))
    return "_".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


PLAIN_VALUE: dict[str, Callable[[str], str]] = {
    "component": folded,
    "heat_source": _name,
    "scope": folded,
    "row_basis": folded,
    "country": lambda text: country_code(text) or text,
    "vat": _vat,
    "price_year": _year,
    "vat_rate_pct": _percentage,
    "rating": lambda text: re.sub(r"[\s/]", "", text).upper(),
}
