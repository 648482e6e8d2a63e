rule write_tables:
    """Write the result tables."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "projects.parquet",
        COMPUTED,
    output:
        [update(TABLES / name) for name in RESULT_TABLES],
        TABLE_INPUTS,
    log:
        LOGS / "write_tables.log",
    priority: 1  # The comparison waits for it, and a drawing can run beside that.
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        stage=STAGE["write_tables"],
    shell:
        RUN_SCRIPT


rule compare_release:
    """Say what changed since the latest release, and why."""
    input:
        [TABLES / name for name in RESULT_TABLES],
    output:
        [update(TABLES / name) for name in CHANGE_TABLES],
        STAGES / "changes_drawn.outcome.json",
    log:
        LOGS / "compare_release.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        stage=STAGE["compare_release"],
    shell:
        RUN_SCRIPT


rule draw_cost_figures:
    """Draw the cost figures whose data changed."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "fits.outcome.json",
    output:
        STAGES / "costs_drawn.outcome.json",
    log:
        LOGS / "draw_cost_figures.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        stage=STAGE["draw_cost_figures"],
    shell:
        RUN_SCRIPT


rule draw_project_figures:
    """Draw the project figures whose data changed."""
    input:
        STAGES / "projects.parquet",
        STAGES / "catalogue.outcome.json",
        STAGES / "projects.outcome.json",
    output:
        STAGES / "projects_drawn.outcome.json",
    log:
        LOGS / "draw_project_figures.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        stage=STAGE["draw_project_figures"],
    shell:
        RUN_SCRIPT


rule write_report:
    """Write the report, the documents and the private audit."""
    input:
        STAGES / "quotes.parquet",
        STAGES / "marks.parquet",
        STAGES / "projects.parquet",
        COMPUTED,
        DRAWN,
    output:
        [update(path) for path in (REPORT, AUDIT, *DOCUMENT_FILES)],
        touch(STAGES / "report.done"),
    log:
        LOGS / "write_report.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        stage=STAGE["write_report"],
    shell:
        RUN_SCRIPT
