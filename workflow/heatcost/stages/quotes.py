"""Read, validate and normalise the quotes."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatcost.quotes.file_settings import Quotes
from heatcost.quotes.quote_files import read_quotes
from heatcost.stages.job import log
from heatcost.stages.money import study_converter
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout


def read(settings: Mapping[str, Any]) -> tuple[pd.DataFrame, Outcome]:
    converter = study_converter(settings)
    quotes = Quotes(**settings["quotes"])
    intake = read_quotes(layout.QUOTES, quotes, settings["size_units"], converter)
    set_aside = intake.set_aside_rows
    outcome = Outcome(files=intake.files, set_aside=set_aside, private_notices=intake.notices)
    for notice in [*outcome.private_notices, f"Quotes: {outcome.account}"]:
        log.info("%s", notice)
    return intake.rows, outcome
