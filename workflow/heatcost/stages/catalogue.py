"""Load the published correlations."""

from collections.abc import Mapping
from typing import Any

from heatcost.config.schema import Money, Published
from heatcost.correlations.catalogue import load_catalogue
from heatcost.quotes.money import Converter
from heatcost.stages.outcome import Outcome
from heatcost.study import layout


def load(settings: Mapping[str, Any]) -> Outcome:
    catalogue = load_catalogue(
        sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES)),
        Published(**settings["published"]),
        settings["size_units"],
        Converter.load(layout.RAW_DATA, layout.VAT_RATES, Money(**settings["money"])),
    )
    return Outcome(correlations=[entry.as_record() for entry in catalogue])
