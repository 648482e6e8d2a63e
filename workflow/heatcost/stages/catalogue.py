"""Load the published correlations."""

from collections.abc import Mapping

from heatcost.costs.catalogue import SpecificCostTable, load_catalogue, total_lines
from heatcost.costs.correlation import Correlation
from heatcost.costs.settings import Published
from heatcost.quotes.money import Converter
from heatcost.workspace import layout


def published_components(
    published: Published, size_units: Mapping[str, str], converter: Converter
) -> list[Correlation]:
    """Load the study's published correlations of components."""
    files = sorted(layout.PUBLISHED.glob(layout.CATALOGUE_FILES))
    return load_catalogue(files, published, size_units, converter)


def published_totals(published: Published, converter: Converter) -> list[Correlation]:
    """Derive a line of total project cost from each published table of specific costs."""
    tables = map(SpecificCostTable.read, sorted(layout.PUBLISHED.glob(layout.SPECIFIC_COST_TABLES)))
    return [line for table in tables for line in total_lines(table, published, converter)]
