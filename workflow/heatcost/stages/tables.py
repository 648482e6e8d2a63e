"""Write the result tables, once every stage that feeds them has succeeded."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost.correlations import correlation
from heatcost.correlations.correlation import Correlation
from heatcost.files import write_json
from heatcost.stages.outcome import Outcome
from heatcost.tables.writing import write_csv

DIAGNOSTIC_COLUMNS = ["correlation", "check", "severity", "finding", "advice"]
SET_ASIDE_COLUMNS = ["file", "sheet", "row", "quote_id", "reason"]


def write_tables(
    settings: Mapping[str, Any], outcome: Outcome, quotes: pd.DataFrame, paths: Mapping[str, Path]
) -> None:
    correlations = [Correlation.from_record(record) for record in outcome.correlations]
    correlations.sort(key=lambda one: one.subject)
    rows = [one.as_row(settings["level"]) for one in correlations]
    tables = {
        "correlations": pd.DataFrame(rows, columns=correlation.COLUMNS).astype({"n": "Int64"}),
        "diagnostics": pd.DataFrame(outcome.diagnostics, columns=DIAGNOSTIC_COLUMNS),
        "set_aside": pd.DataFrame(outcome.set_aside, columns=SET_ASIDE_COLUMNS),
        "quotes": quotes,
    }
    for name, table in tables.items():
        write_csv(table, paths[f"{name}.csv"])
    write_json(paths["table_inputs.json"], settings["inputs"])
