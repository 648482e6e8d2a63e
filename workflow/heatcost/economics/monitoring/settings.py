"""Settings of the monitoring part. See docs/monitoring.md."""

from typing import Annotated, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatcost.economics.indicators.criteria import Criteria
from heatcost.io.series.flow_units import EXAMPLES, flow_unit
from heatcost.io.series.request import FLOWS, ROLES, SENSOR, VALUE, DateOrder, SeriesRequest, Stamp
from heatcost.io.series.time_zones import time_zone
from heatcost.io.setting_types import DecimalMark, Encoding, Positive, RowBasis, Section, Text
from heatcost.messages import listing, suggestion

MINUTES_OF_A_LEAP_YEAR = 366 * 24 * 60

Value = TypeVar("Value")


def _by_role(roles: tuple[str, ...]) -> AfterValidator:
    def check(values: dict[str, Value]) -> dict[str, Value]:
        for role in values.keys() - roles:
            known = f"; the roles are {listing(roles, most=20)}"
            raise ValueError(f"'{role}' is no role{suggestion(role, roles) or known}")
        return values

    return AfterValidator(check)


def _known_flow_unit(label: str) -> str:
    if not flow_unit(label):
        raise ValueError(f"'{label}' is no unit of power or energy, such as {EXAMPLES}")
    return label


def _known_zone(name: str) -> str:
    time_zone(name)
    return name


def _as_list(headers: object) -> object:
    return headers if isinstance(headers, list | tuple) else [] if headers is None else [headers]


def _addable(columns: dict[str, list[str]]) -> dict[str, list[str]]:
    for role, headers in columns.items():
        if len(headers) > 1 and role not in FLOWS:
            raise ValueError(f"{role} has {len(headers)} columns, but only flows can be added")
    if columns.get(VALUE) and not columns.get(SENSOR):
        raise ValueError(f"{VALUE} is a role in a long table, which needs {SENSOR} too")
    return columns


FlowUnit = Annotated[Text, AfterValidator(_known_flow_unit)]
Headers = Annotated[list[Text], BeforeValidator(_as_list)]


class SeriesFile(Criteria):
    """How to read a time series, and the criteria of its indicators."""

    columns: Annotated[dict[str, Headers], _by_role(ROLES), AfterValidator(_addable)] = {}
    unit: FlowUnit | None = None
    units: Annotated[dict[str, FlowUnit], _by_role(FLOWS)] = {}
    timezone: Annotated[Text, AfterValidator(_known_zone)] | None = None
    stamp: Stamp | None = None
    step_minutes: Annotated[float, Field(ge=0.01, le=MINUTES_OF_A_LEAP_YEAR)] | None = None
    date_order: DateOrder | None = None
    sheet: Text | None = None
    decimal: DecimalMark | None = None
    encoding: Encoding | None = None
    # An assumption: a unit that is wrong by a factor of 1,000 takes any real SPF below it.
    lowest_spf: Annotated[float, Field(ge=0, le=1)] = 0.02
    # An assumption: no heat pump reaches it, but a system with much solar heat can.
    highest_spf: Positive = 20

    @property
    def request(self) -> SeriesRequest:
        return SeriesRequest(**self.model_dump(include=set(SeriesRequest.__dataclass_fields__)))


class Gas(Section):
    """`gas` and `use` name rows of the tables in `raw_data/reference/`."""

    gas: Text
    mass_kg: Positive
    use: Text


class Site(SeriesFile):
    file: Text
    name: Text | None = None
    row_basis: RowBasis = "observed"
    caveat: str = ""
    public: bool = False
    grid_factors: Text | None = None
    gases: list[Gas] = []
    service_years: Positive | None = None

    @model_validator(mode="after")
    def _all_that_tewi_needs(self) -> Self:
        lacking = [
            key for key in ("gases", "service_years", "grid_factors") if not getattr(self, key)
        ]
        if (self.gases or self.service_years) and lacking:
            raise ValueError(f"TEWI also needs {' and '.join(lacking)}")
        return self


class Monitoring(Section):
    files: list[Site] = []
