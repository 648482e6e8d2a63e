if PLAN.priced:
    COMPUTED.append(STAGES / "pricing.outcome.json")
    DRAWN.append(STAGES / "pricing_drawn.outcome.json")

    rule price_scenarios:
        """Price the scenarios and sweeps, and compare the scenarios under uncertainty."""
        input:
            STAGES / "fits.outcome.json",
            STAGES / "simulations.outcome.json",
            [batch.file for batch in BATCHES],
        output:
            STAGES / "pricing.outcome.json",
        log:
            LOGS / "price_scenarios.log",
        threads: 1
        resources:
            mem_mb=4000,
            runtime=20,
        params:
            stage=STAGE["price_scenarios"],
        shell:
            RUN_SCRIPT

    rule draw_pricing_figures:
        """Draw the figures of bills and savings whose data changed."""
        input:
            STAGES / "fits.outcome.json",
            STAGES / "pricing.outcome.json",
        output:
            STAGES / "pricing_drawn.outcome.json",
        log:
            LOGS / "draw_pricing_figures.log",
        threads: 1
        resources:
            mem_mb=1000,
            runtime=20,
        params:
            stage=STAGE["draw_pricing_figures"],
        shell:
            RUN_SCRIPT
