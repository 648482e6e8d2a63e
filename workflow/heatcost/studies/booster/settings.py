"""Settings of the booster part: its cases, each a site with its prices."""

from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StringConstraints,
    ValidationError,
)

from heatcost.io.setting_types import Fraction, Percent, Positive, Section, Text, Year
from heatcost.messages import suggestion

HOT_WATER_C = 60.0
HOURS_OF_A_LEAP_YEAR = 8784

# The bound catches a price in cents or per MWh.
EurPerKwh = Annotated[float, Field(gt=0, lt=2)]
CaseName = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_-]{0,59}$")]


def _as_measured(hot_water_c: float) -> float:
    if hot_water_c != HOT_WATER_C:
        raise ValueError(f"the heat pump's correlations hold only for {HOT_WATER_C:g} °C")
    return hot_water_c


class Prices(Section):
    """In euros of `year`. Energy is before taxes; maintenance is yearly and as it is paid."""

    year: Year
    gas_eur_per_kwh: EurPerKwh
    electricity_eur_per_kwh: EurPerKwh
    electricity_tax_pct: Percent = 0
    vat_pct: Percent
    extra_maintenance_eur: float

    @property
    def vat_factor(self) -> float:
        return 1 + self.vat_pct / 100


class Case(Section):
    """`heat_pump_cost` and `exchanger_cost` each name a correlation or a component."""

    waste_water_kg_per_h: Positive
    waste_water_c: float
    tap_water_c: float
    hot_water_c: Annotated[float, AfterValidator(_as_measured)] = HOT_WATER_C
    max_hot_water_kg_per_h: Positive | None = None
    hours_per_year: Annotated[float, Field(gt=0, le=HOURS_OF_A_LEAP_YEAR)]
    boiler_efficiency: Annotated[float, Field(gt=0, le=1.11)] = 0.95
    interest_pct: Annotated[float, Field(gt=-100, lt=100)]
    lifetime_years: Annotated[int, Field(ge=1, le=100)]
    prices: Prices
    investment_factor: Positive = 1
    heat_pump_cost: Text | None = None
    exchanger_cost: Text | None = None


def _with_likes_copied(given: object) -> object:
    """A case takes what it does not state from the one it is `like`.

    `prices` is taken whole or not at all, so that the money of two years cannot mix.
    """
    if not isinstance(given, dict):
        return given
    cases: dict[str, Any] = {}
    for name, stated in given.items():
        if not isinstance(stated, dict) or "like" not in stated:
            cases[name] = stated
            continue
        own = dict(stated)
        model = str(own.pop("like"))
        earlier = list(given)[: list(given).index(name)]
        if model not in earlier:
            hint = suggestion(model, map(str, earlier))
            raise ValueError(f"'{name}' is like '{model}', which is no case above it{hint}")
        if _is_valid(cases.get(model)):  # Else its fault would be repeated for every copy.
            cases[name] = cases[model] | own
    return cases


def _is_valid(case: object) -> bool:
    try:
        Case.model_validate(case)
    except ValidationError:
        return False
    return True


Cases = Annotated[dict[CaseName, Case], BeforeValidator(_with_likes_copied)]


class Booster(Section):
    cases: Cases = {}
    near_optimal_share: Fraction = 0.01

    @property
    def uses_correlations(self) -> bool:
        return any(case.heat_pump_cost or case.exchanger_cost for case in self.cases.values())
