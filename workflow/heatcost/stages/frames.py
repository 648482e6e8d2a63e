"""Bulk rows between stages, as Parquet, which keeps their types."""

from pathlib import Path

import pandas as pd

from heatcost.files import write_whole


def save_frame(frame: pd.DataFrame, path: Path) -> None:
    write_whole(path, frame.to_parquet(index=False))


def load_quotes(rows: Path, marks: Path) -> pd.DataFrame:
    """The quotes, with what the fit made of each. A file's own column gives way to those."""
    quotes, fitted = pd.read_parquet(rows), pd.read_parquet(marks)
    clashes = {name: f"other:{name}" for name in fitted.columns}
    return pd.concat([quotes.rename(columns=clashes), fitted], axis="columns")
