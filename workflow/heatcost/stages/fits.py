"""Fit the quotes."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatcost.config.schema import Fitting
from heatcost.correlations.correlation import Correlation
from heatcost.correlations.refitting import refit_quotes
from heatcost.stages.job import log
from heatcost.stages.outcome import Outcome


def fit(
    settings: Mapping[str, Any], quotes: pd.DataFrame, published: Outcome
) -> tuple[pd.DataFrame, Outcome]:
    """Returns what the fit made of each quote, and the outcome."""
    catalogue = [Correlation.from_record(record) for record in published.correlations]
    refits = refit_quotes(quotes, Fitting(**settings["fitting"]), catalogue)
    for row in refits.diagnostics:
        if row["severity"] == "poor" or row["check"] == "mixed_ratings":
            log.warning("%s: %s", row["correlation"], row["finding"])
    records = [correlation.as_record() for correlation in refits.correlations]
    return refits.marks, Outcome(correlations=records, diagnostics=refits.diagnostics)
