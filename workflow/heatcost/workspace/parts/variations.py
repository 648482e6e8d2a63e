"""What the jobs that compare and draw the simulated scenarios depend on."""

from collections.abc import Iterator, Mapping

from heatcost.messages import InputError, suggestion
from heatcost.systems.scenarios import Scenario
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.parts import Need

PAPER = layout.PUBLISHED / "combisystem_paper.yaml"
STATEMENTS = layout.PUBLISHED / "combisystem_statements.yaml"
FINGERPRINTS = layout.REFERENCE / "combisystem_fingerprints.yaml"
CALIBRATED = layout.CONFIG.with_name("combisystem_calibrated.yaml")
# The names of the paper's scenarios begin so.
PAPER_PREFIXES = tuple(f"combisystem-{case}-" for case in ("ZH45", "ZH100", "CA45", "CA100"))

COLUMNS = (
    "scenario,reference,electricity_with_penalties_kwh,spf_with_penalties,"
    "electricity_change_kwh,spf_change,investment_limit_eur,"
    "limit_low_price_eur,limit_high_price_eur,limit_low_escalation_eur,limit_high_escalation_eur,"
    "limit_low_interest_eur,limit_high_interest_eur,weather,note"
)


def needs(config: Config, scenarios: Mapping[str, Scenario]) -> Iterator[Need]:
    plotted = config.plotted_scenarios
    if plotted is None:
        plotted = [name for name in scenarios if name not in config.variations.pairs]
    faults = [
        f"plotted_scenarios: there is no scenario '{name}'{suggestion(name, scenarios)}"
        for name in plotted
        if name not in scenarios
    ]
    if faults := [*config.variations.faults(scenarios), *faults]:
        raise InputError("\n".join(faults))
    if not scenarios:
        return
    claimed = {
        name: one.model_dump(mode="json", exclude_defaults=True)
        for name, one in scenarios.items()
        if name.startswith(PAPER_PREFIXES)
    }
    files = [PAPER, STATEMENTS, FINGERPRINTS, layout.COMBISYSTEM_CALIBRATION]
    files += [CALIBRATED] if CALIBRATED.exists() else []
    yield Need("compare_variations", "variations", files if claimed else [], {"claimed": claimed})
    chosen = {"plotted": list(dict.fromkeys(plotted))}
    yield Need("draw_scenario_figures", "figures drawing_code", [], chosen, feeds_tables=False)
