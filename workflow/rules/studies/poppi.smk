from heatcost.quotes.result_tables import NOTICES
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies import poppi


rule compare_variations:
    """Compare each variation with its reference, and the combisystem with its paper."""
    input:
        published=raw(RAW.of_paper("poppi")),
        tables=rules.simulate_scenarios.output.runs,
    output:
        **stage("poppi", *poppi.PAPER.tables, REPRODUCTION, NOTICES),
    log:
        LOGS / "compare_variations.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SETTINGS.hashes("variations", "scenarios"),
        contents=content_hash(RAW.of_paper("poppi")),
        code=code_of("compare_variations"),
    shell:
        RUN_SCRIPT_ON_TABLES


STAGE_TABLES += rules.compare_variations.output
