from heatcost.reporting.result_tables import REPRODUCTION


rule audit_pieper:
    """Set the values of Pieper et al. beside those that their lines give."""
    input:
        published=raw(RAW.of_paper("pieper")),
        records=RECORDS,
    output:
        **stage("pieper", REPRODUCTION),
    log:
        LOGS / "audit_pieper.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SETTINGS.hashes("pieper"),
        contents=content_hash(RAW.of_paper("pieper")),
        code=code_of("audit_pieper"),
    shell:
        RUN_SCRIPT


STAGE_TABLES += rules.audit_pieper.output
