"""Clearing away what a stopped run left. Only the holder of the study's lock may do so."""

import shutil

from heatcost.files import PARTIAL_FILES, read_json
from heatcost.workspace import layout


def clear_leftovers() -> None:
    for path in list(layout.RESULTS.rglob(PARTIAL_FILES)):
        if path.is_dir():  # The draft of a release.
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    for folder in ("locks", "backups"):
        shutil.rmtree(layout.SNAKEMAKE / folder, ignore_errors=True)


def drop_damaged_records() -> None:
    """Snakemake stops at a record of its own that it cannot read. The receipts stand in for it."""
    for folder, key in (("metadata", "record_format_version"), ("incomplete", "external_jobid")):
        for path in (layout.SNAKEMAKE / folder).rglob("*"):
            try:
                whole = path.is_dir() or key in dict(read_json(path))
            except (ValueError, TypeError):
                whole = False
            if not whole:
                path.unlink()
