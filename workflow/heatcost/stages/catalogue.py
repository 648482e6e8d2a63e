"""Load the published correlations."""

from collections.abc import Mapping
from typing import Any

from heatcost.costs.catalogue import load_catalogue
from heatcost.costs.settings import Published
from heatcost.costs.specific_cost_table import SpecificCostTable, total_lines
from heatcost.stages.money import study_converter
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout


def load(settings: Mapping[str, Any]) -> Outcome:
    published = Published(**settings["published"])
    converter = study_converter(settings)
    files = sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES))
    catalogue = load_catalogue(files, published, settings["size_units"], converter)
    catalogue += total_lines(SpecificCostTable.read(layout.PIEPER_TABLE), published, converter)
    return Outcome(correlations=[entry.as_record() for entry in catalogue])
