from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.studies import trihp


rule compare_blocks:
    """Set the blocks of flats beside the figures of the TRI-HP project."""
    input:
        published=raw(RAW.of_paper("trihp")),
        tables=rules.simulate_scenarios.output.runs,
    output:
        **stage("trihp", trihp.BLOCKS, REPRODUCTION),
    log:
        LOGS / "compare_blocks.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SETTINGS.hashes("scenarios"),
        contents=content_hash(RAW.of_paper("trihp")),
        code=code_of("compare_blocks"),
    shell:
        RUN_SCRIPT_ON_TABLES


STAGE_TABLES += rules.compare_blocks.output
