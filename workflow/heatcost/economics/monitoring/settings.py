"""Settings of the monitoring part. See docs/monitoring.md."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from heatcost.economics.indicators.criteria import Criteria
from heatcost.io.series.settings import SeriesSettings
from heatcost.io.setting_types import Positive, RowBasis, Section, Text


class SeriesFile(SeriesSettings, Criteria):
    """How to read a time series, and the criteria of its indicators."""

    # An assumption: a unit that is wrong by a factor of 1,000 takes any real SPF below it.
    lowest_spf: Annotated[float, Field(ge=0, le=1)] = 0.02
    # An assumption: no heat pump reaches it, but a system with much solar heat can.
    highest_spf: Positive = 20


class Gas(Section):
    """A charge of gas. `gas` and `use` name rows of the tables in `raw_data/reference/`."""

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
