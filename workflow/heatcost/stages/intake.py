"""What the stages share that read prices: the study's money, and the account of the rows."""

import logging
from collections.abc import Sequence
from typing import Any

from heatcost.io.result_table import ResultTable, Row, Rows
from heatcost.messages import row_account
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.quotes.result_tables import FILES, PRIVATE_NOTICES, SET_ASIDE
from heatcost.workspace import layout

log = logging.getLogger(__name__)


def study_converter(money: Money) -> Converter:
    """Load what converts prices to the money of the study in the working directory."""
    return Converter.load(layout.RAW_DATA, layout.VAT_RATES, money)


def row_totals(files: Sequence[Row]) -> dict[str, Any]:
    """Sum the rows that were read, used and set aside over the rows of `FILES`."""
    return {key: sum(file[key] for file in files) for key in ("read", "used", "set_aside")}


def accounted(
    what: str, files: Rows, set_aside: Rows, notices: Sequence[str]
) -> dict[ResultTable, Rows]:
    """Tell the user what was read, and give the rows of the tables that account for it."""
    for notice in [*notices, f"{what}: {row_account(**row_totals(files))}"]:
        log.info("%s", notice)
    return {
        FILES: files,
        SET_ASIDE: set_aside,
        PRIVATE_NOTICES: [{"notice": notice} for notice in notices],
    }
