"""Every key that a study's config may have. docs/config.md explains them."""

import codecs
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

from heatcost.messages import listing, suggestion
from heatcost.tables.units import CURRENCIES, SIZE_SYMBOLS, size_unit

FORMAT_VERSION = 1


def _lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _known_unit(label: str) -> str:
    if unit := size_unit(label):
        return unit.symbol
    raise ValueError(f"'{label}' is not one of {listing(SIZE_SYMBOLS, most=30)}")


def _known_currency(code: str) -> str:
    if code.upper() in CURRENCIES:
        return code.upper()
    raise ValueError(f"'{code}' is not a currency of the ECB{suggestion(code, CURRENCIES)}")


def _known_encoding(name: str) -> str:
    try:
        b"".decode(name)
        return codecs.lookup(name).name
    except LookupError:
        raise ValueError(f"'{name}' is not a text encoding") from None


def _decimal_mark(value: object) -> object:
    return {"point": ".", "comma": ","}.get(str(value).lower(), value)


def _rising(breaks: list[float]) -> list[float]:
    if breaks != sorted(set(breaks)):
        raise ValueError("the breaks must rise")
    return breaks


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Name = Annotated[str, BeforeValidator(_lower), StringConstraints(pattern=r"^[a-z][a-z0-9_]*$")]
Country = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{2}$", to_upper=True)]
Currency = Annotated[str, AfterValidator(_known_currency)]
Unit = Annotated[str, AfterValidator(_known_unit)]
Year = Annotated[int, Field(ge=1950, le=2100)]
Positive = Annotated[float, Field(gt=0)]
Fraction = Annotated[float, Field(gt=0, lt=1)]
Vat = Annotated[Literal["included", "excluded"], BeforeValidator(_lower)]
Scope = Annotated[Literal["equipment", "installed"], BeforeValidator(_lower)]
RowBasis = Annotated[Literal["observed", "synthetic"], BeforeValidator(_lower)]
Form = Literal["linear", "specific", "per_unit"]
Method = Literal["ols", "weighted", "hc3", "robust"]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _without_empty_keys(cls, given: object) -> object:
        """A key whose lines are all commented out has its default."""
        if not isinstance(given, dict):
            return given
        return {
            key: value
            for key, value in given.items()
            if value is not None or key not in cls.model_fields
        }

    def stated(self) -> dict[str, str]:
        """The keys that have a value, as a cell of a table would hold it."""
        return {key: str(value) for key, value in self.model_dump(exclude_none=True).items()}


class Money(Section):
    currency: Currency
    price_year: Year
    fixed_exchange_rates: dict[Currency, Positive] = {}
    price_index: Text = "reference/euro_area_inflation.csv"
    inflation_beyond_index_pct: Annotated[float, Field(gt=-100)] | None = None


class Component(Section):
    size_unit: Unit
    label: Text | None = None


class PriceValues(Section):
    """What a table of prices may leave unsaid."""

    country: Country | None = None
    size_unit: Unit | None = None
    currency: Currency | None = None
    price_year: Year | None = None
    vat: Vat | None = None
    vat_rate_pct: Annotated[float, Field(ge=0, lt=100)] | None = None
    source: Text | None = None
    row_basis: RowBasis | None = None


class QuoteValues(PriceValues):
    component: Name | None = None
    scope: Scope | None = None
    rating: Text | None = None


class FileMapping(Section):
    """How to read one file, or all that match a pattern, without editing it."""

    file: Text
    sheet: Text | None = None
    decimal: Annotated[Literal[".", ","], BeforeValidator(_decimal_mark)] | None = None
    encoding: Annotated[str, AfterValidator(_known_encoding)] | None = None
    columns: dict[str, Text | None] = {}
    translate: dict[str, dict[str, str]] = {}
    values: PriceValues = PriceValues()
    assume: PriceValues = PriceValues()
    caveat: str = ""

    def check_roles(self, roles: list[str]) -> None:
        for key in ("columns", "translate"):
            for role in getattr(self, key):
                if role not in roles:
                    nearest = suggestion(role, roles, cutoff=0)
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


class PublishedAssumptions(Section):
    price_year: Year | None = None
    vat: Vat | None = None


class Published(Section):
    assume: PublishedAssumptions = PublishedAssumptions()


class FitChoice(Section):
    form: Form = "linear"
    method: Method = "ols"
    weight_exponent: Annotated[float, Field(ge=-4, le=4)] = 2
    breaks: Annotated[list[Positive], AfterValidator(_rising)] = []


class FitRule(FitChoice):
    """Choices for the fits that match; a later rule overrides the keys that it states."""

    component: Name | None = None
    country: Country | None = None
    scope: Scope | None = None


class Thresholds(Section):
    min_quotes: Annotated[int, Field(ge=3)] = 5
    min_r_squared: Fraction = 0.5
    max_leave_one_out_error: Positive = 0.3
    significance: Fraction = 0.05


class Fitting(Section):
    level: Fraction = 0.95
    rules: list[FitRule] = []
    diagnostics: Thresholds = Thresholds()

    def choice_for(self, component: str, country: str, scope: str) -> FitChoice:
        subject = {"component": component, "country": country, "scope": scope}
        chosen: dict[str, Any] = {}
        for rule in self.rules:
            if all(getattr(rule, key) in (None, value) for key, value in subject.items()):
                chosen |= rule.model_dump(exclude_unset=True, exclude=set(subject))
        return FitChoice(**chosen)


class Figures(Section):
    width_mm: Annotated[float, Field(ge=60, le=300)] = 90
    font_size_pt: Annotated[float, Field(ge=5, le=16)] = 8
    dpi: Annotated[int, Field(ge=72, le=1200)] = 300


class Config(Section):
    format_version: int = 1
    title: Text = "Cost study"
    money: Money
    components: dict[Name, Component] = {}
    quotes: Quotes = Quotes()
    published: Published = Published()
    fitting: Fitting = Fitting()
    figures: Figures = Figures()
