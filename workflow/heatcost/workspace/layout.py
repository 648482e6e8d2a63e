"""Where things lie in a study, from its root."""

from pathlib import Path

CONFIG = Path("config/config.yaml")

RAW_DATA = Path("raw_data")
QUOTES = RAW_DATA / "quotes"
PROJECTS = RAW_DATA / "projects"
MONITORING = RAW_DATA / "monitoring"
WEATHER = RAW_DATA / "weather"
PUBLISHED = RAW_DATA / "published"
REFERENCE = RAW_DATA / "reference"
VAT_RATES = REFERENCE / "vat_rates.csv"
FACTOR_TABLES = [
    REFERENCE / name for name in ("grid_factors.csv", "warming_potentials.csv", "gas_losses.csv")
]
MONTHLY_CLIMATE = REFERENCE / "monthly_climate.csv"
HOT_WATER_HABITS = REFERENCE / "hot_water_draws.yaml"
COMBISYSTEM_CALIBRATION = REFERENCE / "combisystem_calibration.yaml"
CATALOGUE_FILES = "[!.~]*_correlations.csv"
D14_FIGURES = PUBLISHED / "d14_figures.yaml"
D14_STATEMENTS = PUBLISHED / "d14_statements.yaml"
PIEPER_TABLE = PUBLISHED / "pieper_table_2.yaml"
PIEPER_STATEMENTS = PUBLISHED / "pieper_statements.yaml"

RESULTS = Path("results")
TABLES = RESULTS / "tables"
FIGURES = RESULTS / "figures"
LOGS = RESULTS / "logs"
REPORT = RESULTS / "report.html"
AUDIT = RESULTS / "audit.html"
RELEASES = RESULTS / "releases"
MANIFEST = RESULTS / "manifest.json"
RUN_LOG = LOGS / "run.log"

DOCUMENTS = RESULTS / "documents"
DELIVERABLE = DOCUMENTS / "deliverable.docx"
WORKBOOK = DOCUMENTS / "tables.xlsx"
TECHNOLOGY_DATA = DOCUMENTS / "technology_data.csv"
LATEX = DOCUMENTS / "latex"
# Those that every study has. Its LaTeX tables depend on its parts.
DOCUMENT_FILES = [
    DELIVERABLE,
    WORKBOOK,
    TECHNOLOGY_DATA,
    LATEX / "paper.tex",
    LATEX / "numbers.tex",
]

RESULT_TABLES = [
    *("correlations.csv", "diagnostics.csv", "quotes.csv", "set_aside.csv", "projects.csv"),
    *(
        "project_costs.csv",
        "project_specific_costs.csv",
        "project_shares.csv",
        "project_checks.csv",
    ),
    *("monitoring.csv", "booster.csv", "combisystem.csv", "scenarios.csv", "reproduction.csv"),
    *("bills.csv", "comparisons.csv", "sensitivities.csv", "next_quotes.csv"),
    *("sweeps.csv", "best_designs.csv"),
]
CHANGE_TABLES = ["changes.csv", "new_quotes.csv"]
TABLE_FILES = [*RESULT_TABLES, *CHANGE_TABLES]

# What one stage hands to the next. These are no interface: a run rebuilds them.
STAGES = RESULTS / "stages"
TABLE_INPUTS = STAGES / "table_inputs.json"
HANDING_IN = STAGES / "handing_in.txt"
SUMMARY = STAGES / "summary.txt"
RUNS = STAGES / "runs"
DESIGNS = STAGES / "designs"
SNAKEMAKE = Path(".snakemake")
STAGE_PLANS = SNAKEMAKE / "heatcost"
