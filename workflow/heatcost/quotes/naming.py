"""How a row is named in messages, in the config and in results."""

import pandas as pd

from heatcost.messages import place


def row_names(rows: pd.DataFrame, identifier: str) -> pd.Series:
    """Each row's id, or else `file:row` (`file:sheet:row` in a workbook)."""
    nameless = rows[identifier] == ""
    if not nameless.any():
        return rows[identifier]
    file, sheet, row = (rows[name].astype("str") for name in ("file", "sheet", "row"))
    return rows[identifier].mask(nameless, file + (":" + sheet).where(sheet != "", "") + ":" + row)


def places_of(rows: pd.DataFrame) -> pd.Series:
    where = rows[["file", "sheet", "row"]].itertuples(index=False)
    return pd.Series([place(*one) for one in where], index=rows.index, dtype="str")
