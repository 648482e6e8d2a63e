from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies import d14


rule audit_d14:
    """Set the values of TRI-HP D1.4 beside those that its equations give."""
    input:
        published=raw(RAW.of_paper("d14")),
        records=RECORDS,
    output:
        **stage("d14", d14.FIGURE_LIST, REPRODUCTION),
    log:
        LOGS / "audit_d14.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SETTINGS.hashes("d14", "published", "money", "size_units"),
        contents=content_hash(RAW.of_paper("d14")),
        code=code_of("audit_d14"),
    shell:
        RUN_SCRIPT


STAGE_TABLES += rules.audit_d14.output
