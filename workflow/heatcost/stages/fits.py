"""Fit the quotes, alone and with the published lines."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatcost.costs.blending import blend_quotes, mark_preferred
from heatcost.costs.correlation import Correlation
from heatcost.costs.quote_exposures import quote_exposures
from heatcost.costs.refitting import refit_quotes
from heatcost.costs.settings import Blending, Fitting
from heatcost.stages.job import log
from heatcost.stages.outcome import Outcome


def fit(
    settings: Mapping[str, Any], quotes: pd.DataFrame, published: Outcome
) -> tuple[pd.DataFrame, Outcome]:
    """Returns what the fit made of each quote, and an outcome with the catalogue in it."""
    catalogue = [Correlation.from_record(record) for record in published.correlations]
    fitting, blending = Fitting(**settings["fitting"]), Blending(**settings["blending"])
    refits = refit_quotes(quotes, fitting, catalogue)
    blends, blend_diagnostics = blend_quotes(quotes, catalogue, blending, fitting, refits)
    diagnostics = refits.diagnostics + blend_diagnostics
    for row in diagnostics:
        if row["severity"] == "poor" or row["check"] in ("mixed_ratings", "prior_conflict"):
            log.warning("%s: %s", row["correlation"], row["finding"])
    everything = mark_preferred([*catalogue, *refits.correlations, *blends], blending)
    records = [correlation.as_record() for correlation in everything]
    exposures = list(quote_exposures(quotes, refits, blends))
    return refits.marks, Outcome(correlations=records, diagnostics=diagnostics, exposures=exposures)
