from heatcost.economics.result_tables import DESIGN_YEARS, RUNS, SCENARIOS
from heatcost.quotes.result_tables import NOTICES

SWEEP_PHYSICS = SETTINGS.sweep_physics
BATCHES = [
    path
    for name, sweep in SWEEP_PHYSICS.items()
    for number in range(1, sweep.batches + 1)
    for path in stage(f"sweeps/{name}/{number}", DESIGN_YEARS).values()
]

# A design that is not valid is refused now, and not after all others have been simulated.
if workflow.is_main_process:
    for sweep in SETTINGS.sweeps.values():
        sweep.validated_bills()


rule simulate_scenarios:
    """Simulate a year of each scenario whose physics changed."""
    input:
        conditions=raw(RAW.simulations),
        records=RECORDS,
    output:
        **stage("simulations", SCENARIOS, RUNS, NOTICES),
    log:
        LOGS / "simulate_scenarios.log",
    threads: min(len(SETTINGS.scenarios), 4)
    resources:
        mem_mb=2000,
        runtime=10 + len(SETTINGS.scenarios) // 4,
    params:
        settings=SETTINGS.hashes("scenarios"),
        contents=content_hash(RAW.simulations),
        code=code_of("simulate_scenarios"),
    shell:
        RUN_SCRIPT


rule simulate_designs:
    """Simulate those designs of a sweep's batch that no earlier job has."""
    input:
        conditions=lambda wildcards: raw(RAW.of_sweep(wildcards.sweep)),
        records=RECORDS,
    output:
        **stage("sweeps/{sweep}/{batch}", DESIGN_YEARS),
    log:
        LOGS / "simulate_designs_{sweep}_{batch}.log",
    # Part of a year is Python, so many batches do best with one thread each.
    threads: lambda wildcards: max(1, min(4 // len(BATCHES), SWEEP_PHYSICS[wildcards.sweep].batch_size))
    resources:
        mem_mb=2000,
        runtime=lambda wildcards: 10 + SWEEP_PHYSICS[wildcards.sweep].batch_size // 4,
    params:
        settings=lambda wildcards: SETTINGS.hashes(f"sweep_physics.{wildcards.sweep}"),
        contents=lambda wildcards: content_hash(RAW.of_sweep(wildcards.sweep)),
        code=code_of("simulate_designs"),
    shell:
        RUN_SCRIPT


STAGE_TABLES += rules.simulate_scenarios.output
