"""Settings that say how to read a file in another shape."""

import unicodedata
from fnmatch import fnmatchcase
from typing import Self

from pydantic import model_validator

from heatcost.config.values import (
    Country,
    Currency,
    DecimalMark,
    Encoding,
    Name,
    Percent,
    RowBasis,
    Scope,
    Section,
    Text,
    Unit,
    Vat,
    Year,
)
from heatcost.messages import suggestion


class PriceValues(Section):
    """What a table of prices may leave unsaid."""

    country: Country | None = None
    size_unit: Unit | None = None
    currency: Currency | None = None
    price_year: Year | None = None
    vat: Vat | None = None
    vat_rate_pct: Percent | None = None
    source: Text | None = None
    row_basis: RowBasis | None = None


class QuoteValues(PriceValues):
    component: Name | None = None
    scope: Scope | None = None
    rating: Text | None = None


class RowFilter(Section):
    """Excludes the rows that have `value` in one of the file's own columns."""

    column: Text
    value: Text
    reason: Text


class FileMapping(Section):
    """How to read one file, or all that match a pattern, without editing it."""

    file: Text
    sheet: Text | None = None
    decimal: DecimalMark | None = None
    encoding: Encoding | None = None
    columns: dict[str, Text | None] = {}
    translate: dict[str, dict[str, str]] = {}
    values: PriceValues = PriceValues()
    assume: PriceValues = PriceValues()
    exclude_where: list[RowFilter] = []
    caveat: str = ""
    public: bool = False

    def is_named(self, name: str) -> bool:
        return unicodedata.normalize("NFC", self.file).casefold() == name.casefold()

    def matches(self, name: str) -> bool:
        return self.is_named(name) or fnmatchcase(name.lower(), self.file.lower())

    def check_roles(self, roles: list[str]) -> None:
        for key in ("columns", "translate"):
            for role in getattr(self, key):
                if role not in roles:
                    nearest = suggestion(role, roles)
                    raise ValueError(f"{key}.{role} is an unknown key{nearest}")


class QuoteFile(FileMapping):
    values: QuoteValues = QuoteValues()
    assume: QuoteValues = QuoteValues()

    @model_validator(mode="after")
    def _known_roles(self) -> Self:
        self.check_roles(["quote_id", "size", "price", *QuoteValues.model_fields])
        return self


class Quotes(Section):
    files: list[QuoteFile] = []
    exclude: dict[str, Text] = {}
