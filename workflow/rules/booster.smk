if PLAN.config.booster.cases:
    COMPUTED.append(STAGES / "booster.outcome.json")
    DRAWN.append(STAGES / "booster_drawn.outcome.json")

    rule size_booster:
        """Calibrate the booster on its paper, and find the best design of each case."""
        input:
            # A new quote re-runs this only if a case is priced by the study's correlations.
            [STAGES / "fits.outcome.json"] if PLAN.config.booster.uses_correlations else [],
        output:
            STAGES / "booster_maps.json",
            STAGES / "booster.outcome.json",
        log:
            LOGS / "size_booster.log",
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            stage=STAGE["size_booster"],
        shell:
            RUN_SCRIPT

    rule draw_booster_figures:
        """Draw the booster figures whose data changed."""
        input:
            [STAGES / "fits.outcome.json"] if PLAN.config.booster.uses_correlations else [],
            STAGES / "booster_maps.json",
            STAGES / "booster.outcome.json",
        output:
            STAGES / "booster_drawn.outcome.json",
        log:
            LOGS / "draw_booster_figures.log",
        threads: 1
        resources:
            mem_mb=1000,
            runtime=20,
        params:
            stage=STAGE["draw_booster_figures"],
        shell:
            RUN_SCRIPT
