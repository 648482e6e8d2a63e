"""Where things lie in a study, from its root."""

from pathlib import Path

CONFIG = Path("config/config.yaml")

RAW_DATA = Path("raw_data")
QUOTES = RAW_DATA / "quotes"
PUBLISHED = RAW_DATA / "published"
VAT_RATES = RAW_DATA / "reference" / "vat_rates.csv"
CATALOGUE_FILES = "[!.~]*_correlations.csv"
D14_FIGURES = PUBLISHED / "d14_figures.yaml"
D14_STATEMENTS = PUBLISHED / "d14_statements.yaml"

RESULTS = Path("results")
TABLES = RESULTS / "tables"
FIGURES = RESULTS / "figures"
LOGS = RESULTS / "logs"
REPORT = RESULTS / "report.html"

# What one stage hands to the next. These are no interface: a run rebuilds them.
STAGES = RESULTS / "stages"
FIGURE_INDEX = STAGES / "figures.json"
FIGURE_LEDGER = STAGES / "figure_ledger.json"
TABLE_INPUTS = STAGES / "table_inputs.json"
STAGE_PLANS = Path(".snakemake/heatcost")
