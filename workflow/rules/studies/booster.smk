from heatcost.quotes.result_tables import NOTICES
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies import booster


rule size_booster:
    """Calibrate the booster on its paper, and find the best design of each case."""
    input:
        published=raw(RAW.of_paper("booster")),
        # A new quote re-runs this only if a case is priced by the study's correlations.
        tables=(
            rules.fit_costs.output.correlations
            if SETTINGS.config.booster.uses_correlations
            else []
        ),
        records=RECORDS,
    output:
        **stage("booster", *booster.PAPER.tables, REPRODUCTION, NOTICES),
    log:
        LOGS / "size_booster.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SETTINGS.hashes("booster", "money", "level"),
        contents=content_hash(RAW.of_paper("booster")),
        code=code_of("size_booster"),
    shell:
        RUN_SCRIPT_ON_TABLES


STAGE_TABLES += rules.size_booster.output
