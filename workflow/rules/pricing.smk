from heatcost.costs.result_tables import PRICED_BY
from heatcost.economics.result_tables import OF_PRICING, OF_SWEEPS


rule price_scenarios:
    """Price the scenarios and sweeps, and compare the scenarios under uncertainty."""
    input:
        tables=[
            rules.fit_costs.output.correlations,
            rules.simulate_scenarios.output.runs,
            *BATCHES,
        ],
        market=raw(RAW.market),
    output:
        **stage("pricing", *OF_PRICING, *OF_SWEEPS, PRICED_BY),
    log:
        LOGS / "price_scenarios.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        settings=SETTINGS.hashes("priced", "sweeps", "pricing", "money", "fitting", "blending"),
        contents=content_hash(RAW.market),
        code=code_of("price_scenarios"),
    shell:
        RUN_SCRIPT_ON_TABLES


STAGE_TABLES += rules.price_scenarios.output
