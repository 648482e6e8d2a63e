"""A study's config, and its sections that have no file of their own. See docs/config.md."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Annotated, Any, Literal

from pydantic import Field

from heatcost.config.booster import Booster
from heatcost.config.files import Quotes
from heatcost.config.monitoring import Monitoring
from heatcost.config.pricing import Pricing
from heatcost.config.projects import Projects
from heatcost.config.sweeps import Sweep
from heatcost.config.values import (
    Country,
    Currency,
    Form,
    Fraction,
    Method,
    Name,
    Positive,
    RisingSizes,
    ScenarioName,
    Scope,
    Section,
    Text,
    Unit,
    Vat,
    WeightExponent,
    Year,
)
from heatcost.config.variations import Variations

FORMAT_VERSION = 1
# The keys that say how results are shown. No result table depends on them.
PRESENTATION = {"title", "figures", "publishing", "plotted_scenarios"}
# In raw_data/.
EURO_AREA_INDEX = "reference/euro_area_inflation.csv"
NATIONAL_INDICES = "reference/national_inflation.csv"


class Money(Section):
    currency: Currency
    price_year: Year
    fixed_exchange_rates: dict[Currency, Positive] = {}
    price_index: Text | None = None
    price_index_area: Text | None = None
    inflation_beyond_index_pct: Annotated[float, Field(gt=-100)] | None = None

    @property
    def names_euro_index(self) -> bool:
        return PurePath(self.price_index or "") == PurePath(EURO_AREA_INDEX)

    @property
    def index_file(self) -> str:
        """The price index in `raw_data/`. The euro area's never serves another currency."""
        if self.price_index and not self.names_euro_index:
            return self.price_index
        return EURO_AREA_INDEX if self.currency == "EUR" else NATIONAL_INDICES


class Component(Section):
    size_unit: Unit
    label: Text | None = None


class PublishedAssumptions(Section):
    price_year: Year | None = None
    vat: Vat | None = None


class Published(Section):
    assume: PublishedAssumptions = PublishedAssumptions()
    assume_for: dict[Text, PublishedAssumptions] = {}

    def assumed_for(self, source: str) -> PublishedAssumptions:
        """`assume`, overridden by each entry of `assume_for` that the source starts with."""
        assumed = self.assume.model_dump()
        for start, own in self.assume_for.items():
            assumed |= own.model_dump(exclude_none=True) if source.startswith(start) else {}
        return PublishedAssumptions(**assumed)


class FitChoice(Section):
    form: Form = "linear"
    method: Method = "ols"
    weight_exponent: WeightExponent = 2
    breaks: RisingSizes = []

    @property
    def scatter_exponent(self) -> float:
        """The power of size with which a fit takes the scatter of the total cost to grow."""
        if self.method == "weighted":
            return self.weight_exponent / 2
        return float(self.form != "linear")


class SubjectRule(Section):
    """Holds for the subjects that match. A later rule overrides the keys that it states."""

    component: Name | None = None
    country: Country | None = None
    scope: Scope | None = None


def _stated_for(rules: Sequence[SubjectRule], *subject: str) -> dict[str, Any]:
    keys = dict(zip(SubjectRule.model_fields, subject, strict=True))
    stated: dict[str, Any] = {}
    for rule in rules:
        if all(getattr(rule, key) in (None, value) for key, value in keys.items()):
            stated |= rule.model_dump(exclude_unset=True, exclude=set(keys))
    return stated


class FitRule(FitChoice, SubjectRule):
    pass


class Thresholds(Section):
    min_quotes: Annotated[int, Field(ge=3)] = 5
    min_r_squared: Fraction = 0.5
    max_leave_one_out_error: Positive = 0.3
    max_interval: Positive = 0.3
    significance: Fraction = 0.05


class Fitting(Section):
    level: Fraction = 0.95
    rules: list[FitRule] = []
    diagnostics: Thresholds = Thresholds()

    def choice_for(self, component: str, country: str, scope: str) -> FitChoice:
        return FitChoice(**_stated_for(self.rules, component, country, scope))


class BlendChoice(Section):
    prior_quotes: Positive = 5
    relative_scatter: Positive | None = None
    size_range: Annotated[RisingSizes, Field(min_length=2, max_length=2)] | None = None
    preferred_basis: Literal["published", "refit", "blended"] = "blended"


class BlendRule(BlendChoice, SubjectRule):
    pass


class Blending(BlendChoice):
    rules: list[BlendRule] = []

    def choice_for(self, component: str, country: str, scope: str) -> BlendChoice:
        general = self.model_dump(exclude={"rules"})
        return BlendChoice(**general | _stated_for(self.rules, component, country, scope))


class Figures(Section):
    width_mm: Annotated[float, Field(ge=60, le=300)] = 90
    font_family: Text = "DejaVu Sans"
    font_size_pt: Annotated[float, Field(ge=5, le=16)] = 8
    dpi: Annotated[int, Field(ge=72, le=1200)] = 300


class Publishing(Section):
    confidential: bool = False
    fewest_prices: Annotated[int, Field(ge=3)] = 5
    largest_leverage: Annotated[float, Field(gt=0, lt=1)] = 0.8
    sizes: dict[Text, Positive] = {}


class Config(Section):
    format_version: int = 1
    title: Text = "Cost study"
    money: Money
    components: dict[Name, Component] = {}
    quotes: Quotes = Quotes()
    published: Published = Published()
    fitting: Fitting = Fitting()
    blending: Blending = Blending()
    projects: Projects = Projects()
    monitoring: Monitoring = Monitoring()
    booster: Booster = Booster()
    scenario_parts: dict[ScenarioName, dict[str, Any]] = {}
    scenarios: dict[ScenarioName, dict[str, Any]] = {}
    variations: Variations = Variations()
    plotted_scenarios: list[ScenarioName] | None = None
    pricing: Pricing = Pricing()
    sweeps: dict[Name, Sweep | None] = {}
    figures: Figures = Figures()
    publishing: Publishing = Publishing()
