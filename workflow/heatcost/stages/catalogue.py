"""Load the published correlations."""

from collections.abc import Mapping
from typing import Any

from heatcost.config.schema import Published
from heatcost.correlations.catalogue import load_catalogue
from heatcost.correlations.pieper import SpecificCostTable, total_lines
from heatcost.stages.money import study_converter
from heatcost.stages.outcome import Outcome
from heatcost.study import layout


def load(settings: Mapping[str, Any]) -> Outcome:
    published = Published(**settings["published"])
    converter = study_converter(settings)
    files = sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES))
    catalogue = load_catalogue(files, published, settings["size_units"], converter)
    catalogue += total_lines(SpecificCostTable.read(layout.PIEPER_TABLE), published, converter)
    return Outcome(correlations=[entry.as_record() for entry in catalogue])
