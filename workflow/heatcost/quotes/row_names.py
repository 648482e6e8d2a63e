"""How a row is named in messages, in the config and in results."""

import pandas as pd

from heatcost.messages import place

# A carried column, which tells apart the prices that stand side by side in one row.
PRICE_COLUMN = "price_column"


def row_names(rows: pd.DataFrame, identifier: str) -> pd.Series:
    """Name each row by its id, or else as `file:row` (`file:sheet:row` in a workbook).

    Of several prices in one row, each also has the letter of its column: `file:sheet:row:C`.
    """
    nameless = rows[identifier] == ""
    if not nameless.any():
        return rows[identifier]
    file, sheet, row = (rows[name].astype("str") for name in ("file", "sheet", "row"))
    names = file + (":" + sheet).where(sheet != "", "") + ":" + row
    for _, letters in rows.filter(regex=f"^(other:)?{PRICE_COLUMN}$").items():
        names += (":" + letters.astype("str")).fillna("").replace(":", "")
    return rows[identifier].mask(nameless, names)


def places_of(rows: pd.DataFrame) -> pd.Series:
    """Name the place of each row as messages do, such as `offers.csv, row 7`."""
    where = rows[["file", "sheet", "row"]].itertuples(index=False)
    return pd.Series([place(*one) for one in where], index=rows.index, dtype="str")
