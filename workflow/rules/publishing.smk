REPORT_STAMP = STAGES / "report.done"
TABLE_NAMES = ["correlations", "diagnostics", "quotes", "set_aside"]


rule write_tables:
    """Write the result tables."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "catalogue.outcome.json",
        STAGES / "quotes.outcome.json",
        STAGES / "fits.outcome.json",
    output:
        [update(TABLES / f"{name}.csv") for name in TABLE_NAMES],
        TABLE_INPUTS,
    log:
        LOGS / "write_tables.log",
    params:
        stage=STAGE["write_tables"],
    shell:
        RUN_SCRIPT


rule draw_figures:
    """Draw the figures whose data changed."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "catalogue.outcome.json",
        STAGES / "fits.outcome.json",
    output:
        FIGURE_INDEX,
    log:
        LOGS / "draw_figures.log",
    params:
        stage=STAGE["draw_figures"],
    shell:
        RUN_SCRIPT


rule write_report:
    """Write the report."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "catalogue.outcome.json",
        STAGES / "audit.outcome.json",
        STAGES / "quotes.outcome.json",
        STAGES / "fits.outcome.json",
        FIGURE_INDEX,
    output:
        update(REPORT),
        touch(REPORT_STAMP),
    log:
        LOGS / "write_report.log",
    params:
        stage=STAGE["write_report"],
    shell:
        RUN_SCRIPT
