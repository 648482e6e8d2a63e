from heatcost.economics.result_tables import MONITORED_SITES, MONITORING


rule assess_sites:
    """Read the monitored sites, and work out their indicators."""
    input:
        sites=raw(RAW.sites),
        records=RECORDS,
    output:
        **stage("sites", MONITORING, MONITORED_SITES, *ACCOUNT_OF_ROWS),
    log:
        LOGS / "assess_sites.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        settings=SETTINGS.hashes("monitoring"),
        contents=content_hash(RAW.sites),
        folder=names_hash(layout.MONITORING),
        code=code_of("assess_sites"),
    shell:
        RUN_SCRIPT


STAGE_TABLES += rules.assess_sites.output
