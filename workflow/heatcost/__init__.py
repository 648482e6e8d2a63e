"""From raw heat pump quotes to cost correlations, figures and a report."""

from heatcost.bundle import workflow_file

__version__ = "0.1.0"
__all__ = ["__version__", "workflow_file"]
