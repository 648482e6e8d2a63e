"""A study's correlations and market, for callers outside the workflow."""

import contextlib

from heatcost.costs.correlation import Correlation
from heatcost.costs.correlation_table import correlations_in
from heatcost.costs.result_tables import CORRELATIONS
from heatcost.economics.pricing.market import Market
from heatcost.io.result_table import Tables
from heatcost.io.writing import read_result
from heatcost.messages import InputError
from heatcost.stages.market import study_market
from heatcost.workspace import layout
from heatcost.workspace.settings import Settings

CORRELATIONS_FILE = layout.TABLES / f"{CORRELATIONS.name}.csv"


def stored_correlations() -> list[Correlation]:
    """Read the correlations of the last run."""
    try:
        rows = read_result(CORRELATIONS_FILE).to_dict("records")
        return list(map(Correlation.from_record, rows))
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{CORRELATIONS_FILE} is damaged; `heatcost run` makes it again") from None


def computed_correlations(settings: Settings, *, with_projects: bool = False) -> list[Correlation]:
    """Fit the correlations to the study's present inputs, and write nothing."""
    # statsmodels is slow to import, and a study that has been run does not need it.
    from heatcost.stages.costs import fit_costs
    from heatcost.stages.projects import allocate_projects

    tables = [fit_costs(**settings.arguments_of(fit_costs))]
    if with_projects:
        tables.append(allocate_projects(**settings.arguments_of(allocate_projects)))
    return correlations_in(Tables.joined(tables).rows(CORRELATIONS))


def present_market(settings: Settings) -> Market:
    """Give what prices a scenario at the study's present inputs."""
    correlations = None
    if settings.tables_are_current():
        with contextlib.suppress(OSError, InputError):
            correlations = stored_correlations()
    if correlations is None:
        correlations = computed_correlations(settings)
    return study_market(correlations, **settings.arguments_of(study_market))
