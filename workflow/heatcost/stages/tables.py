"""Write the result tables, once every stage that feeds them has succeeded."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from heatcost.costs import correlation
from heatcost.files import write_json
from heatcost.io.writing import write_csv
from heatcost.stages.outcome import Outcome, Rows
from heatcost.workspace.parts import booster, monitoring, pricing, sweeps, variations

COLUMNS = {
    "correlations": ",".join(correlation.COLUMNS),
    "diagnostics": "correlation,check,severity,finding,advice",
    "set_aside": "file,sheet,row,quote_id,reason",
    "reproduction": "study,item,published,computed,unit,role,status,note,published_up_to",
    "project_costs": "project_id,row_basis,heat_source,size,category,status,cost,observed,line,"
    "prediction_low,prediction_high,correlation,reason",
    "project_specific_costs": "correlation,basis,row_basis,heat_source,size,specific_cost,"
    "mean_low,mean_high,extrapolated",
    "project_shares": "row_basis,heat_source,category,share,projects,imputed",
    "project_checks": "row_basis,check,item,n,median_error,bias,with_interval,coverage,level",
    "monitoring": monitoring.COLUMNS,
    "booster": booster.COLUMNS,
    "combisystem": variations.COLUMNS,
    "scenarios": "scenario,kpi,value,unit,weather,note,row_basis,reference",
    **pricing.COLUMNS,
    **sweeps.COLUMNS,
    "changes": "item,before,after,cause",
    "new_quotes": "quote_id,component,country,scope,row_basis,size,price,correlation,expected,"
    "prediction_low,prediction_high,level,verdict,extrapolated",
}
FROM_OUTCOMES = [name for name in COLUMNS if name not in ("correlations", "changes", "new_quotes")]


def columns_of(table: str, rows: Sequence[Mapping[str, Any]]) -> list[str]:
    columns = COLUMNS[table].split(",")
    if table == "sweeps":  # Each sweep adds its own keys and indicators.
        columns = list(dict.fromkeys([*columns, *(name for row in rows for name in row)]))
    return columns


def write_rows(table: str, rows: Rows, paths: Mapping[str, Path]) -> None:
    frame = pd.DataFrame(rows, columns=columns_of(table, rows))
    counts = {name: "Int64" for name in ("n", "rank") if name in frame}
    write_csv(frame.astype(counts), paths[f"{table}.csv"])


def write_tables(
    settings: Mapping[str, Any],
    outcome: Outcome,
    rows: Mapping[str, pd.DataFrame],
    paths: Mapping[str, Path],
) -> None:
    """`rows` holds the quotes and the projects."""
    lines = [one.as_row(one.level_or(settings["level"])) for one in outcome.sorted_correlations()]
    write_rows("correlations", lines, paths)
    # A scenario's money follows its physics, though another job gave it.
    names = list(dict.fromkeys(row["scenario"] for row in outcome.scenarios))
    outcome.scenarios.sort(key=lambda row: names.index(row["scenario"]))
    for table in FROM_OUTCOMES:
        write_rows(table, getattr(outcome, table), paths)
    for table, frame in rows.items():
        write_csv(frame, paths[f"{table}.csv"])
    write_json(paths["table_inputs.json"], settings["inputs"])
