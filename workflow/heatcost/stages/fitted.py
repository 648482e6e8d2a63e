"""The work of the three jobs that lead to the correlations, for those who cannot wait for them."""

from collections.abc import Mapping
from typing import Any

from heatcost.costs.correlation import Correlation
from heatcost.stages import catalogue, fits, quotes

Settings = Mapping[str, Any]


def fitted_now(loading: Settings, reading: Settings, fitting: Settings) -> list[Correlation]:
    """From the settings of `load_catalogue`, `read_quotes` and `fit_quotes`."""
    _, fitted = fits.fit(fitting, quotes.read(reading)[0], catalogue.load(loading))
    return fitted.sorted_correlations()
